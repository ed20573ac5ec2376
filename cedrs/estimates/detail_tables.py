"""Change, gears, fleet, meshes, lengths and water, laid out for reading."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from datetime import date

from django.utils.translation import gettext as _

from assessment.catch.parts import NO_GEAR
from assessment.months import Month, describe_months
from assessment.results import QuantityJson
from assessment.scenario import is_finer
from cedrs.common.display import UNKNOWN
from cedrs.common.wording import in_words
from cedrs.estimates.columns import FigureTable, Row, figure_table, number, percent, quantity, words
from cedrs.estimates.figure_columns import figure_labels, parts_table
from cedrs.estimates.shapes import MeshesJson, MeshMixJson, ReservoirFiguresJson

__all__ = ["change_summary", "detail_tables", "mesh_summary"]


def detail_tables(figures: ReservoirFiguresJson) -> dict[str, FigureTable]:
    """The tables of ``reservoir_figures`` that have rows, by name. A bare estimate has none.

    The names are ``change``, ``gears``, ``fleet``, ``meshes``, ``lengths``, ``length-classes`` (of
    the most measured species) and ``water``.
    """
    makers: list[tuple[str, str, Callable[[ReservoirFiguresJson], FigureTable]]] = [
        ("change", "change", _change),
        ("gears", "gears", _gears),
        ("fleet", "fleet", _fleet),
        ("meshes", "meshes", _meshes),
        ("lengths", "lengths", _lengths),
        ("length-classes", "lengths", _length_classes),
        ("water", "water", _water),
    ]
    tables = {name: make(figures) for name, key, make in makers if figures.get(key)}
    return {name: table for name, table in tables.items() if table.rows}


def change_summary(figures: ReservoirFiguresJson) -> str:
    """One sentence on the catch against last year's, or nothing if the years were not compared."""
    change = figures.get("change")
    if not change or not (catch := change["figures"].get("catch_kg")):
        return ""
    return {
        "higher": _("The catch is higher than a year earlier, by more than the sampling error."),
        "lower": _("The catch is lower than a year earlier, by more than the sampling error."),
        "within_error": _(
            "The difference from a year earlier is within the sampling error, so the catch may "
            "have risen or fallen."
        ),
        "unknown": _("Too little was sampled to tell whether the catch has changed."),
    }[catch["verdict"]]


def mesh_summary(figures: ReservoirFiguresJson) -> str:
    """One sentence on the nets below the legal minimum, or nothing if no net is recorded."""
    meshes = figures.get("meshes")
    if not meshes or not (sources := _mesh_sources(meshes)):
        return ""
    if meshes["min_mesh_mm"] is None:
        return _("No legal minimum mesh is recorded for this reservoir, so none is compared.")
    source, mix = next(iter(sources.items()))
    sentence = {
        "interviews": _(
            "Of the net pieces on interviewed trips, %(share)s have a mesh below the legal "
            "minimum of %(mesh)g mm."
        ),
        "frame": _(
            "Of the net pieces in the latest mesh counts, %(share)s have a mesh below the legal "
            "minimum of %(mesh)g mm."
        ),
    }[source]
    share = percent("", "share_below_minimum").text(mix)
    return sentence % {"share": share, "mesh": meshes["min_mesh_mm"]}


def _signed(change: QuantityJson) -> str:
    def text(figure: float) -> str:
        # A limit just beyond zero decides the verdict, so it must not read as zero.
        return f"{figure:+,.{0 if abs(figure) >= 1 or not figure else 1}f}%"

    value, lower, upper = change["value"], change["lower"], change["upper"]
    if value is None:
        return UNKNOWN
    if lower is None or upper is None:
        return text(value)
    parts = {"value": text(value), "lower": text(lower), "upper": text(upper)}
    return _("%(value)s (%(lower)s to %(upper)s)") % parts


def _change(figures: ReservoirFiguresJson) -> FigureTable:
    change = figures["change"]
    months = [Month.parse(month) for month in change["months"]]
    verdicts = {
        "higher": _("Higher"),
        "lower": _("Lower"),
        "within_error": _("Within sampling error"),
        "unknown": _("Cannot tell"),
    }
    rows = [
        {
            **one,
            "name": label,
            "verdict": verdicts[one["verdict"]],
            "behind": {"from": str(months[0] - 12), "to": str(months[-1])},
        }
        for key, label in figure_labels().items()
        if (one := change["figures"].get(key))
    ]
    columns = [
        words(_("Figure"), "name"),
        words(_("Finding"), "verdict"),
        quantity(_("A year earlier"), "before"),
        quantity(_("This period"), "now"),
        quantity(_("Change, %"), "percent", _signed),
    ]
    note = _("Compares %(now)s with %(before)s.") % {
        "now": in_words(describe_months(months)),
        "before": in_words(describe_months(month - 12 for month in months)),
    }
    return figure_table(_("Change from last year, with 95% limits"), columns, rows, note=note)


def _gears(figures: ReservoirFiguresJson) -> FigureTable:
    rows = [
        {
            **one,
            "name": _("not recorded") if one["gear"] == NO_GEAR else one["gear"],
            "behind": {"gear": one["gear"]},
        }
        for one in figures["gears"]
    ]
    whole = {**figures["total"], "name": _("All gears")}
    return parts_table(
        _("By gear, with 95% limits"), _("Gear"), rows if len(rows) > 1 else [], whole
    )


def _fleet(figures: ReservoirFiguresJson) -> FigureTable:
    counts = {
        "registered_craft": _("Registered craft"),
        "active_craft": _("Active craft"),
        "active_fishers": _("Active fishers"),
    }
    rows: list[Row] = [
        {**one, "date": date.fromisoformat(one["date"]), "behind": {"site": one["site"]}}
        for one in figures["fleet"]
    ]
    if several := len(rows) > 1:
        values = {key: [row[key] for row in rows] for key in counts}
        sums = {key: None if None in column else sum(column) for key, column in values.items()}
        rows.append({"site": _("All sites"), "date": "", **sums})
    columns = [
        words(_("Site"), "site"),
        words(_("Surveyed on"), "date"),
        *(number(label, key) for key, label in counts.items()),
    ]
    title = _("The fleet at the latest frame surveys")
    return figure_table(title, columns, rows, ends_with_total=several)


def _mesh_sources(meshes: MeshesJson) -> dict[str, MeshMixJson]:
    """The interviews and the frame surveys, where they recorded any net."""
    sources = {"interviews": meshes["interviews"], "frame": meshes["frame"]}
    return {name: mix for name, mix in sources.items() if mix["pieces"]}


def _meshes(figures: ReservoirFiguresJson) -> FigureTable:
    meshes, least_mm = figures["meshes"], figures["meshes"]["min_mesh_mm"]
    labels = {
        "interviews": (_("Pieces on trips"), _("Share on trips")),
        "frame": (_("Pieces in counts"), _("Share in counts")),
    }
    sources = _mesh_sources(meshes)
    nets: dict[tuple[str, float], Row] = {
        (name, net["mesh_mm"]): net for name, mix in sources.items() for net in mix["by_mesh"]
    }
    rows = [
        {
            "mesh_mm": mesh_mm,
            "legal": _("below") if is_finer(mesh_mm, least_mm) else _("meets it"),
            "behind": {"mesh": repr(mesh_mm)} if ("interviews", mesh_mm) in nets else None,
            **{
                f"{name} {key}": nets.get((name, mesh_mm), {}).get(key, 0)
                for name in sources
                for key in ("pieces", "share")
            },
        }
        for mesh_mm in sorted({mesh_mm for _source, mesh_mm in nets})
    ]
    columns = [number(_("Mesh, mm"), "mesh_mm", "g")._replace(holds_words=True)]
    columns += [words(_("Legal minimum"), "legal")] * bool(least_mm)
    for name in sources:
        pieces, share = labels[name]
        columns += [number(pieces, f"{name} pieces"), percent(share, f"{name} share")]
    on_trips, dates = meshes["interviews"], meshes["frame"]["dates"]
    notes = [
        _("Trips with nets recorded: %(trips)s.") % on_trips if on_trips["trips"] else "",
        _("Trips left out for a doubtful net: %(trips_left_out)s.") % on_trips
        if on_trips["trips_left_out"]
        else "",
        _("Dates of the mesh counts: %(dates)s.") % {"dates": ", ".join(dates)} if dates else "",
    ]
    return figure_table(_("Meshes in use"), columns, rows, note=" ".join(filter(None, notes)))


def _lengths(figures: ReservoirFiguresJson) -> FigureTable:
    rows = [
        {**one, "behind": {"species": one["species"], "length": "any"}}
        for one in figures["lengths"]
    ]
    columns = [
        words(_("Species"), "scientific_name"),
        number(_("Fish measured"), "fish"),
        number(_("Shortest, cm"), "shortest_cm", "g"),
        number(_("Median, cm"), "median_cm", "g"),
        number(_("Longest, cm"), "longest_cm", "g"),
    ]
    if any(row["immature_share"] is not None for row in rows):
        columns.append(percent(_("Below the length at maturity"), "immature_share"))
    if any(row["left_out"] for row in rows):
        columns.append(number(_("Fish left out"), "left_out"))
    note = _("These are the fish as measured. They are not raised to the whole catch.")
    return figure_table(_("Lengths by species"), columns, rows, note=note)


def _length_classes(figures: ReservoirFiguresJson) -> FigureTable:
    first = figures["lengths"][0]
    rows = [
        {
            **one,
            "share": one["fish"] / first["fish"],
            "behind": {"species": first["species"], "length": str(one["from_cm"])},
        }
        for one in first["classes"]
    ]
    columns = [
        number(_("Class from, cm"), "from_cm")._replace(holds_words=True),
        number(_("Fish measured"), "fish"),
        percent(_("Share"), "share"),
    ]
    return figure_table(_("Lengths of %(scientific_name)s in 1 cm classes") % first, columns, rows)


def _water(figures: ReservoirFiguresJson) -> FigureTable:
    rows: Sequence[Row] = figures["water"]
    means = {
        "level_m": number(_("Mean level, m"), "level_m", ",.2f"),
        "area_ha": number(_("Mean area, ha"), "area_ha", ",.0f"),
    }
    columns = [
        words(_("Month"), "month"),
        *(column for key, column in means.items() if any(row[key] is not None for row in rows)),
        number(_("Readings"), "readings"),
    ]
    return figure_table(_("Water by month"), columns, rows)
