"""Records in words."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cedrs.common.recognising import translated
from cedrs.field.contents import Content
from cedrs.registry.models import District, Gear, Reservoir, Site, Species
from cedrs.surveys.models import NoFishing, State

_NAMED: dict[str, Any] = {"district": District, "gear": Gear, "reservoir": Reservoir}
_LABELS = {
    "active_craft": gettext_lazy("Active craft"),
    "active_fishers": gettext_lazy("Active fishers"),
    "area_ha": gettext_lazy("Water area, ha"),
    "catches": gettext_lazy("Catches"),
    "closed_on": gettext_lazy("Closed on"),
    "count": gettext_lazy("Count"),
    "craft": gettext_lazy("Craft"),
    "crew": gettext_lazy("Crew"),
    "date": gettext_lazy("Date"),
    "dispute": gettext_lazy("Disagreement"),
    "district": gettext_lazy("District"),
    "doubts": gettext_lazy("Doubts"),
    "fishing_area": gettext_lazy("Fishing area"),
    "fishing_days": gettext_lazy("Fishing days"),
    "gear": gettext_lazy("Gear"),
    "hours": gettext_lazy("Hours fished"),
    "landing_day": gettext_lazy("Site and date"),
    "length_cm": gettext_lazy("Length, cm"),
    "level_m": gettext_lazy("Water level, m"),
    "mesh_mm": gettext_lazy("Mesh, mm"),
    "method": gettext_lazy("Method"),
    "min_mesh_mm": gettext_lazy("Legal mesh, mm"),
    "month": gettext_lazy("Month"),
    "name": gettext_lazy("Name"),
    "nets": gettext_lazy("Nets"),
    "no_fishing": gettext_lazy("No fishing"),
    "opened_on": gettext_lazy("Opened on"),
    "pieces": gettext_lazy("Pieces"),
    "registered_craft": gettext_lazy("Registered craft"),
    "repeat_trip": gettext_lazy("A further trip of this craft"),
    "reservoir": gettext_lazy("Reservoir"),
    "rest_days_per_month": gettext_lazy("Rest days per month"),
    "sex": gettext_lazy("Sex"),
    "shared_by": gettext_lazy("Tablets sharing the count"),
    "site": gettext_lazy("Site"),
    "species": gettext_lazy("Species"),
    "state": gettext_lazy("State"),
    "temperature_c": gettext_lazy("Temperature, °C"),
    "trips_landed": gettext_lazy("Trips landed"),
    "weight_kg": gettext_lazy("Weight, kg"),
}


def has_label(field: str) -> bool:
    return field in _LABELS


def label_of(field: str) -> str:
    return str(_LABELS.get(field) or field.replace("_", " ").capitalize())


def figure(number: float) -> str:
    """Every digit, so that a form which shows it stores it again unchanged."""
    return str(int(number)) if float(number).is_integer() else repr(number)


class Words:
    """Remembers the names that it has looked up."""

    def value(self, field: str, value: Any) -> str:
        if value in (None, ""):
            return "–"
        if isinstance(value, bool):
            return _("yes") if value else _("no")
        if field == "site":
            site = Site.objects.select_related("reservoir").get(pk=value)
            return f"{site}, {site.reservoir}"
        if field in _NAMED:
            return str(_NAMED[field].objects.get(pk=value))
        if field == "no_fishing":
            return str(NoFishing(value).label)
        if field == "state":
            return str(State(value).label).lower()
        if field == "doubts":
            return translated(value)
        return figure(value) if isinstance(value, float) else str(value)

    def part(self, part: Mapping[str, Any]) -> str:
        """A net, a catch or some measured fish."""
        if "pieces" in part:
            net = {"mesh": figure(part["mesh_mm"]), "pieces": part["pieces"]}
            if part.get("length_m") is None:
                return _("%(mesh)s mm × %(pieces)s pieces") % net
            net["length"] = figure(part["length_m"])
            return _("%(mesh)s mm × %(pieces)s pieces of %(length)s m") % net
        if "weight_kg" in part:
            fish = _("%(count)s fish") % {"count": part["number"]}
            number = f" ({fish})" if part["number"] is not None else ""
            return f"{self._species[part['species']]} {figure(part['weight_kg'])} kg{number}"
        return f"{self._species[part['species']]} {self._fish(part)}"

    def rows(self, content: Content | None) -> dict[str, str]:
        """A label and a text for all that a record holds."""
        return dict(self._rows(content or {}))

    def _rows(self, content: Content) -> Iterator[tuple[str, str]]:
        for field, value in content.items():
            if field == "lengths":
                by_species = defaultdict(list)
                for fish in value:
                    by_species[self._species[fish["species"]]].append(self._fish(fish))
                for name, lengths in by_species.items():
                    yield _("Lengths of %(species)s") % {"species": name}, ", ".join(lengths)
            elif isinstance(value, list):
                empty = _("nothing") if field == "catches" else "–"
                yield label_of(field), "; ".join(map(self.part, value)) or empty
            else:
                yield label_of(field), self.value(field, value)

    @staticmethod
    def _fish(fish: Mapping[str, Any]) -> str:
        units = {"mesh_mm": _("%(size)s mm mesh"), "weight_g": "%(size)s g"}
        details = [
            unit % {"size": figure(fish[f])} for f, unit in units.items() if fish[f] is not None
        ]
        stage = fish["maturity_stage"]
        details += filter(None, [fish["sex"], stage and _("stage %(stage)s") % {"stage": stage}])
        times = f" × {fish['count']}" if fish["count"] != 1 else ""
        return f"{figure(fish['length_cm'])} cm{times}" + (
            f" ({', '.join(details)})" if details else ""
        )

    @cached_property
    def _species(self) -> dict[int, str]:
        return {one.pk: one.common_name or one.scientific_name for one in Species.objects.all()}
