"""The column that a header means, by its common names."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from cedrs.exchange.cell_values.units import same_kind, unit_splits
from cedrs.exchange.cell_values.words import header_key
from cedrs.exchange.schema import Column, Kind

_FISH = "n freq frequency fish_count numberoffish nooffish numbercaught"
_OTHER_NAMES = {
    "reservoir": "reservoirname tank tankname lake waterbody wewa ජලාශය வாவி நீர்த்தேக்கம்",
    "site": "sitename landingsite landingcentre landingcenter landingplace station තොටුපළ",
    "date": "dates sampledate samplingdate landingdate surveydate tripdate dateoflanding "
    "timestamp datetime දිනය திகதி தேதி",
    "month": "yearmonth මාසය மாதம்",
    "species": "speciescode speciesname fishspecies fishname scientificname sp taxon විශේෂය இனம்",
    "scientific_name": "species latinname",
    "code": "speciescode faocode asfiscode",
    "trip_id": "trip tripno tripnumber tripcode",
    "panel_id": "panel panelno",
    "gear": "geartype fishinggear gearused gearname",
    "method": "fishingmethod",
    "craft": "craftno craftid craftname craftnumber boat boatno boatid boatname boatnumber vessel "
    "canoe canoeno",
    "crew": "crewsize fishers nooffishers numberoffishers noofcrew",
    "hours": "hoursfished fishinghours fishingtime duration soaktime",
    "fishing_area": "fishingground area",
    "trips_landed": "boatslanded craftlanded totaltrips totalboats landings",
    "active_craft": "activeboats activecrafts",
    "registered_craft": "registeredboats registeredcrafts",
    "fishing_days": "days daysfished nooffishingdays",
    "mesh_mm": "meshsize stretchedmesh",
    "min_mesh_mm": "minimummesh legalmesh",
    "pieces": "netpieces noofpieces numberofpieces noofnets numberofnets nets",
    "length_m": "netlength piecelength",
    "weight_kg": "wt catch catchweight landedweight බර எடை",
    "weight_g": "w wt bw tw bodyweight totalweight fishweight",
    "catch_kg": "weight totalcatch production",
    "number": f"count {_FISH}",
    "count": f"number {_FISH}",
    "length_cm": "tl totallength fishlength lengthtl len දිග நீளம்",
    "mid_length_cm": "midlengths mid ml midpoint midpoints classmidpoint classmark",
    "lower_cm": "lowerlimit lowerlength lowerbound lowerclasslimit",
    "length_class_cm": "lengthclasses class sizeclass classinterval lengthrange lengthgroup",
    "maturity_stage": "maturity stage gonadstage",
    "level_m": "waterlevel",
    "area_ha": "waterarea surfacearea",
    "temperature_c": "temp watertemperature",
}
_OTHER_LENGTH = re.compile(r"(^|_)(fl|sl|cl|fork|standard|std|carapace)(_?length)?([cm]m)?(_|$)")


class Meaning(NamedTuple):
    """``unit`` is the one that the header states, if any."""

    column: Column
    unit: str
    is_exact: bool


@lru_cache(4096)
def meaning_of(header: str, columns: tuple[Column, ...]) -> Meaning | None:
    key = header_key(header)
    for column in columns:
        if key == column.name:
            return Meaning(column, column.unit, True)
    remark = re.fullmatch(r"(.+?)\s*[(\[](.*)[)\]]", header)
    squeezed, splits = _squeezed(key), unit_splits(key)
    for column in columns:
        names = _names_of(column)
        if squeezed in names:
            return Meaning(column, "", False)
        for stem, unit in splits:
            if _squeezed(stem) in names and same_kind(unit, column.unit):
                return Meaning(column, unit, False)
        # "Sex (M/F)" is plain, but the remark on a quantity may be a unit that is not known.
        if remark and _squeezed(header_key(remark[1])) in names:
            is_count = column.kind == Kind.WHOLE and header_key(remark[2]) in ("n", "no", "nos")
            if is_count or column.kind not in (Kind.NUMBER, Kind.NUMBERS, Kind.WHOLE):
                return Meaning(column, "", False)
    return None


def other_lengths(headers: Sequence[str]) -> list[str]:
    """The headers of fork, standard or carapace length."""
    return [header for header in headers if _OTHER_LENGTH.search(header_key(header))]


@cache
def _names_of(column: Column) -> frozenset[str]:
    stems = [stem for stem, unit in unit_splits(column.name) if unit == column.unit]
    names = [*(stems[:1] or [column.name]), *_OTHER_NAMES.get(column.name, "").split()]
    return frozenset(_squeezed(header_key(name)) for name in names)


def _squeezed(key: str) -> str:
    return key.replace("_", "")
