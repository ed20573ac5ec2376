"""The length at which half the fish are mature."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import expit, ndtri

from assessment.lengths._rows import _complete_rows
from assessment.messages import phrase
from assessment.results import InsufficientDataError, Quantity, QuantityJson

_FEWEST_OF_EACH = 5
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
_Z_95 = float(ndtri(0.975))


class MaturityJson(TypedDict):
    l50_cm: QuantityJson
    l95_cm: float
    slope_per_cm: float
    fish: float


@dataclass(frozen=True, slots=True, kw_only=True)
class Maturity:
    """The share mature, 1 / (1 + e^(−slope·(L − L50))), and the number of fish behind it."""

    l50_cm: Quantity
    l95_cm: float
    slope_per_cm: float
    fish: float

    def share_mature(self, length_cm: ArrayLike) -> NDArray[np.float64]:
        """The share of the fish, from 0 to 1, that is mature at each ``length_cm``."""
        assert self.l50_cm.value is not None
        return expit(self.slope_per_cm * (np.asarray(length_cm, dtype=float) - self.l50_cm.value))

    def to_json(self) -> MaturityJson:
        return {
            "l50_cm": self.l50_cm.to_json(),
            "l95_cm": self.l95_cm,
            "slope_per_cm": self.slope_per_cm,
            "fish": self.fish,
        }


def length_at_maturity(
    lengths_cm: ArrayLike, mature: ArrayLike, counts: ArrayLike | None = None
) -> Maturity:
    """Fit a logistic curve to mature (true) and immature (false) fish by maximum likelihood.

    The 95% limits of L50 are Fieller's, which widen on the side that has few fish. Checked against
    the closed form for two lengths, and for coverage by simulation.

    Args:
        lengths_cm: The total length of the fish in each row, in cm.
        mature: Whether they are mature. Rows with ``None`` or NaN are left out.
        counts: The number of fish that each row stands for. Without it, each stands for one.

    Returns:
        The curve, with the lengths at which half and 95% of the fish are mature.

    Raises:
        InsufficientDataError: With under 5 mature or 5 immature fish, if the two do not overlap in
            length, if maturity does not clearly rise with length, or if L50 lies outside the
            lengths examined.
    """
    lengths, ripe, fish = _complete_rows(lengths_cm, mature, counts)
    if not np.isin(ripe, (0, 1)).all():
        raise ValueError("mature must be true or false for each fish.")
    if min(fish @ ripe, fish @ (1 - ripe)) < _FEWEST_OF_EACH:
        raise InsufficientDataError(
            "one_sided_maturity",
            phrase(
                "Length at maturity needs at least %(fewest)s mature and %(fewest)s immature fish.",
                fewest=_FEWEST_OF_EACH,
            ),
            remedy=phrase("Examine both small and large fish."),
        )
    adults, young = lengths[ripe == 1], lengths[ripe == 0]
    if adults.max() <= young.min():
        raise _no_rise()
    if young.max() <= adults.min():
        raise InsufficientDataError(
            "separated_maturity",
            phrase("Mature and immature fish do not overlap in length, so no curve can be fitted."),
            remedy=phrase(
                "Examine more fish of about %(length)s cm.",
                length=f"{(young.max() + adults.min()) / 2:.0f}",
            ),
        )

    centre_cm, span_cm = np.average(lengths, weights=fish), np.ptp(lengths)
    (a, b), information = _logistic((lengths - centre_cm) / span_cm, ripe, fish)
    (var_a, cov), (_, var_b) = np.linalg.pinv(information)
    if b <= 0 or np.linalg.matrix_rank(information) < 2 or b**2 <= _Z_95**2 * var_b:
        raise _no_rise()
    half = -a / b
    l50_cm = centre_cm + span_cm * half
    if not lengths.min() <= l50_cm <= lengths.max():
        raise InsufficientDataError(
            "one_sided_maturity",
            phrase("The length at which half are mature lies outside the sizes examined."),
            remedy=phrase("Examine smaller fish.") if half < 0 else phrase("Examine larger fish."),
        )
    se_cm = span_cm * math.sqrt(var_a + 2 * half * cov + half**2 * var_b) / b
    # Fieller: the lengths x at which a + b·x is within 1.96 standard errors of zero.
    quadratic = np.array([b**2, 2 * a * b, a**2]) - _Z_95**2 * np.array([var_b, 2 * cov, var_a])
    lower_cm, upper_cm = centre_cm + span_cm * np.sort(np.roots(quadratic).real)
    return Maturity(
        l50_cm=Quantity(l50_cm, se_cm, max(lower_cm, 0.0), upper_cm),
        l95_cm=float(l50_cm + math.log(19) * span_cm / b),
        slope_per_cm=float(b / span_cm),
        fish=float(fish.sum()),
    )


def maturity_by_stage(mature_from_stage: int) -> dict[str, bool]:
    """Whether a fish is mature, by its stage in lower case: a number, a numeral or a word.

    The stages run from 1 to 9, and those from ``mature_from_stage`` upward are mature.
    """
    by_number = {str(number): number >= mature_from_stage for number in range(1, len(_ROMAN) + 1)}
    by_numeral = dict(zip(_ROMAN, by_number.values(), strict=True))
    return by_number | by_numeral | {"mature": True, "immature": False}


def _logistic(
    x: NDArray[np.float64], successes: NDArray[np.float64], fish: NDArray[np.float64]
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Intercept and slope, and their information matrix."""
    design, shares = np.column_stack([np.ones_like(x), x]), fish / fish.sum()

    def loss(beta: NDArray[np.float64]) -> tuple[float, NDArray[np.float64]]:
        logits = design @ beta
        gradient = shares * (expit(logits) - successes) @ design
        return shares @ (np.logaddexp(0, logits) - successes * logits), gradient

    def hessian(beta: NDArray[np.float64]) -> NDArray[np.float64]:
        logits = design @ beta
        return design.T * (shares * expit(logits) * expit(-logits)) @ design

    options = {"gtol": 1e-9}
    # Slow to load, and the checks of every stored record need this package.
    from scipy.optimize import minimize

    beta = minimize(loss, [0, 0], jac=True, hess=hessian, method="trust-exact", options=options).x
    return beta, fish.sum() * hessian(beta)


def _no_rise() -> InsufficientDataError:
    return InsufficientDataError(
        "maturity_does_not_rise",
        phrase("The share of mature fish does not clearly rise with length."),
        remedy=phrase("Examine more fish of all sizes, in the spawning season."),
    )
