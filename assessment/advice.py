"""From results to a status, and the sentence that gives its reason."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from assessment.results import Notice, Quantity
from assessment.stock import Status, StockResult

__all__ = ["management_advice", "status_from_exploitation"]

_E_LIMIT = 0.5
_FULLY_EXPLOITED_E = (0.35, 0.65)
_WIDEST_TELLING_LIMITS = 0.5
_DOUBTS = {
    "given_linf_implausible": "the given L∞ does not fit the measured fish",
    "no_cohorts": "the samples do not show how fast the fish grow",
    "z_below_m": "total mortality came out below natural mortality",
    "growth_at_bound": "the growth fit ended at the edge of its search",
    "unstable_fit": "the fit often failed when the fish were resampled",
    "gillnet_bias": "gillnets let large fish through, which this method mistakes for fishing",
    "gear_unknown": "the gear is not known, and gillnets would make fishing look heavier",
}


def status_from_exploitation(e: Quantity, warnings: Sequence[Notice]) -> tuple[Status, str]:
    """Hold the limits of E against the rule that fishing should cause at most half of deaths."""
    if e.lower is None or e.upper is None:
        return Status.UNCERTAIN, "No verdict: the exploitation rate has no limits."
    limits = f"{e.lower:.0%} to {e.upper:.0%}"
    if e.value is None or e.upper - e.lower > _WIDEST_TELLING_LIMITS:
        finding = f"Fishing may cause anything from {limits} of deaths"
    else:
        finding = f"Fishing appears to cause {e.value:.0%} of deaths (95% limits {limits})"
    codes = {warning.code for warning in warnings}
    if doubt := next((text for code, text in _DOUBTS.items() if code in codes), None):
        return Status.UNCERTAIN, f"{finding}. No verdict is given, because {doubt}."
    if e.lower > _E_LIMIT:
        return Status.OVEREXPLOITED, f"{finding}, more than the half that a stock can usually bear."
    if e.upper < _E_LIMIT:
        return Status.HEALTHY, f"{finding}, less than the half that a stock can usually bear."
    if _FULLY_EXPLOITED_E[0] <= e.lower and e.upper <= _FULLY_EXPLOITED_E[1]:
        return Status.FULLY_EXPLOITED, f"{finding}, about the half that a stock can usually bear."
    return (
        Status.UNCERTAIN,
        f"{finding}. No verdict is given, because the limits lie on both sides of the half that "
        "a stock can usually bear.",
    )


def management_advice(stocks: Sequence[StockResult]) -> dict[str, Any]:
    """Sum up a reservoir's stocks. The classic chain is too weak a ground for a mesh rule."""
    statuses = [stock.status for stock in stocks]
    if overexploited := statuses.count(Status.OVEREXPLOITED):
        subject = "One stock is" if overexploited == 1 else f"{overexploited} stocks are"
        finding = f"{subject} fished too hard. Effort should not be allowed to grow."
    elif set(statuses) <= {Status.INSUFFICIENT_DATA}:
        finding = "No stock has enough length data to be assessed."
    elif set(statuses) <= {Status.HEALTHY, Status.FULLY_EXPLOITED}:
        finding = "No assessed stock shows signs of overfishing."
    else:
        finding = "The evidence does not settle whether the stocks are overfished."
    summary = f"{finding} These results alone are no ground for changing the minimum mesh."
    return {"min_mesh_mm": None, "summary": summary}
