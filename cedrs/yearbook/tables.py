"""A year's summary laid out for reading."""

from __future__ import annotations

from django.utils.translation import gettext as _

from assessment.messages import Message
from cedrs.common.display import UNKNOWN, Table, format_quantity, value_and_limits
from cedrs.common.languages import is_english
from cedrs.common.wording import in_words
from cedrs.estimates.tables import Headline
from cedrs.yearbook.attention import ADVICE_IN_GENERAL
from cedrs.yearbook.releases import ReportState
from cedrs.yearbook.shapes import CatchChangeJson, RankedReservoirJson, ReportJson, YearSummaryJson

__all__ = ["change_words", "report_words", "summary_headlines", "summary_tables"]


def summary_headlines(summary: YearSummaryJson) -> list[Headline]:
    total = summary["total"]
    headlines = []
    for label, quantity in (
        (_("Catch, kg"), total["catch_kg"]),
        (_("Yield, kg per ha"), total["yield_kg_per_ha"]),
    ):
        value, limits = value_and_limits(quantity)
        if value == UNKNOWN:
            detail = _("not estimated")
        elif limits == UNKNOWN:
            detail = _("limits not known")
        else:
            detail = _("95%%: %(limits)s") % {"limits": limits}
        headlines.append(Headline(label, value, detail))
    for label, part, whole in (
        (_("Reservoirs covered"), total["reservoirs_covered"], total["reservoirs"]),
        (_("Hectares covered"), total["area_covered_ha"], total["area_ha"]),
    ):
        of_all = _("of %(all)s") % {"all": f"{whole:,.0f}"}
        headlines.append(Headline(label, f"{part:,.0f}", of_all))
    return headlines


def summary_tables(summary: YearSummaryJson) -> dict[str, Table]:
    """Those of ``districts``, ``reservoirs``, ``trend``, ``months`` and ``species`` with rows."""
    tables = {
        "districts": _districts(summary),
        "reservoirs": _reservoirs(summary),
        "trend": _trend(summary),
        "months": _months(summary),
        "species": _species(summary),
    }
    return {name: table for name, table in tables.items() if table.rows}


def reason_words(entry: RankedReservoirJson) -> str:
    """Why it needs attention. English gives the advice's own headline, and the others its gist."""
    gists = {} if is_english() else ADVICE_IN_GENERAL
    return " ".join(in_words(gists.get(reason["code"], reason)) for reason in entry["reasons"])


def rule_words(summary: YearSummaryJson) -> str:
    """How the reservoirs were ranked."""
    wording = summary.get("attention_rule_wording")
    return in_words(Message.from_stored(summary["attention_rule"], wording))


def report_words(report: ReportJson | None) -> str:
    if report is None:
        return _("No report")
    words = str(ReportState(report["state"]).label)
    if report["checking"] and report["state"] in (ReportState.DRAFT, ReportState.RELEASED):
        return _("%(state)s, being checked") % {"state": words}
    return words


def change_words(change: CatchChangeJson | None) -> str:
    """Such as ``-12%, within the sampling error``."""
    if change is None:
        return UNKNOWN
    amount = f"{change['difference_kg']['value']:+,.0f} kg"
    if change["share"] is not None:
        amount = f"{round(100 * change['share']):+d}%"
    if change["exceeds_error"] is None:
        words = _("%(change)s, with no limits")
    elif change["exceeds_error"]:
        words = _("%(change)s, beyond the sampling error")
    else:
        words = _("%(change)s, within the sampling error")
    return words % {"change": amount}


def _share(part: float, whole: float) -> str:
    return _("%(part)s of %(whole)s") % {"part": f"{part:,.0f}", "whole": f"{whole:,.0f}"}


def _districts(summary: YearSummaryJson) -> Table:
    named = [(one["name"] or _("No district"), one["total"]) for one in summary["districts"]]
    named = [*named, (_("All districts"), summary["total"])] if named else []
    return Table(
        _("By district, with 95% limits"),
        [
            *(_("District"), _("Reservoirs covered"), _("Hectares covered")),
            *(_("Catch, kg"), _("Yield, kg per ha")),
        ],
        [
            [
                name,
                _share(total["reservoirs_covered"], total["reservoirs"]),
                _share(total["area_covered_ha"], total["area_ha"]),
                format_quantity(total["catch_kg"]),
                format_quantity(total["yield_kg_per_ha"]),
            ]
            for name, total in ([] if summary["district"] else named)
        ],
        ends_with_total=True,
    )


def _reservoirs(summary: YearSummaryJson) -> Table:
    def name(entry: RankedReservoirJson) -> str:
        return _("%(name)s (simulated)") % entry if entry["left_out"] else entry["name"]

    return Table(
        _("Reservoirs by need of attention"),
        [_("Reservoir"), _("Reasons"), _("Report"), _("Catch, kg"), _("Yield, kg per ha")],
        [
            [
                name(entry),
                reason_words(entry) or UNKNOWN,
                report_words(entry["report"]),
                format_quantity(entry["catch_kg"]),
                format_quantity(entry["yield_kg_per_ha"]),
            ]
            for entry in summary["reservoirs"]
        ],
        text_columns=3,
        note=rule_words(summary),
    )


def _trend(summary: YearSummaryJson) -> Table:
    return Table(
        _("By year, with 95% limits"),
        [
            *(_("Year"), _("Change from the year before"), _("Reservoirs compared")),
            *(_("Reservoirs covered"), _("Catch, kg")),
        ],
        [
            [
                str(year["year"]),
                change_words(year["change"]),
                str(year["change"]["reservoirs"]) if year["change"] else UNKNOWN,
                str(year["reservoirs_covered"]),
                format_quantity(year["catch_kg"]),
            ]
            for year in summary["trend"]["years"]
        ],
        text_columns=2,
        note=_(
            "Totals that cover different reservoirs cannot be compared. "
            "So each change uses only the reservoirs that have a total in both years."
        ),
    )


def _months(summary: YearSummaryJson) -> Table:
    rows = [[month["month"], format_quantity(month["catch_kg"])] for month in summary["months"]]
    return Table(
        _("By month, with 95% limits"),
        [_("Month"), _("Catch, kg")],
        rows and [*rows, [_("Year"), format_quantity(summary["total"]["catch_kg"])]],
        ends_with_total=True,
    )


def _species(summary: YearSummaryJson) -> Table:
    rows = [
        [
            one["scientific_name"],
            one["code"] or UNKNOWN,
            f"{one['share']:.1%}",
            format_quantity(one["catch_kg"]),
        ]
        for one in summary["species"]
    ]
    whole = [_("All species"), "", "100.0%", format_quantity(summary["total"]["catch_kg"])]
    uncoded = any(one["code"] is None for one in summary["species"])
    return Table(
        _("By species, with 95% limits"),
        [_("Species"), _("FAO ASFIS code"), _("Share"), _("Catch, kg")],
        rows and [*rows, whole],
        text_columns=2,
        ends_with_total=True,
        note=_("Some species have no code. An administrator can add it.") if uncoded else "",
    )
