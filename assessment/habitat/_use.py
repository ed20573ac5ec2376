"""Habitat use by species, size class and time of day."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np
from scipy.special import stdtrit

from assessment._arrays import Floats
from assessment.habitat._indices import (
    electivity_rating,
    jacobs_electivity,
    overlap_rating,
    schoener_overlap,
)
from assessment.habitat._results import FishGroup, HabitatUse, NightShare, Overlap, ZoneUse
from assessment.habitat._selection import TANGLED_BELOW
from assessment.habitat._shares import (
    ALPHA,
    Shares,
    fit_shares,
    g_test,
    heterogeneity_test,
    jackknife,
    share_limits,
)
from assessment.habitat._survey import TIMES_OF_DAY, NetSurvey
from assessment.messages import phrase
from assessment.results import InsufficientDataError, Notice, Quantity
from assessment.selectivity import GillnetCurve

SIZE_EDGES_CM = (4.5, 7.0, 10.0, 14.0, 19.0, 26.0, 35.0)
"""Pet's size classes, with two more above his last for larger fish than Tissawewa had."""

_LEAST_SELECTION = 0.1
_FEW_ROUNDS = Notice(
    "too_few_rounds",
    phrase(
        "These fish came from too few rounds to tell a preference from a passing school."
    ).with_remedy(phrase("Fish every zone again on other dates.")),
)
_Size = tuple[float, float | None] | None


def habitat_use(
    survey: NetSurvey,
    curves: Mapping[str, GillnetCurve],
    *,
    size_edges_cm: Sequence[float] = SIZE_EDGES_CM,
) -> HabitatUse:
    """Electivity, overlap and G-tests from catches corrected for effort and selection.

    This is Pet (1995, ch. 2), widened to unequal fishing and to fish in schools. A species
    without a curve is compared mesh by mesh, and so corrected for effort alone. Shares are of fish
    per net, not of the stock, so every zone counts as equally available. Checked against closed
    forms, and by simulation for bias, coverage and false alarms.

    Args:
        survey: The panels.
        curves: The selection curve of each species that has one, under its name in the panels.
        size_edges_cm: The lengths in cm at which one size class ends and the next begins, rising.

    Returns:
        Every group of fish that was caught. Too little data raises no error: such a group has a
        ``reason`` in place of its zones or its ``p_value``.
    """
    if not all(low < high for low, high in pairwise((0, *size_edges_cm, math.inf))):
        raise ValueError("size_edges_cm must be above 0 and in rising order.")
    groups: list[FishGroup] = []
    fits: dict[int, Shares] = {}
    night_shares = []
    for species in survey.species:
        curve = curves.get(species)
        for size_cm, caught, counts, exposure in _classes(survey, species, curve, size_edges_cm):
            for time, time_of_day in enumerate(TIMES_OF_DAY):
                if not caught[time].any():
                    continue
                group = FishGroup(
                    species=species,
                    size_cm=size_cm,
                    time_of_day=time_of_day,
                    fish=round(caught[time].sum()),
                    corrected_for_selection=curve is not None,
                    zones={},
                )
                try:
                    fit = fit_shares(
                        counts[:, time].swapaxes(1, 2), exposure[:, time].swapaxes(1, 2)
                    )
                except InsufficientDataError as refusal:
                    groups.append(replace(group, reason=refusal.notice))
                else:
                    fits[len(groups)] = fit
                    groups.append(_with_zones(group, fit, survey.zones, caught[time]))
            with suppress(InsufficientDataError):
                night_shares.append(_night_share(species, size_cm, counts, exposure))
    overlaps = [
        overlap
        for first, second in combinations(fits, 2)
        if groups[first].time_of_day == groups[second].time_of_day
        and (groups[first].size_cm is None) == (groups[second].size_cm is None)
        and (overlap := _overlap(first, second, fits, survey.zones))
    ]
    return HabitatUse(
        zones=survey.zones,
        rounds=survey.rounds,
        groups=groups,
        overlaps=overlaps,
        night_shares=night_shares,
    )


def _classes(
    survey: NetSurvey, species: str, curve: GillnetCurve | None, edges_cm: Sequence[float]
) -> Iterator[tuple[_Size, Floats, Floats, Floats]]:
    """Yield four things for each size class that was caught.

    They are the class, its fish by time and zone, and the counts and the exposure to be compared.
    The last two are indexed by round, time, zone and stratum.
    """
    lengths_cm, counts = survey.catch(species)
    if curve:
        chances = curve.probability(lengths_cm, survey.meshes_mm[:, None])
        # Where no mesh suits a length its fish say nothing: dividing would turn one into thousands.
        suited = (survey.effort > 0) @ (chances >= _LEAST_SELECTION)
        gilled = (counts * (chances >= TANGLED_BELOW)).sum(axis=3) * suited
        exposure = survey.effort @ chances * suited
    for size_cm in (None, *zip((0.0, *edges_cm), (*edges_cm, None), strict=True)):
        low_cm, high_cm = size_cm or (0, None)
        within = (lengths_cm + 1e-6 >= low_cm) & (lengths_cm + 1e-6 < (high_cm or math.inf))
        if within.any():
            by_mesh = counts[..., within].sum(axis=4)
            cells = (
                (gilled[..., within], exposure[..., within]) if curve else (by_mesh, survey.effort)
            )
            yield size_cm, by_mesh.sum(axis=(0, 3)), *cells


def _with_zones(group: FishGroup, fit: Shares, zones: Sequence[str], caught: Floats) -> FishGroup:
    g, p_value = g_test(fit)
    even = 1 / len(fit.places)
    uses = {}
    for place, share in zip(fit.places, share_limits(fit), strict=True):
        value, lower, upper = (
            None if part is None else float(jacobs_electivity(part, even))
            for part in (share.value, share.lower, share.upper)
        )
        is_clear = p_value is not None and p_value <= ALPHA and (lower or 0) * (upper or 0) > 0
        uses[zones[place]] = ZoneUse(
            fish=round(caught[place]),
            share=share,
            electivity=Quantity(value, None, lower, upper),
            rating=electivity_rating(value or 0) if is_clear else None,
        )
    reason = _FEW_ROUNDS if p_value is None else None
    rounds = int(fit.in_rounds.sum())
    return replace(group, zones=uses, rounds=rounds, g=g, p_value=p_value, reason=reason)


def _night_share(species: str, size_cm: _Size, counts: Floats, exposure: Floats) -> NightShare:
    fit = fit_shares(
        *(cells.reshape(*cells.shape[:2], -1).swapaxes(1, 2) for cells in (counts, exposure))
    )
    share = share_limits(fit)[TIMES_OF_DAY.index("night")]
    return NightShare(species=species, size_cm=size_cm, share=share, p_value=g_test(fit)[1])


def _overlap(
    first: int, second: int, fits: Mapping[int, Shares], zones: Sequence[str]
) -> Overlap | None:
    pair = fits[first], fits[second]
    places = np.intersect1d(pair[0].places, pair[1].places)
    columns = [np.searchsorted(fit.places, places) for fit in pair]
    shares = np.array([fit.shares[kept] for fit, kept in zip(pair, columns, strict=True)])
    fish = shares.sum(axis=1) * [fit.effective_fish for fit in pair]
    if len(places) < 2 or fish.min() < 1:
        return None
    value = float(schoener_overlap(*shares))
    overlap, g, p_value = Quantity(value), None, None
    either = pair[0].in_rounds | pair[1].in_rounds
    spared = [
        fit.without_round[either][:, kept]
        for fit, kept in zip(pair, columns, strict=True)
        if fit.without_round is not None
    ]
    if len(spared) == 2 and all(one.any(axis=1).all() for one in spared):
        one, other = (rows / rows.sum(axis=1, keepdims=True) for rows in spared)
        rounds = int(
            min(
                (fit.expected > 0).sum(axis=0)[kept].min()
                for fit, kept in zip(pair, columns, strict=True)
            )
        )
        shares /= shares.sum(axis=1, keepdims=True)
        g, p_value = heterogeneity_test(shares, one - other, fish, rounds)
        if p_value is not None:
            se = math.sqrt(jackknife(schoener_overlap(one, other)[:, None]).item())
            half = stdtrit(rounds - 1, 1 - ALPHA / 2) * max(se, math.sqrt((1 / fish).sum() / 4))
            # Scatter alone lowers an overlap, so groups that cannot be told apart may be alike.
            upper = 1.0 if p_value > ALPHA else min(value + half, 1)
            overlap = Quantity(value, se, max(value - half, 0), upper, rounds - 1)
    return Overlap(
        first=first,
        second=second,
        zones=tuple(zones[place] for place in places),
        overlap=overlap,
        rating=overlap_rating(value),
        g=g,
        p_value=p_value,
    )
