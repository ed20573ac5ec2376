"""Charts of meshes, lengths and water."""

from __future__ import annotations

import math
from functools import partial
from typing import TYPE_CHECKING, Any

from django.utils.translation import gettext as _

from assessment.scenario import is_finer
from cedrs.common.drawing import DARK, MID
from cedrs.reports.charts.parts import (
    HALF_WIDTH,
    HATCHED,
    DescribedChart,
    month_axes,
    value_axis,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_Json = dict[str, Any]


def meshes_chart(meshes: _Json) -> DescribedChart | None:
    nets = meshes["interviews"]["by_mesh"] or meshes["frame"]["by_mesh"]
    if not nets:
        return None
    sentences = [
        _("Net pieces on the interviewed trips, by mesh.")
        if meshes["interviews"]["by_mesh"]
        else _("Net pieces in the latest mesh counts, by mesh.")
    ]
    if least_mm := meshes["min_mesh_mm"]:
        sentences.append(_("The dashed line is the legal minimum. Hatched bars are below it."))
    commonest = max(nets, key=lambda net: net["pieces"])
    description = _(
        "Meshes from %(finest)g to %(widest)g mm, of which %(commonest)g mm is the commonest. The "
        "table of meshes gives every figure."
    ) % {
        "finest": nets[0]["mesh_mm"],
        "widest": nets[-1]["mesh_mm"],
        "commonest": commonest["mesh_mm"],
    }
    draw = partial(_draw_meshes, nets=nets, least_mm=least_mm)
    return DescribedChart(" ".join(sentences), draw, HALF_WIDTH, description)


def _draw_meshes(axes: Axes, *, nets: list[_Json], least_mm: float | None) -> None:
    below = sum(is_finer(net["mesh_mm"], least_mm) for net in nets)
    shares = [100 * net["share"] for net in nets]
    axes.bar(range(below), shares[:below], 0.7, **HATCHED)
    axes.bar(range(below, len(nets)), shares[below:], 0.7, color=MID)
    if least_mm:
        axes.axvline(below - 0.5, color=DARK, linestyle="--", linewidth=1)
    ticks = range(0, len(nets), math.ceil(len(nets) / 8))
    axes.set_xticks(ticks, [f"{nets[tick]['mesh_mm']:g}" for tick in ticks])
    axes.set(xlabel=_("Stretched mesh, mm"), xlim=(-1, len(nets)))
    value_axis(axes, _("Share of the pieces, %"))


def lengths_chart(species: _Json) -> DescribedChart | None:
    if not species["fish"]:
        return None
    caption = _("Measured fish of %(scientific_name)s.") % species
    if species["maturity_cm"]:
        caption += " " + _("The dashed line is the length at maturity.")
    description = _(
        "Lengths of %(scientific_name)s, from %(shortest_cm)g to %(longest_cm)g cm with a median "
        "of %(median_cm)g cm. The table of classes gives every figure."
    )
    draw = partial(_draw_lengths, species=species)
    return DescribedChart(caption, draw, HALF_WIDTH, description % species)


def _draw_lengths(axes: Axes, *, species: _Json) -> None:
    starts_cm, fish = ([one[key] for one in species["classes"]] for key in ("from_cm", "fish"))
    axes.bar(starts_cm, fish, 0.9, align="edge", color=MID)
    if species["maturity_cm"]:
        axes.axvline(species["maturity_cm"], color=DARK, linestyle="--", linewidth=1)
    axes.set(xlabel=_("Total length, cm"))
    axes.locator_params(integer=True)
    value_axis(axes, _("Fish measured"))


def water_chart(figures: _Json) -> DescribedChart | None:
    for key, label, caption in [
        ("level_m", _("Level, m"), _("Mean water level by month.")),
        ("area_ha", _("Area, ha"), _("Mean water area by month.")),
    ]:
        if read := {one["month"]: one[key] for one in figures["water"] if one[key] is not None}:
            description = _(
                "%(label)s by month: lowest in %(low)s and highest in %(high)s. The table of water "
                "gives every figure."
            ) % {
                "label": label,
                "low": min(read, key=read.__getitem__),
                "high": max(read, key=read.__getitem__),
            }
            series = {one["month"]: read.get(one["month"], math.nan) for one in figures["months"]}
            draw = partial(_draw_water, series=series, label=label, from_zero=key == "area_ha")
            return DescribedChart(caption, draw, HALF_WIDTH, description)
    return None


def _draw_water(axes: Axes, *, series: dict[str, float], label: str, from_zero: bool) -> None:
    axes.plot(list(series.values()), "o-", color=DARK, linewidth=1, markersize=3.5)
    axes.set_ylim(bottom=0 if from_zero else None)
    month_axes(axes, list(series), label)
