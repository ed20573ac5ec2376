"""Units, as headers, titles and cells spell them."""

from __future__ import annotations

import re
from collections.abc import Iterable

from cedrs.exchange.cell_values.words import header_key

# By the unit of a column: what it measures, and each unit's size in the first of that kind.
_UNITS: dict[str, dict[str, float]] = {
    "length": {"m": 1, "cm": 0.01, "mm": 0.001, "inch": 0.0254, "ft": 0.3048},
    "mass": {"kg": 1, "g": 0.001, "t": 1000, "lb": 0.45359237},
    "area": {"ha": 1, "km²": 100, "acres": 0.40468564224, "m²": 0.0001},
    "time": {"h": 1, "minutes": 1 / 60},
    "volume": {"million m³": 1, "acre-feet": 0.00123348183754752, "m³": 1e-6},
    "temperature": {"°C": 1},
}
_SPELLINGS = {
    "m": "m metre metres meter meters",
    "cm": "cm cms centimetres centimeters",
    "mm": "mm millimetres millimeters",
    "inch": "in ins inch inches",
    "ft": "ft foot feet",
    "kg": "kg kgs kilo kilos kilogram kilograms",
    "g": "g gm gms gr gram grams",
    "t": "t mt tonne tonnes",
    "lb": "lb lbs pounds",
    "ha": "ha hectare hectares",
    "km²": "km2 km² sq_km",
    "acres": "ac acre acres",
    "m²": "m2 m² sq_m",
    "h": "h hr hrs hour hours",
    "minutes": "min mins minutes",
    "million m³": "mcm million_m3 million_m³",
    "acre-feet": "acre_feet acre_ft ac_ft acft",
    "m³": "m3 m³",
    "°C": "c oc ºc deg_c celsius",
}
_UNIT_OF = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}
_KIND_OF = {unit: kind for kind, units in _UNITS.items() for unit in units}
_TITLE_SUBJECTS = {
    "cm": "lengths?(?:_frequenc[a-z]+)?(?:_data|_table)?|tl|units?",
    "mm": "mesh(?:es)?(?:_sizes?)?",
} | dict.fromkeys(["kg", "g"], "weights?|catch(?:es)?|units?")


def unit_named(text: str) -> str | None:
    return _UNIT_OF.get(header_key(text))


def unit_in(header: str, like: str) -> str:
    """The unit of the same kind as ``like`` that any header ends with or has in brackets."""
    words = [*re.findall(r"[(\[](.*?)[)\]]", header), *header_key(header).split("_")[-1:]]
    return next((u for u in map(unit_named, words) if u and same_kind(u, like)), "")


def without_unit(header: str, like: str) -> str:
    parts = re.fullmatch(r"(.+?)(?:\s+in)?[\s_,(\[-]+(\w+)\.?[)\]]?", header)
    return parts[1] if parts and same_kind(unit_named(parts[2]) or "", like) else header


def unit_in_titles(titles: Iterable[str], like: str) -> str:
    """Only from a title about this quantity: "85 mm gillnets" says nothing of the fish."""
    if not (subjects := _TITLE_SUBJECTS.get(like)):
        return ""
    for key in map(header_key, titles):
        words = re.findall(rf"(?:^|_)(?:{subjects})_(?:are_)?(?:in_)?([a-z]{{2,}}|g)", key)
        for word in [*words, key]:
            if word != "in" and same_kind(unit := _UNIT_OF.get(word, ""), like):
                return unit
    return ""


def same_kind(unit: str, other: str) -> bool:
    return unit in _KIND_OF and _KIND_OF[unit] == _KIND_OF.get(other)


def converted(value: float, unit: str, wanted: str) -> float:
    if unit == wanted:
        return value
    sizes = _UNITS[_KIND_OF[wanted]]
    # Rounded, so that 155 mm is the same 15.5 cm that a file in cm gives.
    return float(f"{value * sizes[unit] / sizes[wanted]:.12g}")


def unit_splits(key: str) -> list[tuple[str, str]]:
    """Each way to take a unit off the end, as in ``weight_in_kg`` and ``tlmm``."""
    return [
        (stem.removesuffix("_in"), unit)
        for word, unit in _UNIT_OF.items()
        if key.endswith(word)
        and (stem := key.removesuffix(word).removesuffix("_"))
        and (key.endswith(f"_{word}") or word in ("cm", "mm", "kg", "g", "ha"))
    ]
