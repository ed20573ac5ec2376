"""The spawning potential ratio."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from assessment._arrays import Floats
from assessment._at_length import mature_share, natural_death_share

_GROUPS = np.linspace(-3, 3, 15)
# Edges of age steps, as K × age.
_STEPS = np.append(np.linspace(0, 2, 161), np.geomspace(2.1, 60, 30))


def spawning_potential_ratio(
    *,
    linf_cm: float,
    m_over_k: float,
    f_over_k: float,
    selection: Callable[[Floats], Floats],
    maturity_cm: float,
    linf_cv: float = 0.1,
    weight_b: float = 3.0,
    m_exponent: float = 0.0,
) -> float:
    """Mature biomass per recruit with fishing, over the same without, at equilibrium.

    A fish of length L dies at M + F·selection(L) and weighs in proportion to L^b. Checked against
    Beverton and Holt's closed form for knife-edge selection.

    Args:
        linf_cm: The asymptotic length L∞, in cm.
        m_over_k: Natural mortality at the length at maturity, over K.
        f_over_k: Fishing mortality of a fully selected fish, over K.
        selection: Takes lengths in cm, and gives the share of F that a fish of each suffers.
        maturity_cm: The length at which half the fish are mature. At 1.15 times that, 95% are.
        linf_cv: The coefficient of variation of L∞ between fish.
        weight_b: The exponent b of the length–weight relation.
        m_exponent: M falls with length to this power. At 0, it is the same at every length.

    Returns:
        A share from 0 to 1.
    """
    widths, ages = np.diff(_STEPS), (_STEPS[1:] + _STEPS[:-1]) / 2
    lengths_cm = linf_cm * np.maximum(1 + linf_cv * _GROUPS[:, None], 0.05) * -np.expm1(-ages)
    mature = mature_share(lengths_cm / maturity_cm)
    spawning = np.exp(-0.5 * _GROUPS[:, None] ** 2) * mature * lengths_cm**weight_b

    def biomass(rates: Floats) -> float:
        deaths = rates * widths
        alive = np.exp(deaths - np.cumsum(deaths, axis=1)) * -np.expm1(-deaths) / rates
        return float((alive * spawning).sum())

    natural = m_over_k * natural_death_share(lengths_cm / maturity_cm, m_exponent)
    fishing = f_over_k * np.asarray(selection(lengths_cm.ravel())).reshape(lengths_cm.shape)
    tiny = np.finfo(float).tiny
    return (biomass(natural + fishing) + tiny) / (biomass(natural) + tiny)
