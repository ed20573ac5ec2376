"""Which lengths of fish a gillnet catches. Meshes are stretched, in mm; lengths are in cm."""

from assessment.selectivity._catches import MeshCatches, MeshCatchesJson
from assessment.selectivity._curve import SHAPES, GillnetCurve, GillnetCurveJson, Shape
from assessment.selectivity._fleet import (
    FleetCurve,
    FleetCurveJson,
    correct_for_selection,
    fleet_curve,
)
from assessment.selectivity._girth import (
    Girth,
    GirthJson,
    SechinCurve,
    SechinCurveJson,
    rapid_curve,
)
from assessment.selectivity._holt import HoltFit, HoltFitJson, HoltPair, HoltPairJson, fit_holt
from assessment.selectivity._nile_tilapia import nile_tilapia_mesh_mm, nile_tilapia_optimum_cm
from assessment.selectivity._select import (
    SelectFit,
    SelectFitJson,
    best_select,
    compare_select,
    fit_select,
)

__all__ = [
    "SHAPES",
    "FleetCurve",
    "FleetCurveJson",
    "GillnetCurve",
    "GillnetCurveJson",
    "Girth",
    "GirthJson",
    "HoltFit",
    "HoltFitJson",
    "HoltPair",
    "HoltPairJson",
    "MeshCatches",
    "MeshCatchesJson",
    "SechinCurve",
    "SechinCurveJson",
    "SelectFit",
    "SelectFitJson",
    "Shape",
    "best_select",
    "compare_select",
    "correct_for_selection",
    "fit_holt",
    "fit_select",
    "fleet_curve",
    "nile_tilapia_mesh_mm",
    "nile_tilapia_optimum_cm",
    "rapid_curve",
]
