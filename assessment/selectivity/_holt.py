"""Holt's comparison of neighbouring meshes, as Pet extended it to many."""

from __future__ import annotations

import math
from dataclasses import dataclass
from statistics import linear_regression
from typing import TypedDict

import numpy as np

from assessment._select_likelihood import no_pattern
from assessment.selectivity._catches import MeshCatches, _fished, _no_overlap
from assessment.selectivity._curve import GillnetCurve, GillnetCurveJson

_FEWEST_CLASSES = 3


class HoltPairJson(TypedDict):
    meshes_mm: list[float]
    optima_cm: list[float]
    sd_cm: float
    intercept: float
    slope: float
    mid_lengths_cm: list[float]
    log_ratios: list[float]


@dataclass(frozen=True, slots=True, kw_only=True)
class HoltPair:
    """The line ln(C₂/C₁) = intercept + slope·L for two meshes, and the curves that it implies."""

    meshes_mm: tuple[float, float]
    optima_cm: tuple[float, float]
    sd_cm: float
    intercept: float
    slope: float
    mid_lengths_cm: tuple[float, ...]
    log_ratios: tuple[float, ...]

    def to_json(self) -> HoltPairJson:
        return {
            "meshes_mm": list(self.meshes_mm),
            "optima_cm": list(self.optima_cm),
            "sd_cm": self.sd_cm,
            "intercept": self.intercept,
            "slope": self.slope,
            "mid_lengths_cm": list(self.mid_lengths_cm),
            "log_ratios": list(self.log_ratios),
        }


class HoltFitJson(TypedDict):
    curve: GillnetCurveJson
    pairs: list[HoltPairJson]


@dataclass(frozen=True, slots=True)
class HoltFit:
    curve: GillnetCurve
    pairs: tuple[HoltPair, ...]

    def to_json(self) -> HoltFitJson:
        return {"curve": self.curve.to_json(), "pairs": [pair.to_json() for pair in self.pairs]}


def fit_holt(catches: MeshCatches, *, fewest_fish: float = 1) -> HoltFit:
    """A normal curve with a constant CV, from the catches per effort of neighbouring meshes.

    For each pair, ln(C₂/C₁) = a + b·L gives the sum of the optima, −2a/b, and the variance
    −2a(m₂ − m₁)/(b²(m₁ + m₂)). Lines through the origin over all pairs then give the factor and
    the CV (Pet 1995, ch. 4, whose equation 3 has the sign of the opposite ratio).

    Pairs with under 3 usable classes, or no rising line, are left out. Equal spread within a pair
    is an approximation, so prefer ``fit_select``. Checked against TropFishR 1.6.5 on Garrod's
    tilapia.

    Args:
        catches: The fish by length class and mesh.
        fewest_fish: A class is used when both meshes of a pair caught this many fish in it. Raise
            it to drop ragged tails.

    Returns:
        The curve, and the line of each pair of meshes.

    Raises:
        InsufficientDataError: If under two meshes caught fish, or every pair is left out.
    """
    table, effort = _fished(catches)
    enough = (table.counts >= fewest_fish) & (table.counts > 0)
    shared = enough[:, :-1] & enough[:, 1:]
    comparable = np.flatnonzero(shared.sum(axis=0) >= _FEWEST_CLASSES)
    if not comparable.size:
        raise _no_overlap()
    pairs = []
    for first in comparable:
        rows, both = shared[:, first], slice(first, first + 2)
        mids, rates = table.mid_lengths_cm[rows], table.counts[rows, both] / effort[both]
        log_ratios = np.log(rates[:, 1] / rates[:, 0])
        b, a = linear_regression(mids.tolist(), log_ratios.tolist())
        # The meshes catch equally at −a/b; far beyond any fish, the line is as good as flat.
        if not 0 < -a < 2 * b * table.mid_lengths_cm[-1]:
            continue
        small, large = table.meshes_mm[both].tolist()
        factor = -2 * a / (b * (small + large))
        pairs.append(
            HoltPair(
                meshes_mm=(small, large),
                optima_cm=(factor * small, factor * large),
                sd_cm=math.sqrt(factor * (large - small) / b),
                intercept=a,
                slope=b,
                mid_lengths_cm=tuple(mids.tolist()),
                log_ratios=tuple(log_ratios.tolist()),
            )
        )
    if not pairs:
        raise no_pattern()
    meshes, optima, sds = np.array(
        [(sum(pair.meshes_mm), sum(pair.optima_cm), 2 * pair.sd_cm) for pair in pairs]
    ).T
    factor, cv = meshes @ optima / (meshes @ meshes), optima @ sds / (optima @ optima)
    return HoltFit(GillnetCurve(float(factor), float(cv)), tuple(pairs))
