"""Tell a corrected office sheet from a further one, where no trip ids say which it is."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

from django.db.models import Q

from assessment.messages import phrase, verbatim
from assessment.results import Notice
from cedrs.common.names import name_key
from cedrs.common.problems import Place, Problem, fault_message
from cedrs.exchange.layouts.office_sheet import DERIVED_PREFIX
from cedrs.exchange.rows import Rows
from cedrs.surveys.models import Catch, State, Trip

_FEWEST_TRIPS_TO_KNOW_A_SHEET = 3
_CHOOSE = verbatim(
    "If this sheet corrects that one, import with --known-days replace. If it holds further trips, "
    "use --known-days add.",
    "give_known_days",
)


class _Trip(NamedTuple):
    """``content`` is the craft and the catches. A stored trip's ``origin`` is its source."""

    day: tuple[int, date]
    content: tuple[str, frozenset[tuple[int, float]]]
    origin: Any


@dataclass
class Settlement:
    withdrawn: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)


def settle(tables: Sequence[Rows], reservoirs: Collection[int], choice: str | None) -> Settlement:
    """An earlier import is a version of this sheet if they share half its trips on common days.

    Its other trips on those days are then withdrawn. Any other overlap is for the user to settle.
    """
    settlement = Settlement()
    if not (new := _listed(tables)):
        return settlement
    places: dict[tuple[int, date], Place] = {}
    for trip in new.values():
        places.setdefault(trip.day, trip.origin)
    stored, by_hand = _stored(reservoirs, places, settlement)
    fresh = [
        trip for name, trip in new.items() if name not in stored or stored[name][:2] != trip[:2]
    ]
    fresh_days, fresh_contents = {t.day for t in fresh}, Counter(t.content for t in fresh)
    listed = Counter(trip[:2] for trip in new.values())
    by_source: dict[int, dict[str, _Trip]] = defaultdict(dict)
    for name, trip in stored.items():
        by_source[trip.origin][name] = trip

    for source, trips in by_source.items():
        here = {name: trip for name, trip in trips.items() if trip.day in places}
        elsewhere = {name: trip for name, trip in trips.items() if name not in here}
        shared = sum(
            bool(listed[t[:2]] or (name in new and t.content[0])) for name, t in here.items()
        )
        is_version = bool(here) and 2 * shared >= len(here) and source not in by_hand
        replaces = choice == "replace" or (is_version and choice is None)
        for name, trip in here.items():
            if name in new:
                corrects = replaces or source in by_hand or (trip.content[0] and choice is None)
                clashes = new[name].content != trip.content and not corrects
            elif replaces:
                settlement.withdrawn.append(name)
                continue
            else:
                clashes = choice is None and trip.day in fresh_days and source not in by_hand
            if clashes:
                remedy = (
                    _CHOOSE if choice is None else "Give the trips a trip_id to tell them apart."
                )
                cause = f"Import {source} gave other trips for this site and day."
                message = fault_message("other_trips_that_day", cause, remedy)
                settlement.problems.append(Problem(places[trip.day], None, message))

        # The same catches under another date or site.
        moved = bool(elsewhere) and Counter(t.content for t in elsewhere.values()) <= fresh_contents
        if choice == "add" or source in by_hand or not elsewhere:
            continue
        if moved and (is_version or choice == "replace"):
            settlement.withdrawn += elsewhere
        elif moved and not here and len(elsewhere) == len(fresh) >= _FEWEST_TRIPS_TO_KNOW_A_SHEET:
            cause = f"Import {source} gave the same catches for other dates or sites."
            message = fault_message("same_catches_elsewhere", cause, _CHOOSE)
            settlement.problems.append(Problem(fresh[0].origin._replace(row=None), None, message))
        elif is_version and fresh:
            settlement.warnings.append(_about_kept_trips(source, elsewhere.values()))
    return settlement


def _about_kept_trips(source: int, trips: Collection[_Trip]) -> Notice:
    cause = phrase(
        "Trips of import %(number)s on days that this sheet lacks: %(count)s, from %(day)s on. "
        "They stay.",
        number=source,
        count=f"{len(trips):,}",
        day=min(trip.day[1] for trip in trips),
    )
    remedy = phrase(
        "If this sheet replaces that one whole, withdraw both imports and import it again."
    )
    return Notice("trips_kept", cause.with_remedy(remedy))


def _listed(tables: Sequence[Rows]) -> dict[str, _Trip]:
    sheets = [rows for rows in tables if rows.derived]
    catches = defaultdict(set)
    for rows in tables:
        if rows.table == "catches" and any(rows.place == sheet.place for sheet in sheets):
            columns = (
                rows.columns[name].listed() for name in ("trip_id", "species_id", "weight_kg")
            )
            for name, species, kg in zip(*columns, strict=True):
                catches[name].add((species, kg))
    return {
        values["trip_id"]: _Trip(
            (values["site_id"], values["date"]),
            (name_key(values.get("craft", "")), frozenset(catches[values["trip_id"]])),
            place,
        )
        for rows in sheets
        for place, values in rows.drafts()
    }


def _stored(
    reservoirs: Collection[int], days: Collection[tuple[int, date]], settlement: Settlement
) -> tuple[dict[str, _Trip], set[int]]:
    """The trips that came from such sheets, and those of their sources that were no file."""
    current, derived = ~Q(state=State.WITHDRAWN), Q(reference__startswith=DERIVED_PREFIX)
    trips = Trip.objects.filter(current, landing_day__site__reservoir__in=reservoirs)
    day = ("landing_day__site", "landing_day__date")
    if others := sum(key in days for key in trips.exclude(derived).values_list(*day)):
        message = phrase(
            "Trips from tablets or other tables on the days of this sheet: %(count)s.",
            count=f"{others:,}",
        ).with_remedy(
            phrase("If the sheet repeats them, they now count twice: withdraw this import.")
        )
        settlement.warnings.append(Notice("days_already_recorded", message))
    catches = defaultdict(set)
    parts = Catch.objects.filter(current, trip__in=trips.filter(derived))
    for trip, species, kg in parts.values_list("trip", "species", "weight_kg"):
        catches[trip].add((species, kg))
    stored, by_hand = {}, set()
    columns = ("pk", "reference", *day, "craft", "source", "source__by_hand")
    for pk, name, site, date_, craft, source, typed in trips.filter(derived).values_list(*columns):
        stored[name] = _Trip((site, date_), (name_key(craft), frozenset(catches[pk])), source)
        if typed:
            by_hand.add(source)
    return stored, by_hand
