"""A record's title and values as text, in the reader's language."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _

from cedrs.common.wording import in_words
from cedrs.field.shapes import ContentJson, CountJson
from cedrs.office.field_labels import figure, label_of
from cedrs.office.record_kinds import LooseRecord, kind_of
from cedrs.registry.models import District, Gear, Reservoir, Site, Species
from cedrs.surveys.groups import Head
from cedrs.surveys.models import FrameNet, NoFishing, State, Trip

_NAMED: dict[str, Any] = {"district": District, "gear": Gear, "reservoir": Reservoir}


def title_of(head: Head) -> str:
    if isinstance(head, Trip) and head.craft:
        return _("Trip of %(craft)s") % {"craft": head.craft}
    return str(kind_of(head).label)


def loose_title(record: LooseRecord) -> str:
    if isinstance(record, FrameNet):
        return _("Mesh count")
    fish = {"species": record.species, "length": figure(record.length_cm), "count": record.count}
    return _("Length sample: %(species)s, %(length)s cm × %(count)s") % fish


def tally_text(count: CountJson) -> str:
    """What one tablet counted on a landing day."""
    if count["no_fishing"]:
        reason = NoFishing(count["no_fishing"]).label.lower()
        return _("No fishing: %(reason)s") % {"reason": reason}
    if count["trips_landed"] is None:
        return _("Did not count")
    if count["shared_by"] > 1:
        return _("Counted %(trips_landed)s, as one of %(shared_by)s tablets") % count
    return _("Counted %(trips_landed)s") % count


class RecordText:
    """Writes out the values of records. Make one for a page, so that it reads the species once."""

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
            return in_words(value)
        return figure(value) if isinstance(value, float) else str(value)

    def part(self, part: Mapping[str, Any]) -> str:
        """A net, a catch or some measured fish, from the values of its fields."""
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

    def rows(self, content: ContentJson | None, fields: Iterable[str]) -> dict[str, str]:
        """A label and a text for each of these ``fields``. A withdrawn record has no content."""
        return dict(self._rows(content, fields)) if content else {}

    def _rows(self, content: ContentJson, fields: Iterable[str]) -> Iterator[tuple[str, str]]:
        values: Mapping[str, object] = content
        for field in fields:
            value = values[field]
            if field == "lengths" and "lengths" in content:
                by_species = defaultdict(list)
                for fish in content["lengths"]:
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
