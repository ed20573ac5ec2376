"""What a request for a reservoir's figures asks for, and the links that keep it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any
from urllib.parse import urlencode

from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from assessment.catch.parts import NO_GEAR, WHOLE, Part
from assessment.months import Month, Period
from cedrs.accounts.access import user_of
from cedrs.accounts.models import Role
from cedrs.common.periods import period_from
from cedrs.common.problems import InputError
from cedrs.estimates.columns import FigureTable
from cedrs.estimates.details import reservoir_figures
from cedrs.estimates.filters import part_from, trips_of
from cedrs.estimates.reading import recorded_period
from cedrs.registry.models import Reservoir, Species
from cedrs.stocks.models import Run
from cedrs.surveys.models import Catch, Length, Trip
from cedrs.yearbook.releases import released_run, releases_of

_OF_TRIPS = {"date", "mesh", "length"}


@dataclass(frozen=True)
class Selection:
    """``wanted`` is the query's ``figures``: ``released``, ``today``, or nothing for an officer.

    ``released`` is the run whose frozen figures are shown, if they are wanted and there is one.
    """

    reservoir: Reservoir
    period: Period
    part: Part
    recorded: Period | None
    wanted: str | None
    released: Run | None

    def of_today(self) -> Selection:
        """Records are never frozen."""
        return replace(self, released=None)

    def figures(self) -> dict[str, Any]:
        if self.released:
            return self.released.estimate
        return reservoir_figures(self.reservoir, self.period, self.part)

    def run(self) -> Run | None:
        first, last = self.period.first.first_day, self.period.last.first_day
        runs = self.reservoir.runs.defer("inputs", "estimate", "diagnostics")
        return self.released or runs.filter(first_month=first, last_month=last).first()

    def url(self, route: str, /, *arguments: str, **changes: Any) -> str:
        """A change to ``None`` drops that part of the query."""
        query = {"from": self.period.first, "to": self.period.last, **self.part._asdict()}
        query["figures"] = self.wanted
        given = {key: value for key, value in (query | changes).items() if value is not None}
        return f"{reverse(route, args=[self.reservoir.pk, *arguments])}?{urlencode(given)}"

    def downloads(self, name: str, **changes: Any) -> dict[str, str]:
        return {kind: self.url("figure-table", name, kind, **changes) for kind in ("csv", "xlsx")}

    def shown(self, name: str, table: FigureTable, **changes: Any) -> dict[str, Any]:
        """What estimates/_table.html takes: rows that lead to their records, and the files."""
        links = [
            "" if query is None else self.url("trips" if _OF_TRIPS & {*query} else "days", **query)
            for query in table.behind
        ]
        return {"table": replace(table, links=links), "files": self.downloads(name, **changes)}

    def context(self) -> dict[str, Any]:
        return {
            "reservoir": self.reservoir,
            "recorded": self.recorded,
            "period": self.period,
            "first": self.period.first,
            "last": self.period.last,
            "part": self.part,
            "wanted": self.wanted,
            "released": self.released,
            "unfiltered_url": self.url("reservoir", **WHOLE._asdict()),
        }


def selection_from(request: HttpRequest, reservoir: Reservoir) -> Selection:
    """Without a period, that of the latest release, or else the last 12 months with records."""
    asked = period_from(request.GET) if "from" in request.GET or "to" in request.GET else None
    part, recorded = part_from(reservoir, request.GET), recorded_period(reservoir)
    wanted = request.GET.get("figures")
    if wanted not in ("released", "today"):
        wanted = "released" if user_of(request).role == Role.MINISTRY else None
    run = released_run(reservoir, asked) if wanted == "released" and part == WHOLE else None
    if run:
        asked = Period(Month.of(run.first_month), Month.of(run.last_month))
    return Selection(reservoir, asked or _latest_year(recorded), part, recorded, wanted, run)


def release_switch(selection: Selection) -> dict[str, Any]:
    """The way from released figures to today's, or to this period's release, or the latest."""
    if selection.released:
        return {"today_url": selection.url("reservoir", figures="today")}
    ends = releases_of(selection.reservoir).values_list("draft__first_month", "draft__last_month")
    periods = [Period(Month.of(first), Month.of(last)) for first, last in ends]
    if selection.period not in periods and not (periods and selection.wanted):
        return {}
    period = selection.period if selection.period in periods else periods[0]
    query = {"from": period.first, "to": period.last, "figures": "released", **WHOLE._asdict()}
    return {"released_period": period, "released_url": selection.url("reservoir", **query)}


def bad_selection(
    request: HttpRequest, reservoir: Reservoir, typed: Any, error: InputError
) -> HttpResponse:
    context = {"first": typed.get("from", ""), "last": typed.get("to", ""), "error": error}
    return render(request, "office/reservoir.html", {"reservoir": reservoir, **context}, status=400)


def filter_choices(selection: Selection) -> dict[str, Any]:
    """For each filter its name, label, choice and options: what the period's records hold."""
    reservoir, period, part = selection.reservoir, selection.period, selection.part
    trips = Trip.objects.filter(trips_of(reservoir, period, WHOLE))
    gears = {name or NO_GEAR for name in trips.values_list("gear__name", flat=True).distinct()}
    caught, measured = (
        Q(pk__in=model.objects.filter(trip__in=trips).values("species"))
        for model in (Catch, Length)
    )
    species = {one.key: one.scientific_name for one in Species.objects.filter(caught | measured)}
    options = [
        {name: name for name in reservoir.sites.values_list("name", flat=True)},
        {name: _("not recorded") if name == NO_GEAR else name for name in sorted(gears)},
        species,
    ]
    labels = (_("Site"), _("Gear"), _("Species"))
    return {
        "choices": [
            (name, label, chosen, list((({chosen: chosen} if chosen else {}) | known).items()))
            for name, label, chosen, known in zip(Part._fields, labels, part, options, strict=True)
        ]
    }


def _latest_year(recorded: Period | None) -> Period:
    if recorded:
        return Period(max(recorded.first, recorded.last - 11), recorded.last)
    this_month = Month.of(timezone.localdate())
    return Period(this_month - 11, this_month)
