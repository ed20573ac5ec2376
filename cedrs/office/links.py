"""Links between a reservoir's pages and files. Each keeps the selection in its query."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple
from urllib.parse import urlencode

from django.urls import reverse

from assessment.catch.parts import WHOLE
from assessment.months import Month, Period
from cedrs.estimates.columns import FigureTable
from cedrs.office.selection import Selection
from cedrs.yearbook.releases import releases_of

_OF_TRIPS = {"date", "mesh", "length"}


class LinkedTable(NamedTuple):
    """What ``office/_figure_table.html`` shows: a table, and its downloads by file type."""

    table: FigureTable
    files: dict[str, str]


def url_for(selection: Selection, route: str, /, *arguments: str, **changes: Any) -> str:
    """``changes`` are made to the query, and one to ``None`` drops that part of it."""
    period = selection.period
    query = {"from": period.first, "to": period.last, **selection.part._asdict()}
    query["figures"] = selection.wanted
    given = {key: value for key, value in (query | changes).items() if value is not None}
    return f"{reverse(route, args=[selection.reservoir.pk, *arguments])}?{urlencode(given)}"


def download_urls(selection: Selection, name: str, **changes: Any) -> dict[str, str]:
    return {
        file_type: url_for(selection, "figure-table", name, file_type, **changes)
        for file_type in ("csv", "xlsx")
    }


def linked_table(
    selection: Selection, name: str, table: FigureTable, **changes: Any
) -> LinkedTable:
    """The table with each row leading to the days or the trips behind it."""
    links = [
        ""
        if query is None
        else url_for(selection, "trips" if _OF_TRIPS & {*query} else "days", **query)
        for query in table.behind
    ]
    return LinkedTable(replace(table, links=links), download_urls(selection, name, **changes))


def release_switch(selection: Selection) -> dict[str, Any]:
    """The way from released figures to today's, or to this period's release, or the latest."""
    if selection.released:
        return {"today_url": url_for(selection, "reservoir", figures="today")}
    ends = releases_of(selection.reservoir).values_list("draft__first_month", "draft__last_month")
    periods = [Period(Month.of(first), Month.of(last)) for first, last in ends]
    if selection.period not in periods and not (periods and selection.wanted):
        return {}
    period = selection.period if selection.period in periods else periods[0]
    query = {"from": period.first, "to": period.last, "figures": "released", **WHOLE._asdict()}
    return {"released_period": period, "released_url": url_for(selection, "reservoir", **query)}
