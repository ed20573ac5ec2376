"""What the office's pages and forms call each field of a record, and how they write a number."""

from __future__ import annotations

from django.utils.translation import gettext_lazy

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
