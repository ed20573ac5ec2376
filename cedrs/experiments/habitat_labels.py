"""What the tables, charts and pages of habitat use share."""

from __future__ import annotations

from typing import TYPE_CHECKING

from django.utils.translation import gettext as _

if TYPE_CHECKING:
    from assessment.habitat import FishGroupJson, NightShareJson
    from cedrs.experiments.reading import HabitatJson, SpeciesSelectionJson


def groups_of(habitat: HabitatJson, species: str) -> list[FishGroupJson]:
    return [group for group in habitat["groups"] if group["species"] == species]


def selection_of(habitat: HabitatJson, species: str) -> SpeciesSelectionJson:
    return next(one for one in habitat["selection"] if one["species"] == species)


def size_words(group: FishGroupJson | NightShareJson) -> str:
    if group["size_cm"] is None:
        return _("All sizes")
    ends = dict(zip(("low", "high"), group["size_cm"], strict=True))
    if ends["high"] is None:
        return _("%(low)g cm and over") % ends
    return (_("%(low)g–%(high)g cm") if ends["low"] else _("Under %(high)g cm")) % ends


def time_words(time_of_day: str) -> str:
    return _("Night") if time_of_day == "night" else _("Day")
