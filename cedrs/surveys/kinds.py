"""The kinds of survey record by their field of ``Batch``, and the fields that identify one."""

from __future__ import annotations

from cedrs.surveys.models import (
    Catch,
    FrameNet,
    FrameSurvey,
    LandingDay,
    Length,
    LengthSample,
    Net,
    Record,
    Trip,
)

DAY, MESH, REFERENCE = ("site_id", "date"), ("site_id", "date", "mesh_mm"), ("reference",)
PARTS: dict[str, type[Record]] = {"nets": Net, "catches": Catch, "lengths": Length}
KINDS: dict[str, type[Record]] = {
    "frames": FrameSurvey,
    "frame_nets": FrameNet,
    "landing_days": LandingDay,
    "trips": Trip,
    **PARTS,
    "length_samples": LengthSample,
}
