"""Froese's three indicators of the sizes in a catch."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TypedDict

import numpy as np

from assessment.lengths import LengthFrequency
from assessment.messages import phrase
from assessment.results import InsufficientDataError

_OPTIMUM_BAND = 0.1


class SizeSharesJson(TypedDict):
    mature: float | None
    optimum: float
    very_large: float
    lopt_cm: float


@dataclass(frozen=True, slots=True, kw_only=True)
class SizeShares:
    """Shares of the catch by number, from 0 to 1. They overlap, so they need not add up to 1."""

    mature: float | None
    optimum: float
    very_large: float
    lopt_cm: float

    def to_json(self) -> SizeSharesJson:
        return {
            "mature": self.mature,
            "optimum": self.optimum,
            "very_large": self.very_large,
            "lopt_cm": self.lopt_cm,
        }


def size_shares(
    lengths: LengthFrequency, *, linf_cm: float, m_over_k: float, maturity_cm: float | None = None
) -> SizeShares:
    """The shares above ``maturity_cm``, within 10% of Lopt, and beyond that (Froese 2004).

    Lopt = 3·L∞/(3 + M/K) is the length at which an unfished cohort is heaviest. Give lengths as
    caught, not corrected for selection. A class that a limit cuts is split in proportion. Gillnets
    let large fish escape, so few of them in the catch need not mean few in the water. Checked
    against a uniform distribution of lengths.

    Args:
        lengths: The fish by length class and sample.
        linf_cm: The asymptotic length L∞, in cm.
        m_over_k: Natural mortality over the growth coefficient, M/K.
        maturity_cm: The length at maturity in cm. Without it, the share of mature fish is ``None``.

    Returns:
        The three shares of the catch by number, and Lopt.

    Raises:
        InsufficientDataError: If there are no fish.
    """
    if not all(0 < value < math.inf for value in (linf_cm, m_over_k)):
        raise ValueError("linf_cm and m_over_k must be above 0.")
    if maturity_cm is not None and not maturity_cm > 0:
        raise ValueError("maturity_cm must be above 0.")
    shorter = np.append(0.0, np.cumsum(lengths.fish_per_class))
    if not shorter[-1]:
        raise InsufficientDataError(
            "no_lengths",
            phrase("No fish were measured."),
            remedy=phrase("Measure some each month."),
        )

    def above(length_cm: float) -> float:
        return 1 - float(np.interp(length_cm, lengths.edges_cm, shorter / shorter[-1]))

    lopt_cm = 3 * linf_cm / (3 + m_over_k)
    very_large = above((1 + _OPTIMUM_BAND) * lopt_cm)
    return SizeShares(
        mature=None if maturity_cm is None else above(maturity_cm),
        optimum=above((1 - _OPTIMUM_BAND) * lopt_cm) - very_large,
        very_large=very_large,
        lopt_cm=lopt_cm,
    )
