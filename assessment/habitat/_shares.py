"""How fish are shared among places (zones, or times of day), with rounds as the sampling units."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import betaincinv, fdtrc, gammaln, ndtri, stdtrit

from assessment._arrays import Floats
from assessment.habitat._indices import g_statistic
from assessment.messages import phrase
from assessment.results import InsufficientDataError, Quantity

FEWEST_FISH = 40
FEWEST_ROUNDS = 3
ALPHA = 0.05

_FEWEST_EXPECTED = 5
_FEWEST_SHARED_ROUNDS = 5
_SHUFFLES = 999


@dataclass(frozen=True, eq=False)
class Shares:
    """The shares of the ``places`` that could be compared.

    ``observed`` and ``expected`` (with no preference) are plain counts by round and place.
    ``without_round`` holds the shares without each round, if every round can be spared.
    ``effective_fish`` is the number of unweighted fish that would tell as much.
    """

    places: NDArray[np.intp]
    shares: Floats
    without_round: Floats | None
    observed: Floats
    expected: Floats
    effective_fish: float

    @property
    def in_rounds(self) -> NDArray[np.bool_]:
        return np.asarray(self.observed.any(axis=1))


def fit_shares(counts: Floats, exposure: Floats) -> Shares:
    """Estimate each place's share of the fish.

    Both arguments are indexed by round, stratum and place. A stratum is a length class or a mesh.
    Within a round and stratum, fish fall to places in proportion to share × exposure. A fish weighs
    1 over its stratum's mean exposure, so equal fishing gives plain corrected catches.
    """
    places, counts, exposure = _comparable(counts, exposure)
    fished = exposure > 0
    weights = fished.sum(axis=(0, 2)) / np.maximum(exposure.sum(axis=(0, 2)), np.finfo(float).tiny)
    rounds, strata = np.nonzero(counts.any(axis=2))
    fish, offered = counts[rounds, strata], exposure[rounds, strata]
    offered = offered / offered.sum(axis=1, keepdims=True)
    totals, weights = fish.sum(axis=1), weights[strata]

    in_round = rounds == np.arange(len(counts))[:, None]
    expected = in_round @ (totals[:, None] * offered)
    spare = (expected > 0).sum(axis=0).min() > 1 and len(set(rounds)) >= FEWEST_ROUNDS
    kept = np.vstack([np.ones_like(totals), ~in_round] if spare else [np.ones_like(totals)])
    fits = _scale(kept * weights, fish, offered)
    effective = (weights @ totals) ** 2 / (weights**2 @ totals)
    return Shares(
        places, fits[0], fits[1:] if spare else None, in_round @ fish, expected, effective
    )


def share_limits(fit: Shares) -> list[Quantity]:
    """Clopper–Pearson limits at the number of fish that would give the jackknife's variance."""
    if fit.without_round is None:
        return [Quantity(share) for share in fit.shares]
    variances = np.diag(jackknife(fit.without_round[fit.in_rounds]))
    limits = []
    for share, variance, rounds in zip(
        fit.shares, variances, (fit.expected > 0).sum(axis=0), strict=True
    ):
        if variance < 1e-12 and not 1e-9 < share < 1 - 1e-9:
            # None or all of the fish show no scatter, so each round counts as one school.
            fish = float(rounds)
        else:
            fish = min(fit.effective_fish, share * (1 - share) / max(variance, 1e-12))
            fish *= (ndtri(1 - ALPHA / 2) / stdtrit(rounds - 1, 1 - ALPHA / 2)) ** 2
        here, elsewhere = share * fish, (1 - share) * fish
        lower = betaincinv(here, elsewhere + 1, ALPHA / 2) if here > 1e-9 else 0.0
        upper = betaincinv(here + 1, elsewhere, 1 - ALPHA / 2) if elsewhere > 1e-9 else 1.0
        limits.append(Quantity(share, math.sqrt(variance), lower, upper, rounds - 1))
    return limits


def g_test(fit: Shares) -> tuple[float, float | None]:
    """G for equal shares, and its P from shuffling the places' whole catches within each round.

    P is None if the rounds are too few for any result to be unusual.
    """
    observed, expected = fit.observed[fit.in_rounds], fit.expected[fit.in_rounds]
    g = float(g_statistic(observed.sum(axis=0), expected.sum(axis=0)))
    fished = expected > 0
    ln_orders = gammaln(fished.sum(axis=1) + 1).sum() - gammaln(len(fit.places) + 1)
    if len(observed) < FEWEST_ROUNDS or ln_orders < -math.log(ALPHA):
        return g, None
    # The seed is fixed so that the same records always give the same answer.
    draws = np.random.default_rng(0).random((_SHUFFLES, *fished.shape))
    order = np.argsort(np.where(fished, draws, 1), axis=2, kind="stable")
    slots = np.argsort(np.argsort(~fished, axis=1, kind="stable"), axis=1)
    rounds = np.arange(len(observed))[:, None]
    source = order[:, rounds, slots]
    shuffled = g_statistic(observed[rounds, source].sum(1), expected[rounds, source].sum(1))
    return g, float((shuffled >= g * (1 - 1e-9)).sum() + 1) / (_SHUFFLES + 1)


def heterogeneity_test(
    shares: Floats, without_round: Floats, fish: Floats, rounds: int
) -> tuple[float, float | None]:
    """G for two rows of ``shares`` being alike, with the second-order Rao–Scott correction.

    ``without_round`` holds their difference without each round. ``fish`` are their effective
    numbers, and ``rounds`` the fewer rounds that either was caught in.
    """
    pooled = fish @ shares / fish.sum()
    g = float(g_statistic(shares * fish[:, None], np.tile(pooled, (2, 1))).sum())
    if rounds < _FEWEST_SHARED_ROUNDS:
        return g, None
    if (used := pooled > 1e-9).sum() < 2:
        return g, 1.0
    effects = jackknife(without_round[:, used] / np.sqrt(pooled[used])) / (1 / fish).sum()
    df = most_df = float(used.sum() - 1)
    if np.trace(effects) > most_df:
        df = np.trace(effects) ** 2 / (effects**2).sum()
    return g, float(fdtrc(df, df * (rounds - 1), g / max(np.trace(effects), most_df)))


def jackknife(replicates: Floats) -> Floats:
    """The covariance of the columns, from a row for each round left out."""
    apart = replicates - replicates.mean(axis=0)
    return np.asarray(apart.T @ apart * (len(apart) - 1) / len(apart))


def _comparable(counts: Floats, exposure: Floats) -> tuple[NDArray[np.intp], Floats, Floats]:
    """Drop places that were hardly fished, and fish with no other place to be compared with."""
    caught = counts.sum()
    places = np.arange(counts.shape[2])
    while True:
        counts = counts * ((exposure > 0).sum(axis=2, keepdims=True) > 1)
        if counts.sum() < FEWEST_FISH:
            raise _too_little(caught)
        telling = counts.any(axis=2)
        offered = exposure[telling] / exposure[telling].sum(axis=1, keepdims=True)
        keep = counts[telling].sum(axis=1) @ offered >= _FEWEST_EXPECTED
        rounds = ((exposure > 0) & telling[..., None]).any(axis=1).sum(axis=0)
        # One visit would leave the well-fished places without limits.
        if (rounds >= FEWEST_ROUNDS).sum() > 1:
            keep &= rounds > 1
        if keep.all():
            linked = offered.T @ offered > 0
            for _ in range(len(places).bit_length()):
                linked = linked @ linked
            keep = linked[linked.sum(axis=1).argmax()]
        if keep.all():
            return places, counts, exposure
        places, counts, exposure = places[keep], counts[..., keep], exposure[..., keep]


def _scale(weights: Floats, fish: Floats, offered: Floats) -> Floats:
    """Iterative proportional fitting, once for each row of ``weights``."""
    tiny = 1e-100
    observed, totals = weights @ fish, weights * fish.sum(axis=1)
    shares = np.full_like(observed, 1 / fish.shape[1])
    for _ in range(500):
        before = shares
        shares = observed / ((totals / (shares @ offered.T + tiny)) @ offered + tiny)
        shares /= shares.sum(axis=1, keepdims=True)
        if np.abs(shares - before).max() < 1e-8:
            break
    return shares


def _too_little(caught: float) -> InsufficientDataError:
    if caught < FEWEST_FISH:
        return InsufficientDataError(
            "too_few_fish",
            phrase("Too few fish: %(fewest)s are needed.", fewest=FEWEST_FISH),
            remedy=phrase("Set more panels."),
        )
    return InsufficientDataError(
        "not_comparable",
        phrase("There is too little to compare these fish with."),
        remedy=phrase("Set the same meshes in every zone within three weeks."),
    )
