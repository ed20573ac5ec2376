"""One series of ``surplus_production`` laid out for reading."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from assessment.messages import Message, MessageJson
from assessment.results import Quantity, QuantityJson
from cedrs.common.display import Table, format_quantity, value_and_limits
from cedrs.planning.shapes import SeriesJson, SurplusProductionJson

_MODELS = {"schaefer": "Schaefer", "fox": "Fox"}
_RECENT_YEARS = 3


def series_title(series: SeriesJson) -> str:
    return _("From old totals") if series["source"] == "past_totals" else _("From this survey")


def series_summary(series: SeriesJson) -> str:
    """Schaefer's answer leads. Fox's stands beside it in the table."""
    if not series["fits"] or not series["fits"][0]["determined"]:
        return _("The largest lasting catch (MSY) is not determined by these data.")
    msy = series["fits"][0]["msy_kg"]
    recent = [year for year in series["years"] if year["used"]][-_RECENT_YEARS:]
    mean_kg = sum(year["catch_kg"] or 0 for year in recent) / len(recent)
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


def series_notes(series: SeriesJson) -> list[MessageJson]:
    """A warning that holds for one model only starts with its name."""
    by_code: dict[str, dict[str, MessageJson]] = {}
    for fit in series["fits"]:
        for warning in fit["warnings"]:
            by_code.setdefault(warning["code"], {})[_MODELS[fit["model"]]] = warning
    notes = []
    for code, by_model in by_code.items():
        (model, warning), *others = by_model.items()
        named = Message(
            code, "%(model)s: %(warning)s", model=model, warning=Message.from_json(warning)
        )
        notes.append(warning if others else named.to_json())
    return notes + series["warnings"]


def series_tables(series: SeriesJson) -> list[Table]:
    effort = _("Trips") if series["source"] == "survey" else _("Effort, as recorded")
    fits = Table(
        _("Production models, with 95% limits"),
        [_("Model"), _("MSY, kg a year"), _("Effort at MSY"), _("r"), _("K, kg")],
        [
            [
                _MODELS[fit["model"]],
                _or_not_determined(fit["msy_kg"]),
                _or_not_determined(fit["effort_at_msy"]),
                _rounded(fit["r"]),
                _rounded(fit["k_kg"]),
            ]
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
            [
                str(year["year"]),
                _("yes") if year["used"] else _("no"),
                _rounded(year["catch_kg"]),
                _rounded(year["effort"]),
                _rounded(year["cpue_kg"]),
                str(year["months_missing"]),
            ]
            for year in series["years"]
        ],
        text_columns=2,
    )
    return [table for table in (fits, years) if table.rows]


def surplus_rows(result: SurplusProductionJson) -> Iterator[list[Any]]:
    """Unrounded rows of reservoir, source, model, year, quantity, value and limits."""
    for series in result["series"]:
        head = [result["reservoir"], series["source"]]
        for fit in series["fits"]:
            for name in ("msy_kg", "effort_at_msy"):
                figures = fit[name]["value"], fit[name]["lower"], fit[name]["upper"]
                yield [*head, fit["model"], None, name, *figures]
            for plain in ("determined", "r", "k_kg", "q"):
                yield [*head, fit["model"], None, plain, fit[plain], None, None]
        for year in series["years"]:
            for column in ("catch_kg", "effort", "cpue_kg", "months_missing", "used"):
                yield [*head, None, year["year"], column, year[column], None, None]


def _or_not_determined(quantity: QuantityJson) -> str:
    return _("not determined") if quantity["value"] is None else format_quantity(quantity)


def _rounded(number: float | None) -> str:
    return format_quantity(Quantity(number).to_json())
