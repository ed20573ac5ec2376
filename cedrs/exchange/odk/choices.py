"""The lists that the forms offer, and the way back from what an export shows of them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from datetime import timedelta
from typing import NamedTuple

from django.db.models import Q
from django.utils import timezone

from cedrs.exchange.odk.words import LANGUAGES, WORDS
from cedrs.registry.models import Gear, Reservoir, Site, Species
from cedrs.surveys.models import Length, NoFishing

_CLOSED_SITES_STAY = timedelta(days=60)
_LONGEST_UNKNOWN_SPECIES_CM = 1000
_FIXED = {
    "kind": ["trip", "day_count", "frame"],
    "yes_no": ["yes", "no"],
    "no_fishing": NoFishing.values,
    "sex": Length.Sex.values,
}


class Choice(NamedTuple):
    """A submission holds the ``value``. ``meaning`` is what the exchange tables call it."""

    value: str
    meaning: str
    labels: Sequence[str]
    reservoir: str = ""
    longest_cm: float | None = None


def open_sites(reservoirs: Iterable[Reservoir]) -> list[Site]:
    in_use = Q(closed_on=None) | Q(closed_on__gt=timezone.localdate() - _CLOSED_SITES_STAY)
    sites = Site.objects.filter(in_use, reservoir__in=reservoirs).select_related("reservoir")
    return list(sites.order_by("reservoir__name_key", "name_key"))


def species_names() -> dict[Species, dict[str, str]]:
    """The newest name of each species in each language that has one."""
    return {
        species: {"en": species.common_name or species.scientific_name}
        | {
            other.language: other.name
            for other in sorted(species.other_names.all(), key=lambda other: other.pk)
            if other.language
        }
        for species in Species.objects.prefetch_related("other_names")
    }


def choices(sites: Sequence[Site]) -> dict[str, list[Choice]]:
    lists = {name: [Choice(k, k, WORDS[k]) for k in keys] for name, keys in _FIXED.items()}
    lists["reservoir"] = [_named(name) for name in dict.fromkeys(s.reservoir.name for s in sites)]
    lists["site"] = [
        _named(site.name)._replace(value=f"{owner}.{_value(site.name)}", reservoir=owner)
        for site in sites
        for owner in [_value(site.reservoir.name)]
    ]
    lists["gear"] = [
        _named(gear.name, WORDS.get(f"gear:{gear.name_key}"))
        for gear in Gear.objects.order_by("pk")
    ]
    lists["species"] = [
        _named(
            one.key, [f"{names.get(language, names['en'])} ({one.key})" for language in LANGUAGES]
        )._replace(longest_cm=one.max_length_cm or _LONGEST_UNKNOWN_SPECIES_CM)
        for one, names in species_names().items()
    ]
    return lists


def name_in(value: str) -> str:
    """The name that a value spells, whether or not the registry still has it."""
    spelt = value.rpartition(".")[2].replace("_", " ")
    return re.sub(r"-([0-7][0-9A-F])", lambda found: chr(int(found[1], 16)), spelt)


def _named(name: str, labels: Sequence[str] | None = None) -> Choice:
    # In a label, ${ would start a reference to a question.
    shown = [label.replace("${", "$ {") for label in labels or [name] * len(LANGUAGES)]
    return Choice(_value(name), name, shown)


def _value(name: str) -> str:
    """Without spaces or signs. A row's id would mean another place in another installation."""
    signs = r"[^ A-Za-z0-9\x80-\U0010ffff]"
    return re.sub(signs, lambda found: f"-{ord(found[0]):02X}", name).replace(" ", "_")
