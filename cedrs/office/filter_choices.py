"""What the filters at the top of a reservoir's page offer."""

from __future__ import annotations

from typing import NamedTuple

from django.db.models import Q
from django.utils.translation import gettext as _

from assessment.catch.parts import NO_GEAR, WHOLE, Part
from cedrs.estimates.filters import trips_of
from cedrs.office.selection import Selection
from cedrs.registry.models import Species
from cedrs.surveys.models import Catch, Length, Trip


class Filter(NamedTuple):
    """``name`` is its key in the query. Each of the ``options`` is a value and its label."""

    name: str
    label: str
    chosen: str | None
    options: list[tuple[str, str]]


def filter_choices(selection: Selection) -> list[Filter]:
    """The reservoir's sites, and the gears and species that the period's records hold."""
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
    return [
        Filter(name, label, chosen, list((({chosen: chosen} if chosen else {}) | known).items()))
        for name, label, chosen, known in zip(Part._fields, labels, part, options, strict=True)
    ]
