"""Stock results laid out for reading."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from assessment.status import FAILED_FIT_CODES
from cedrs.common.display import UNKNOWN, Table, format_quantity, value_and_limits
from cedrs.common.recognising import translated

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

_Json = dict[str, Any]
_STATUSES = {
    "healthy": gettext_lazy("Healthy"),
    "fully_exploited": gettext_lazy("Fully exploited"),
    "overexploited": gettext_lazy("Overexploited"),
    "uncertain": gettext_lazy("Uncertain"),
    "insufficient_data": gettext_lazy("Insufficient data"),
}
_QUANTITIES = {
    "linf_cm": gettext_lazy("Asymptotic length L∞, cm"),
    "k": gettext_lazy("Growth coefficient K, per year"),
    "z": gettext_lazy("Total mortality Z, per year"),
    "m": gettext_lazy("Natural mortality M, per year"),
    "f": gettext_lazy("Fishing mortality F, per year"),
    "e": gettext_lazy("Exploitation rate E = F/Z"),
    "lc_cm": gettext_lazy("Length at first capture, cm"),
}
_HEADLINE = {
    "spr": gettext_lazy("Spawning potential ratio SPR"),
    **{name: _QUANTITIES[name] for name in ("linf_cm", "k", "m")},
    "f": gettext_lazy("Peak fishing mortality F, per year"),
    "maturity_cm": gettext_lazy("Length at maturity, cm"),
    "lc_cm": _QUANTITIES["lc_cm"],
    "selection_factor": gettext_lazy("Selection factor, cm per mm of mesh"),
}
_SHARES = {
    "mature": gettext_lazy("Measured fish that are mature"),
    "optimum": gettext_lazy("Measured fish of the best size"),
    "very_large": gettext_lazy("Measured fish that are very large"),
}
_PLAIN_NUMBERS = {
    "e_max": gettext_lazy("E at the greatest yield per recruit"),
    "e_01": gettext_lazy("E0.1, where more fishing adds little"),
    "e_05": gettext_lazy("E0.5, where half the biomass is left"),
    "rn": gettext_lazy("Fit of the growth curve Rn, 0 to 1"),
}


def stock_name(stock: _Json) -> str:
    return stock.get("scientific_name") or stock["species"] or _("Unnamed stock")


def status_words(stock: _Json) -> str:
    return str(_STATUSES[stock["status"]])


def catch_shares(estimate: _Json) -> dict[str | None, float]:
    """By species. They come from the catch per trip, which is known without a total too."""
    rates = {key: one["value"] or 0 for key, one in estimate["total"]["species_cpue_kg"].items()}
    whole_kg = sum(rates.values())
    return {key: kg / whole_kg for key, kg in rates.items()} if whole_kg else {}


def extra_warnings(stock: _Json) -> list[str]:
    """The warnings that the summary does not already give."""
    return [translated(w["message"]) for w in stock["warnings"] if w["message"] != stock["summary"]]


def _told_spr(stock: _Json) -> str:
    """Away from its warnings, a figure that gives no verdict is shown by its limits alone."""
    if has_failed(stock):
        return UNKNOWN
    withheld = {"value": None} if stock["status"] == "uncertain" else {}
    return format_quantity(stock["spr"] | withheld)


def has_failed(stock: _Json) -> bool:
    return any(warning["code"] in FAILED_FIT_CODES for warning in stock["warnings"])


def overview(stocks: Sequence[_Json]) -> Table:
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


def headline(stock: _Json) -> Table | None:
    """The gear-aware fit, and what decided each of its values."""
    if not (fit := stock.get("gear_fit")):
        return None
    rows = [
        [str(label), _decider(stock, key), *value_and_limits(fit[key])]
        for key, label in _HEADLINE.items()
        if fit[key]["value"] is not None
    ]
    shares = stock["size_shares"] or {}
    rows += [
        [str(label), "", f"{shares[key]:.0%}", ""]
        for key, label in _SHARES.items()
        if shares.get(key) is not None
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


def _decider(stock: _Json, key: str) -> str:
    use = stock["gear_fit"]["priors"].get(key)
    if key in stock["given"] and not use:
        return _("given")
    return "" if key == "spr" else _("the prior") if use and use["decided"] else _("the data")


def changes(stock: _Json, earlier: _Json) -> Table:
    """This run beside an earlier one."""

    def figures(one: _Json) -> list[str]:
        quantities = [one[key] for key in ("linf_cm", "k", "m")]
        quantities += [one["classic"][key] for key in ("z", "e")]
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


def parameters(stock: _Json) -> Table | None:
    """The classic chain."""
    classic = stock["classic"]
    if classic["k"]["value"] is None:
        return None
    rows = []
    for key, label in _QUANTITIES.items():
        value, limits = value_and_limits(classic[key])
        rows.append([str(label), value, _("given") if key in stock["given"] else limits])
    for key, label in _PLAIN_NUMBERS.items():
        value = UNKNOWN if classic[key] is None else f"{classic[key]:.2f}"
        rows.append(
            [str(label), _("not reached") if key != "rn" and classic[key] == 1 else value, ""]
        )
    if (share := stock["immature_share"]) is not None and not stock.get("gear_fit"):
        rows.append([_("Measured fish below the length at maturity"), f"{share:.0%}", ""])
    column = _("Best fit, unreliable") if without_cohorts(stock) else _("Estimate")
    return Table(_("The classic chain"), [_("Quantity"), column, _("95% limits")], rows)


def without_cohorts(stock: _Json) -> bool:
    return any(warning["code"] == "no_cohorts" for warning in stock["warnings"])


def long_rows(stock: _Json) -> Iterator[list[Any]]:
    """Unrounded rows of species, status, fish measured, quantity and the four numbers."""
    head = [stock["species"], stock["status"], stock["fish_measured"]]
    parts = ("value", "se", "lower", "upper")
    for key in _QUANTITIES:
        yield [*head, key, *(stock["classic"][key][part] for part in parts)]
    for key in _PLAIN_NUMBERS:
        yield [*head, key, stock["classic"][key], None, None, None]
    fit = stock.get("gear_fit") or {}
    for key in _HEADLINE if fit else ():
        yield [*head, key if key == "spr" else f"gear_fit_{key}", *(fit[key][p] for p in parts)]
