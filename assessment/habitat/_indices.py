"""The indices of Pet (1995, ch. 2), with his categories."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import rel_entr

from assessment._arrays import Floats


def jacobs_electivity(used: ArrayLike, available: ArrayLike) -> Floats:
    """Jacobs' index of preference for a habitat, D = (r − p)/(r + p − 2rp).

    Checked against the odds ratio Q, for which D = (Q − 1)/(Q + 1).

    Args:
        used: The habitat's share r of the fish, from 0 to 1.
        available: Its share p of all the habitat on offer, above 0 and below 1.

    Returns:
        D for each pair of shares, from −1 (never used) to 1 (nothing else used).
    """
    r, p = np.asarray(used, dtype=float), np.asarray(available, dtype=float)
    if not (((r >= 0) & (r <= 1)).all() and ((p > 0) & (p < 1)).all()):
        raise ValueError("used must be from 0 to 1, and available between 0 and 1.")
    return (r - p) / (r + p - 2 * r * p)


def schoener_overlap(first: ArrayLike, second: ArrayLike) -> Floats:
    """Schoener's index of overlap between two groups of fish, S = 1 − ½·Σ|p₁ − p₂|.

    Args:
        first: One group's amount in each habitat, along the last axis. Any unit will do, since
            the amounts are turned into the shares p₁.
        second: The other group's amounts, for the same habitats in the same order.

    Returns:
        S, from 0 (never together) to 1 (spread alike).
    """
    one, other = _amounts(first), _amounts(second)
    if one.shape != other.shape:
        raise ValueError("Both need an amount for each of the same habitats.")
    apart = one / one.sum(axis=-1, keepdims=True) - other / other.sum(axis=-1, keepdims=True)
    return np.asarray(1 - np.abs(apart).sum(axis=-1) / 2)


def g_statistic(observed: ArrayLike, expected: ArrayLike) -> Floats:
    """The likelihood-ratio statistic of goodness of fit, G = 2·Σ O·ln(O/E).

    It follows χ² only for fish that were counted and caught independently, which fish in one net
    are not. Checked against SciPy's ``power_divergence``.

    Args:
        observed: The number of fish O in each habitat, along the last axis.
        expected: Amounts in the proportions that are expected, in the same order. They are scaled
            to the observed total to give E.

    Returns:
        G, which is 0 if the fish are spread exactly as expected.
    """
    seen, due = _amounts(observed), _amounts(expected)
    due = due * seen.sum(axis=-1, keepdims=True) / due.sum(axis=-1, keepdims=True)
    return np.asarray(np.maximum(2 * rel_entr(seen, due).sum(axis=-1), 0))


def electivity_rating(electivity: float) -> str:
    """Pet's category for an ``electivity`` from −1 to 1.

    Returns:
        ``"strongly_avoided"``, ``"avoided"``, ``"neutral"``, ``"preferred"`` or
        ``"strongly_preferred"``. The category changes at ±0.1 and ±0.5.
    """
    steps = ((0.5, "strongly_preferred"), (0.1, "preferred"), (-0.1, "neutral"), (-0.5, "avoided"))
    return next((name for least, name in steps if electivity >= least), "strongly_avoided")


def overlap_rating(overlap: float) -> str:
    """Pet's category for an ``overlap`` from 0 to 1.

    Returns:
        ``"low"`` up to 0.33, ``"high"`` from 0.67, and ``"intermediate"`` between them.
    """
    return "low" if overlap <= 0.33 else "intermediate" if overlap < 0.67 else "high"


def _amounts(values: ArrayLike) -> Floats:
    amounts = np.atleast_1d(np.asarray(values, dtype=float))
    if not ((np.isfinite(amounts) & (amounts >= 0)).all() and amounts.any(axis=-1).all()):
        raise ValueError("Amounts must be numbers from 0 up, and not all 0.")
    return amounts
