"""The mesh that goes with a length of Nile tilapia in Sri Lankan reservoirs."""

from __future__ import annotations

_CM_PER_MESH_MM = 0.2452
_INTERCEPT_CM = -0.326


def nile_tilapia_optimum_cm(mesh_mm: float) -> float:
    """The total length best caught: 2.452 × stretched mesh (cm) − 0.326.

    From Bandara et al. (2020), who apply it to meshes of 69 to 114 mm.

    Args:
        mesh_mm: The stretched mesh, in mm.

    Returns:
        The length in cm.
    """
    length_cm = _CM_PER_MESH_MM * mesh_mm + _INTERCEPT_CM
    if not length_cm > 0:
        raise ValueError("mesh_mm is too small to hold a fish.")
    return length_cm


def nile_tilapia_mesh_mm(optimum_cm: float) -> float:
    """The stretched mesh that best catches a total length. Checked against Bandara's Table 3.

    Args:
        optimum_cm: The total length, in cm.

    Returns:
        The mesh in mm.
    """
    if not optimum_cm > 0:
        raise ValueError("optimum_cm must be above 0.")
    return (optimum_cm - _INTERCEPT_CM) / _CM_PER_MESH_MM
