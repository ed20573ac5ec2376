"""The site, gear and species that a command, a page or the API asks for."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from django.db.models import Q
from django.utils.translation import gettext as _

from assessment.catch.parts import NO_GEAR, Part
from assessment.months import Period
from cedrs.common.names import name_key
from cedrs.common.problems import InputError
from cedrs.registry.lookup import GearIndex, species_asked_for
from cedrs.registry.models import Gear, Reservoir

__all__ = ["at_sites", "part_from", "species_filter", "trips_of"]

_MOST_SITES_NAMED = 10


def part_from(reservoir: Reservoir, given: Mapping[str, Any]) -> Part:
    """Read ``site``, ``gear`` and ``species``, named as in the exchange tables. Empty is all."""
    site, gear, species = (str(given.get(key) or "").strip() for key in Part._fields)
    return Part(
        _site_name(reservoir, site) if site else None,
        _gear_name(gear) if gear else None,
        species_asked_for(species).key if species else None,
    )


def at_sites(reservoir: Reservoir, part: Part) -> dict[str, Any]:
    return {"site__reservoir": reservoir} | ({"site__name": part.site} if part.site else {})


def trips_of(reservoir: Reservoir, period: Period, part: Part, through: str = "") -> Q:
    """The part's site and gear in the period, in any state. ``through`` is a path to ``Trip``."""
    lookups = {"landing_day__site__reservoir": reservoir, "landing_day__date__range": period.dates}
    if part.site:
        lookups["landing_day__site__name"] = part.site
    found = Q(**{through + path: value for path, value in lookups.items()})
    if not part.gear:
        return found
    named = Q(**{f"{through}gear__name": part.gear})
    return found & (named | Q(**{f"{through}gear": None}) if part.gear == NO_GEAR else named)


def species_filter(part: Part) -> Q:
    """For a record with a ``species``."""
    if not part.species:
        return Q()
    return Q(species__code=part.species) | Q(
        species__code="", species__scientific_name=part.species
    )


def _site_name(reservoir: Reservoir, name: str) -> str:
    names = dict(reservoir.sites.values_list("name_key", "name"))
    if found := names.get(name_key(name)):
        return found
    cause = _('This reservoir has no landing site "%(name)s".') % {"name": name}
    known = ", ".join(list(names.values())[:_MOST_SITES_NAMED]) or _("none yet")
    raise InputError(cause, remedy=_("Its sites include: %(known)s.") % {"known": known})


def _gear_name(name: str) -> str:
    if gear := GearIndex().get(name):
        return gear.name
    if name_key(name) == NO_GEAR:
        return NO_GEAR
    known = ", ".join([*Gear.objects.values_list("name", flat=True), NO_GEAR])
    cause = _('There is no gear "%(name)s".') % {"name": name}
    raise InputError(cause, remedy=_("Use one of: %(known)s.") % {"known": known})
