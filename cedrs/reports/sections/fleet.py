"""The report's section on the fleet and its meshes."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from cedrs.estimates.detail_tables import detail_tables, mesh_summary
from cedrs.reports.charts.catch import figure_charts
from cedrs.reports.document import Document
from cedrs.reports.sections.catch import OLD_RUN, WIDE_INCHES

if TYPE_CHECKING:
    from cedrs.estimates.shapes import ReservoirFiguresJson


def fleet_and_meshes(document: Document, estimate: ReservoirFiguresJson) -> None:
    tables = detail_tables(estimate)
    document.section("Fleet and meshes")
    if "fleet" not in estimate:
        document.text(OLD_RUN)
        return
    document.text(
        mesh_summary(estimate),
        "No frame survey is recorded. Count each landing site's craft once a year."
        * ("fleet" not in tables),
        "No nets are recorded. If gillnets are used, record each trip's meshes and pieces."
        * ("meshes" not in tables),
    )
    document.table(tables.get("fleet"))
    document.table(tables.get("meshes"))
    if chart := figure_charts(estimate).get("meshes"):
        document.charts({"meshes": replace(chart, size_inches=WIDE_INCHES)}, "meshes")
