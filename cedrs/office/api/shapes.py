"""The JSON that only the office's API serves. Estimates and runs have shapes of their own.

This module loads numba, so import it under ``TYPE_CHECKING``.
"""

from __future__ import annotations

from typing import TypedDict

from cedrs.stocks.shapes import RunResultJson


class ReservoirJson(TypedDict):
    id: int
    name: str
    area_ha: float | None
    temperature_c: float | None
    min_mesh_mm: float | None
    simulated: bool
    district: str | None


class AssessmentJobJson(TypedDict):
    """``message`` is the step under way, or why the job failed. A job that is done has a result."""

    id: str
    url: str
    state: str
    progress: float
    message: str
    result: RunResultJson | None
    report_url: str | None
