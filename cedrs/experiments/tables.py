"""Tables of ``habitat_json`` and ``water_json``, for pages and reports alike."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from django.utils.translation import gettext as _

from cedrs.common.display import UNKNOWN, Table, format_quantity
from cedrs.experiments.habitat_labels import groups_of, selection_of, size_words, time_words

if TYPE_CHECKING:
    from assessment.habitat import FishGroupJson, ZoneUseJson
    from assessment.results import QuantityJson
    from cedrs.experiments.reading import HabitatJson
    from cedrs.experiments.water import WaterJson, WaterMonthJson

__all__ = [
    "effort_table",
    "electivity_table",
    "level_area_table",
    "night_table",
    "overlap_table",
    "selection_table",
    "water_month_table",
]

_ALPHA = 0.05


def electivity_table(habitat: HabitatJson, species: str | None = None) -> Table:
    """A species by size class or, without one, all sizes of every species."""
    groups = [g for g in habitat["groups"] if g["size_cm"] is None]
    if species:
        groups = groups_of(habitat, species)
    rows = [
        [
            size_words(group) if species else habitat["species_names"][group["species"]],
            time_words(group["time_of_day"]),
            _finding(group),
            f"{group['fish']:,}",
            *(_share(group["zones"].get(zone)) for zone in habitat["zones"]),
        ]
        for group in groups
    ]
    header = [_("Size") if species else _("Species"), _("Time"), _("Finding"), _("Fish")]
    note = _(
        "Each figure is the share of the fish that equal nets in every zone would catch there. "
        "“High” marks a zone that is clearly preferred, and “low” one that is avoided. ? means "
        "not known, which is not the same as no fish. Chance alone gives a preference in about "
        "one row in twenty."
    )
    return Table(_("Share of the fish by zone"), header + habitat["zones"], rows, 3, note=note)


def overlap_table(habitat: HabitatJson, species: str) -> Table:
    """Each size class of a species against every other class, by day and by night."""
    groups, names = habitat["groups"], habitat["species_names"]
    order = list(names)
    cells: dict[tuple[Any, ...], dict[str, str]] = {}
    for pair in habitat["overlaps"]:
        own, other = groups[pair["first"]], groups[pair["second"]]
        if own["species"] != species:
            own, other = other, own
        if own["species"] == species:
            rank = (own["size_cm"] or [-1])[0], order.index(other["species"])
            key = (rank, (other["size_cm"] or [-1])[0], size_words(own), size_words(other))
            text = _percent(pair["overlap"]) + (" *" if _is_clear(pair["p_value"]) else "")
            cells.setdefault((*key, names[other["species"]]), {})[own["time_of_day"]] = text
    rows = [
        [own_size, name, other_size, times.get("day", "?"), times.get("night", "?")]
        for (*_order, own_size, other_size, name), times in sorted(cells.items())
    ]
    header = [_("Size"), _("Compared with"), _("Of size"), _("Day"), _("Night")]
    note = _(
        "100% means spread over the zones alike. 67% or more is a high overlap, and 33% or less a "
        "low one. * marks fish that are clearly spread differently. The 95% limits are in "
        "brackets; a figure without them comes from too few rounds to rely on."
    )
    return Table(_("Overlap with other fish"), header, rows, 3, note=note)


def night_table(habitat: HabitatJson, species: str) -> Table:
    rows = [
        [size_words(one), _percent(one["share"])]
        for one in habitat["night_shares"]
        if one["species"] == species
    ]
    header = [_("Size"), _("Share caught at night (95% limits)")]
    note = _("For equal nets and hours. 50% means as active at night as by day.")
    return Table(_("Day and night"), header, rows, note=note)


def selection_table(habitat: HabitatJson, species: str) -> Table:
    selection = selection_of(habitat, species)
    rows = [
        [
            f"{mesh['mesh_mm']:g}",
            f"{mesh['fish']:,}",
            f"{mesh['mean_length_cm']:.1f}",
            format_quantity(mesh["optimum_cm"]) if mesh["optimum_cm"] else UNKNOWN,
        ]
        for mesh in selection["meshes"]
    ]
    header = [_("Mesh, mm"), _("Fish"), _("Mean length, cm"), _("Length caught best, cm")]
    note = ""
    if fit := selection["fit"]:
        note = _(
            "The selection factor is %(factor)s cm per mm of mesh. The curve's spread is "
            "%(spread)s of the best length, and %(tangled)s of the fish were taken as tangled."
        ) % {
            "factor": _with_limits(fit["factor"], ".3f"),
            "spread": _with_limits(fit["cv"], ".1%"),
            "tangled": f"{fit['tangled_share']:.0%}",
        }
    return Table(_("Catch by mesh, in all panels"), header, rows, note=note)


def effort_table(habitat: HabitatJson) -> Table:
    rows = [
        [
            one["zone"],
            time_words(one["time_of_day"]),
            *(f"{number:,.0f}" for number in (one["rounds"], one["panels"], one["metre_hours"])),
        ]
        for one in habitat["effort"]
    ]
    header = [_("Zone"), _("Time"), _("Rounds"), _("Panels"), _("Metres × hours")]
    note = _("A round is one tour of the zones, within three weeks.")
    return Table(_("Nets set"), header, rows, 2, note=note)


def water_month_table(water: WaterJson) -> Table:
    rows = [
        [
            month["month"],
            _area_source(month),
            f"{month['readings']:,}",
            _number(month["level_m"], 2),
            _number(month["area_ha"], 1),
            _number(month["volume_mcm"], 2),
        ]
        for month in water["months"]
    ]
    header = [_("Month"), _("Area from"), _("Readings"), *_measures(water)]
    note = _("Means of each month's readings. A month without a reading is not listed.")
    return Table(_("Water by month"), header, rows, 2, note=note)


def level_area_table(water: WaterJson) -> Table:
    rows = []
    for row in water["table"]:
        volume = _number(row["computed_volume_mcm"], 2)
        if row["volume_mcm"] is not None:
            volume = f"{row['volume_mcm']:,.10g}"
        elif volume != UNKNOWN:
            volume = f"({volume})"
        rows.append([f"{row['level_m']:,.10g}", f"{row['area_ha']:,.10g}", volume])
    worked_out = any(row[2].startswith("(") for row in rows)
    note = _("A volume in brackets is worked out from the areas.") if worked_out else ""
    return Table(_("Level–area table"), _measures(water), rows, 0, note=note)


def _measures(water: WaterJson) -> list[str]:
    volume = _("Volume, million m³")
    if water["volume_above_m"] is not None:
        volume = _("Volume above %(level)g m, million m³") % {"level": water["volume_above_m"]}
    return [_("Level, m"), _("Area, ha"), volume]


def _area_source(month: WaterMonthJson) -> str:
    if month["areas_unknown"]:
        return UNKNOWN if month["area_ha"] is None else _("Only some readings")
    if month["areas_recorded"] == month["readings"]:
        return _("Records")
    return _("Records and table") if month["areas_recorded"] else _("Table")


def _finding(group: FishGroupJson) -> str:
    if group["reason"]:
        return {
            "too_few_fish": _("Too few fish"),
            "too_few_rounds": _("Too few rounds to be sure"),
            "not_comparable": _("Zones cannot be compared"),
        }[group["reason"]["code"]]
    return _("Has a preference") if _is_clear(group["p_value"]) else _("No clear preference")


def _is_clear(p_value: float | None) -> bool:
    return p_value is not None and p_value <= _ALPHA


def _share(zone: ZoneUseJson | None) -> str:
    if zone is None:
        return "?"
    # Pet's + and − would read as the sign of the figure.
    wording: dict[str | None, str] = {
        "strongly_preferred": _("very high, %(share)s"),
        "preferred": _("high, %(share)s"),
        "avoided": _("low, %(share)s"),
        "strongly_avoided": _("very low, %(share)s"),
    }
    return wording.get(zone["rating"], "%(share)s") % {"share": f"{zone['share']['value']:.0%}"}


def _percent(quantity: QuantityJson) -> str:
    return _with_limits(quantity, ".0%")


def _with_limits(quantity: QuantityJson, form: str) -> str:
    if quantity["lower"] is None:
        return format(quantity["value"], form)
    value, lower, upper = (
        format(part, form) for part in (quantity["value"], quantity["lower"], quantity["upper"])
    )
    return f"{value} ({lower.removesuffix('%')}–{upper})"


def _number(value: float | None, decimals: int) -> str:
    return UNKNOWN if value is None else f"{value:,.{decimals}f}"
