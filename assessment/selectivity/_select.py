"""SELECT: selection curves from how each length class is shared among the meshes."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, TypedDict

import numpy as np
from numpy.typing import NDArray
from scipy.special import xlogy

from assessment._select_likelihood import (
    WIDEST_CV,
    factor_and_spread,
    fit_multinomial,
    no_pattern,
    positive_quantity,
)
from assessment.results import InsufficientDataError, Quantity, QuantityJson
from assessment.selectivity._catches import MeshCatches, MeshCatchesJson, _fished, _no_overlap
from assessment.selectivity._curve import SHAPES, GillnetCurve, GillnetCurveJson, Shape

if TYPE_CHECKING:
    import pandas as pd

_FEWEST_SHARED_CLASSES = 3
_LARGEST_RELATIVE_SE = 0.5


class SelectFitJson(TypedDict):
    curve: GillnetCurveJson
    factor: QuantityJson
    spread: QuantityJson
    catches: MeshCatchesJson
    deviance: float
    df: int
    dispersion: float
    expected: list[list[float]]
    residuals: list[list[float]]


@dataclass(frozen=True, eq=False, kw_only=True)
class SelectFit:
    """A curve, its two parameters with 95% limits, and how well it fits.

    ``catches`` holds the classes and meshes that took part; ``expected`` and ``residuals`` (signed
    roots of the deviance) have the shape of its counts. The limits are widened by the root of
    ``dispersion``. They do not cover a wrong shape or wrong effort.
    """

    curve: GillnetCurve
    factor: Quantity
    spread: Quantity
    deviance: float
    df: int
    dispersion: float
    catches: MeshCatches
    expected: NDArray[np.float64]
    residuals: NDArray[np.float64]

    def to_frame(self) -> pd.DataFrame:
        """A row for each pair of length class and mesh, with the fish seen and expected."""
        return self.catches.to_frame().assign(
            expected=self.expected.ravel(), residual=self.residuals.ravel()
        )

    def to_json(self) -> SelectFitJson:
        return {
            "curve": self.curve.to_json(),
            "factor": self.factor.to_json(),
            "spread": self.spread.to_json(),
            "catches": self.catches.to_json(),
            "deviance": self.deviance,
            "df": self.df,
            "dispersion": self.dispersion,
            "expected": self.expected.tolist(),
            "residuals": self.residuals.tolist(),
        }


def fit_select(catches: MeshCatches, shape: Shape = "proportional_spread") -> SelectFit:
    """Fit one curve to all meshes by maximum likelihood (Millar and Holst 1997).

    A fish of length L, once caught, is in mesh j with chance effortⱼ·Pⱼ(L) / Σ effort·P(L), so the
    stock's own lengths drop out. All meshes are taken to be equally good at their optimum. Checked
    against TropFishR 1.6.5 on Holt's sockeye, and for coverage by simulation.

    Args:
        catches: The fish by length class and mesh.
        shape: One of ``SHAPES``, which ``GillnetCurve`` describes.

    Returns:
        The curve, its factor and spread with 95% limits, and the residuals.

    Raises:
        InsufficientDataError: If under two meshes caught fish, under 3 classes were caught by more
            than one, or larger meshes did not clearly catch larger fish.
    """
    if shape not in SHAPES:
        raise ValueError(f"shape must be one of {', '.join(SHAPES)}.")
    table, effort = _fished(catches)
    counts = table.counts
    if ((counts > 0).sum(axis=1) > 1).sum() < _FEWEST_SHARED_CLASSES:
        raise _no_overlap()
    beta, covariance, log_shares = fit_multinomial(counts, _terms(table, shape), np.log(effort))
    factor, spread, log_gradients = factor_and_spread(beta, shape)
    curve = GillnetCurve(factor, spread, shape)
    smallest_cm, largest_cm = curve.optimum_cm(table.meshes_mm[[0, -1]])
    if smallest_cm > table.mid_lengths_cm[-1] or largest_cm < table.mid_lengths_cm[0]:
        raise no_pattern()
    if curve.spread > WIDEST_CV * (smallest_cm if shape == "fixed_spread" else 1):
        raise no_pattern()

    log_expected = log_shares + np.log(counts.sum(axis=1, keepdims=True))
    expected = np.exp(log_expected)
    deviances = np.maximum(
        2 * (xlogy(counts, counts) - counts * log_expected - counts + expected), 0
    )
    # Cells in which no fish is expected or found add df but no deviance, and would hide scatter.
    telling = (expected >= 1) | (counts > 0)
    telling_df = int(telling.sum()) - len(counts) - 2
    dispersion = max(float(deviances.sum()) / telling_df, 1.0)
    log_ses = np.sqrt(dispersion * np.diag(log_gradients @ covariance @ log_gradients.T))
    if log_ses.max() > _LARGEST_RELATIVE_SE:
        raise no_pattern()
    return SelectFit(
        curve=curve,
        factor=positive_quantity(curve.factor, log_ses[0], telling_df),
        spread=positive_quantity(curve.spread, log_ses[1], telling_df),
        deviance=float(deviances.sum()),
        df=counts.size - len(counts) - 2,
        dispersion=dispersion,
        catches=table,
        expected=expected,
        residuals=np.sign(counts - expected) * np.sqrt(deviances),
    )


def compare_select(catches: MeshCatches) -> tuple[SelectFit, ...]:
    """The fit of every shape that the data support, the lowest deviance first.

    All shapes have two parameters, so this is also their order by AIC.

    Args:
        catches: The fish by length class and mesh.

    Raises:
        InsufficientDataError: If ``fit_select`` refuses every shape.
    """
    fits, refusals = [], []
    for shape in SHAPES:
        try:
            fits.append(fit_select(catches, shape))
        except InsufficientDataError as refusal:
            refusals.append(refusal)
    if not fits:
        raise refusals[0]
    return tuple(sorted(fits, key=lambda fit: fit.deviance))


def best_select(catches: MeshCatches) -> SelectFit:
    """The fit of the shape with the lowest deviance.

    Args:
        catches: The fish by length class and mesh.

    Raises:
        InsufficientDataError: If ``fit_select`` refuses every shape.
    """
    return compare_select(catches)[0]


def _terms(table: MeshCatches, shape: Shape) -> NDArray[np.float64]:
    """Two terms per cell in which ln P is linear, so that the likelihood has a single peak."""
    lengths, meshes = np.meshgrid(table.mid_lengths_cm, table.meshes_mm, indexing="ij")
    if shape == "fixed_spread":
        return np.stack([lengths * meshes, -(meshes**2) / 2], axis=-1)
    x = np.log(lengths / meshes) if shape == "lognormal" else lengths / meshes
    return np.stack([x, -(x**2) / 2], axis=-1)
