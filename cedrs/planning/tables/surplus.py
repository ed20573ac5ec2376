"""One series of ``surplus_production`` laid out for reading."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from cedrs.common.display import UNKNOWN, Table, format_quantity, value_and_limits

_Json = dict[str, Any]
_MODELS = {"schaefer": "Schaefer", "fox": "Fox"}
_RECENT_YEARS = 3


def series_title(series: _Json) -> str:
    return _("From old totals") if series["source"] == "past_totals" else _("From this survey")


def series_summary(series: _Json) -> str:
    """Schaefer's answer leads. Fox's stands beside it in the table."""
    if not series["fits"] or not series["fits"][0]["determined"]:
        return _("The largest lasting catch (MSY) is not determined by these data.")
    msy = series["fits"][0]["msy_kg"]
    recent = [year for year in series["years"] if year["used"]][-_RECENT_YEARS:]
    mean_kg = sum(year["catch_kg"] for year in recent) / len(recent)
    value, limits = value_and_limits(msy)
    doubt = _("These years give only a rough figure. Do not base a rule on it.")
    return (f"{doubt} " if series["fits"][0]["rough"] else "") + _(
        "The largest lasting catch (MSY) is about %(msy)s kg a year, with 95%% limits of "
        "%(limits)s kg. From %(first)s to %(last)s the catch averaged %(catch)s kg. A catch below "
        "MSY can mean light fishing or a depleted stock, so this figure is not a quota."
    ) % {
        "msy": value,
        "limits": limits,
        "first": recent[0]["year"],
        "last": recent[-1]["year"],
        "catch": _rounded(mean_kg),
    }


def series_notes(series: _Json) -> list[str]:
    """A warning that holds for one model only starts with its name."""
    models: dict[str, list[str]] = {}
    for fit in series["fits"]:
        for warning in fit["warnings"]:
            models.setdefault(warning["message"], []).append(_MODELS[fit["model"]])
    of_fits = [
        words if len(names) > 1 else f"{names[0]}: {words}" for words, names in models.items()
    ]
    return of_fits + [warning["message"] for warning in series["warnings"]]


def series_tables(series: _Json) -> list[Table]:
    effort = _("Trips") if series["source"] == "survey" else _("Effort, as recorded")
    fits = Table(
        _("Production models, with 95% limits"),
        [_("Model"), _("MSY, kg a year"), _("Effort at MSY"), _("r"), _("K, kg")],
        [
            [_MODELS[fit["model"]]]
            + [_or_not_determined(fit[key]) for key in ("msy_kg", "effort_at_msy")]
            + [_rounded(fit[key]) for key in ("r", "k_kg")]
            for fit in series["fits"]
        ],
    )
    years = Table(
        _("By year"),
        [
            _("Year"),
            _("In the model"),
            _("Catch, kg"),
            effort,
            _("Kg per unit"),
            _("Months missing"),
        ],
        [
            [str(year["year"]), _("yes") if year["used"] else _("no")]
            + [_rounded(year[key]) for key in ("catch_kg", "effort", "cpue_kg")]
            + [str(year["months_missing"])]
            for year in series["years"]
        ],
        text_columns=2,
    )
    return [table for table in (fits, years) if table.rows]


def surplus_rows(result: _Json) -> Iterator[list[Any]]:
    """Unrounded rows of reservoir, source, model, year, quantity, value and limits."""
    for series in result["series"]:
        head = [result["reservoir"], series["source"]]
        for fit in series["fits"]:
            for name in ("msy_kg", "effort_at_msy"):
                figures = (fit[name][part] for part in ("value", "lower", "upper"))
                yield [*head, fit["model"], None, name, *figures]
            for name in ("determined", "r", "k_kg", "q"):
                yield [*head, fit["model"], None, name, fit[name], None, None]
        for year in series["years"]:
            for name in ("catch_kg", "effort", "cpue_kg", "months_missing", "used"):
                yield [*head, None, year["year"], name, year[name], None, None]


def _or_not_determined(quantity: _Json) -> str:
    return _("not determined") if quantity["value"] is None else format_quantity(quantity)


def _rounded(number: float | None) -> str:
    unknown = dict.fromkeys(("se", "lower", "upper"))
    return UNKNOWN if number is None else format_quantity({"value": number, **unknown})
