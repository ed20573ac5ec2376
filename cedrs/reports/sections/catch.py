"""The report's section on catch and effort."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from assessment.months import Month, describe_months
from cedrs.common.display import Table
from cedrs.common.drawing import Chart
from cedrs.estimates.detail_tables import change_summary, detail_tables
from cedrs.estimates.tables import catch_tables, notes
from cedrs.reports.charts.catch import figure_charts
from cedrs.reports.document import Document

if TYPE_CHECKING:
    from assessment.catch import MonthEstimateJson
    from cedrs.estimates.shapes import ReservoirFiguresJson


MOST_SPECIES = 25
OLD_RUN = "An earlier version made this run, and did not keep this. Assess the reservoir again."
_FEWEST_MONTHS_DRAWN, _MOST_MONTHS_AS_BARS = 2, 36
WIDE_INCHES = (6.7, 1.9)


def catch_and_effort(document: Document, estimate: ReservoirFiguresJson) -> None:
    tables, details = catch_tables(estimate, MOST_SPECIES), detail_tables(estimate)
    document.section("Catch and effort")
    if not tables:
        document.text("Nothing was sampled. Count and interview trips on one day or more a month.")
        return
    charts = monthly_charts(estimate)
    document.text(
        "A figure's 95% limits stand in brackets after it. Each figure is rounded to the digits "
        "that mean something, so rows may not add up exactly."
    )
    document.charts(charts, "catch", "trips", "cpue")
    if "months" in tables:
        document.table(_without_empty_months(tables["months"], estimate["months"]))
    document.table(tables.get("yield"))
    if "change" in details:
        document.table(details["change"])
        document.text(change_summary(estimate), *notes(estimate["change"]))
    document.charts(charts, "species", "water")
    if (species := tables.get("species")) and len(estimate["species_names"]) > MOST_SPECIES:
        species = replace(species, note="The workbook on the reservoir's page lists every species.")
    document.table(species)
    document.table(tables.get("sites"))
    document.table(details.get("gears"))


def _without_empty_months(table: Table, months: list[MonthEstimateJson]) -> Table:
    empty = [m["month"] for m in months if m["basis"] == "no_data" and not m["days_sampled"]]
    if not empty:
        return table
    note = f"There are no records for {describe_months(map(Month.parse, empty))}. {table.note}"
    return replace(table, rows=[row for row in table.rows if row[0] not in empty], note=note)


def monthly_charts(estimate: ReservoirFiguresJson) -> dict[str, Chart]:
    """Those that are worth their room. One that would stand alone in its row is made wide."""
    months = estimate["months"]
    if sum(bool(month["cpue_kg"]["value"]) for month in months) < _FEWEST_MONTHS_DRAWN:
        return {}
    charts: dict[str, Chart] = dict(figure_charts(estimate))
    if len(months) > _MOST_MONTHS_AS_BARS:
        charts.pop("species", None)
    for pair in (("trips", "cpue"), ("species", "water")):
        if len(present := [name for name in pair if name in charts]) == 1:
            charts[present[0]] = replace(charts[present[0]], size_inches=WIDE_INCHES)
    return charts
