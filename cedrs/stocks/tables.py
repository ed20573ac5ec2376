"""Stock results laid out for reading."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Literal

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from assessment.status import FAILED_FIT_CODES
from cedrs.common.display import UNKNOWN, Table, format_quantity, value_and_limits
from cedrs.common.wording import in_words
from cedrs.stocks.catches import catch_shares
from cedrs.stocks.names import stock_name

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

    from assessment.gear_result import GearFitJson
    from assessment.results import QuantityJson
    from assessment.stock import StockJson

# Release 0.1.0 had catch_shares here.
__all__ = [
    "catch_shares",
    "changes",
    "extra_warnings",
    "has_failed",
    "headline",
    "long_rows",
    "overview",
    "parameters",
    "status_words",
    "stock_name",
    "without_cohorts",
]

_Fitted = Literal["spr", "linf_cm", "k", "m", "f", "maturity_cm", "lc_cm", "selection_factor"]
_STATUSES = {
    "healthy": gettext_lazy("Healthy"),
    "fully_exploited": gettext_lazy("Fully exploited"),
    "overexploited": gettext_lazy("Overexploited"),
    "uncertain": gettext_lazy("Uncertain"),
    "insufficient_data": gettext_lazy("Insufficient data"),
}
_QUANTITIES: dict[Literal["linf_cm", "k", "z", "m", "f", "e", "lc_cm"], StrOrPromise] = {
    "linf_cm": gettext_lazy("Asymptotic length L∞, cm"),
    "k": gettext_lazy("Growth coefficient K, per year"),
    "z": gettext_lazy("Total mortality Z, per year"),
    "m": gettext_lazy("Natural mortality M, per year"),
    "f": gettext_lazy("Fishing mortality F, per year"),
    "e": gettext_lazy("Exploitation rate E = F/Z"),
    "lc_cm": gettext_lazy("Length at first capture, cm"),
}
_HEADLINE: dict[_Fitted, StrOrPromise] = {
    "spr": gettext_lazy("Spawning potential ratio SPR"),
    "linf_cm": _QUANTITIES["linf_cm"],
    "k": _QUANTITIES["k"],
    "m": _QUANTITIES["m"],
    "f": gettext_lazy("Peak fishing mortality F, per year"),
    "maturity_cm": gettext_lazy("Length at maturity, cm"),
    "lc_cm": _QUANTITIES["lc_cm"],
    "selection_factor": gettext_lazy("Selection factor, cm per mm of mesh"),
}
_SHARES: dict[Literal["mature", "optimum", "very_large"], StrOrPromise] = {
    "mature": gettext_lazy("Measured fish that are mature"),
    "optimum": gettext_lazy("Measured fish of the best size"),
    "very_large": gettext_lazy("Measured fish that are very large"),
}
_PLAIN_NUMBERS: dict[Literal["e_max", "e_01", "e_05", "rn"], StrOrPromise] = {
    "e_max": gettext_lazy("E at the greatest yield per recruit"),
    "e_01": gettext_lazy("E0.1, where more fishing adds little"),
    "e_05": gettext_lazy("E0.5, where half the biomass is left"),
    "rn": gettext_lazy("Fit of the growth curve Rn, 0 to 1"),
}


def status_words(stock: StockJson) -> str:
    return str(_STATUSES[stock["status"]])


def extra_warnings(stock: StockJson) -> list[str]:
    """The warnings that the summary does not already give."""
    warnings = stock["warnings"]
    # Where no assessment was made, the first warning says why, and is the summary too.
    unassessed = stock["status"] == "insufficient_data" or _is_warned(stock, "assessment_failed")
    return [in_words(warning) for warning in (warnings[1:] if unassessed else warnings)]


def _is_warned(stock: StockJson, code: str) -> bool:
    return any(warning["code"] == code for warning in stock["warnings"])


def _told_spr(stock: StockJson) -> str:
    """Away from its warnings, a figure that gives no verdict is shown by its limits alone."""
    if has_failed(stock):
        return UNKNOWN
    spr = stock["spr"]
    return format_quantity({**spr, "value": None} if stock["status"] == "uncertain" else spr)


def has_failed(stock: StockJson) -> bool:
    return any(warning["code"] in FAILED_FIT_CODES for warning in stock["warnings"])


def overview(stocks: Sequence[StockJson]) -> Table:
    return Table(
        _("Status of the stocks"),
        [_("Species"), _("Status"), _("Fish measured"), _("Spawning potential, 0 to 1")],
        [
            [
                stock_name(stock),
                status_words(stock),
                f"{stock['fish_measured']:,}",
                _told_spr(stock),
            ]
            for stock in stocks
        ],
        text_columns=2,
    )


def headline(stock: StockJson) -> Table | None:
    """The gear-aware fit, and what decided each of its values."""
    if not (fit := stock.get("gear_fit")):
        return None
    rows = [
        [str(label), _decider(stock, fit, key), *value_and_limits(fit[key])]
        for key, label in _HEADLINE.items()
        if fit[key]["value"] is not None
    ]
    if shares := stock["size_shares"]:
        rows += [
            [str(label), "", f"{shares[key]:.0%}", ""]
            for key, label in _SHARES.items()
            if shares[key] is not None
        ]
    return Table(
        _("The gear-aware fit"),
        [
            _("Quantity"),
            _("Decided by"),
            _("Unreliable") if has_failed(stock) else _("Estimate"),
            _("95% limits"),
        ],
        rows,
        2,
    )


def _decider(stock: StockJson, fit: GearFitJson, key: str) -> str:
    use = fit["priors"].get(key)
    if key in stock["given"] and not use:
        return _("given")
    return "" if key == "spr" else _("the prior") if use and use["decided"] else _("the data")


def changes(stock: StockJson, earlier: StockJson) -> Table:
    """This run beside an earlier one."""

    def figures(one: StockJson) -> list[str]:
        quantities = [one["linf_cm"], one["k"], one["m"], one["classic"]["z"], one["classic"]["e"]]
        given = ", ".join(one["given"]) or _("nothing")
        return [
            status_words(one),
            f"{one['fish_measured']:,}",
            given,
            _told_spr(one),
            *map(format_quantity, quantities),
        ]

    labels = [
        _("Status"),
        _("Fish measured"),
        _("Given"),
        *map(str, list(_HEADLINE.values())[:4]),
        _("Classic Z"),
        _("Classic E"),
    ]
    rows = [list(row) for row in zip(labels, figures(earlier), figures(stock), strict=True)]
    return Table(_("Beside the run before"), [_("Quantity"), _("Before"), _("Now")], rows)


def parameters(stock: StockJson) -> Table | None:
    """The classic chain."""
    classic = stock["classic"]
    if classic["k"]["value"] is None:
        return None
    rows = []
    for key, label in _QUANTITIES.items():
        value, limits = value_and_limits(classic[key])
        rows.append([str(label), value, _("given") if key in stock["given"] else limits])
    for name, label in _PLAIN_NUMBERS.items():
        number = classic[name]
        value = UNKNOWN if number is None else f"{number:.2f}"
        rows.append([str(label), _("not reached") if name != "rn" and number == 1 else value, ""])
    if (share := stock["immature_share"]) is not None and not stock.get("gear_fit"):
        rows.append([_("Measured fish below the length at maturity"), f"{share:.0%}", ""])
    column = _("Best fit, unreliable") if without_cohorts(stock) else _("Estimate")
    return Table(_("The classic chain"), [_("Quantity"), column, _("95% limits")], rows)


def without_cohorts(stock: StockJson) -> bool:
    return _is_warned(stock, "no_cohorts")


def long_rows(stock: StockJson) -> Iterator[list[str | float | None]]:
    """Unrounded rows of species, status, fish measured, quantity and the four numbers."""
    head, classic = (stock["species"], stock["status"], stock["fish_measured"]), stock["classic"]
    yield from ([*head, key, *_numbers(classic[key])] for key in _QUANTITIES)
    yield from ([*head, key, classic[key], None, None, None] for key in _PLAIN_NUMBERS)
    if fit := stock.get("gear_fit"):
        for key in _HEADLINE:
            yield [*head, key if key == "spr" else f"gear_fit_{key}", *_numbers(fit[key])]


def _numbers(quantity: QuantityJson) -> list[float | None]:
    return [quantity["value"], quantity["se"], quantity["lower"], quantity["upper"]]
