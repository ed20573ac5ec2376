"""The chart of the fleet's nets by mesh."""

from __future__ import annotations

import math
from functools import partial
from typing import TYPE_CHECKING

from django.utils.translation import gettext as _

from assessment.scenario import is_finer
from cedrs.common.drawing import DARK, MID
from cedrs.reports.charts.parts import (
    HALF_WIDTH,
    HATCHED,
    DescribedChart,
    value_axis,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from cedrs.estimates.shapes import MeshesJson, MeshShareJson


def meshes_chart(meshes: MeshesJson) -> DescribedChart | None:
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


def _draw_meshes(axes: Axes, *, nets: list[MeshShareJson], least_mm: float | None) -> None:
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
