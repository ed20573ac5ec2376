"""The nets that frame surveys counted, the same for the pages, the assessment and the advice."""

from __future__ import annotations

from datetime import date

from assessment.catch.parts import WHOLE, Part
from assessment.months import Period
from cedrs.estimates.filters import at_sites
from cedrs.registry.models import Reservoir
from cedrs.surveys.models import FrameNet, FrameSurvey, State

__all__ = ["OLDEST_MESH_COUNT_MONTHS", "latest_mesh_counts"]

OLDEST_MESH_COUNT_MONTHS = 36


def latest_mesh_counts(
    reservoir: Reservoir, period: Period, part: Part = WHOLE
) -> list[tuple[date, float, int]]:
    """Date, mesh and pieces of each open site's last count, if it is not years old."""
    dates = Period(period.first - OLDEST_MESH_COUNT_MONTHS, period.last).dates
    place = at_sites(reservoir, part) | {"date__range": dates}
    frames = FrameSurvey.objects.filter(**place).exclude(state=State.ACCEPTED)
    set_aside = set(frames.values_list("site", "date"))
    nets = FrameNet.objects.filter(state=State.ACCEPTED, **place).exclude(
        site__closed_on__lt=period.first.first_day
    )
    rows = nets.order_by("date").values_list("site", "date", "mesh_mm", "pieces")
    usable = [row for row in rows if row[:2] not in set_aside]
    latest = {site: day for site, day, *_ in usable}
    return [(day, mesh_mm, pieces) for site, day, mesh_mm, pieces in usable if day == latest[site]]
