"""What a scenario's figures leave out, or cannot be trusted for."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from assessment.effort import Nets
from assessment.forecast._simulated_stock import SimulatedStock
from assessment.scenario import Scenario
from assessment.sentences import Sentence, percent, sentence, species_names
from assessment.stock import Status

TRUSTED_MESH_RATIO = 1.35
"""Selection curves are carried no further than this beyond the meshes in use without a warning."""
NOTABLY_FEWER = 0.95
_NOTABLE_RISK = 0.1


def about_coverage(
    stocks: Sequence[SimulatedStock], catch_share: float, *, shares_are_guessed: bool
) -> Iterator[Sentence]:
    """How much of the catch the figures speak for. These hold whatever the scenario."""
    if catch_share < 0.95:
        yield sentence(
            "partly_simulated",
            "These figures cover only %(species)s, or %(share)s of the catch. What would "
            "happen to the rest is not known.",
            share=percent(catch_share),
            **species_names(stock.assessed.names for stock in stocks),
        )
    if shares_are_guessed:
        yield sentence(
            "shares_unknown",
            "No catch was weighed by species, so each species counts alike in these figures.",
        )
    if unsure := [s.assessed.names for s in stocks if s.assessed.status == Status.UNCERTAIN]:
        yield sentence(
            "status_uncertain",
            "The state of %(species)s is uncertain. Go by the ranges, and not by the middle "
            "figures.",
            **species_names(unsure),
        )


def about_spawners(stocks: Sequence[SimulatedStock], scenario: Scenario) -> Iterator[Sentence]:
    """The simulator's recruitment does not fall with the spawners, but the real one may."""
    for stock in stocks:
        before, after = (np.median(stock.spr(one)) for one in (Scenario(), scenario))
        limit = stock.fit.spr_limit
        if after < min(NOTABLY_FEWER * before, limit):
            yield sentence(
                "spawners_fall",
                "So few spawners of %(species)s would be left that fewer young may follow. "
                "The catch would then be lower than shown.",
                **species_names([stock.assessed.names]),
            )
        elif (
            after < NOTABLY_FEWER * before and np.mean(stock.spr(scenario) < limit) >= _NOTABLE_RISK
        ):
            yield sentence(
                "spawners_at_risk",
                "Fewer %(species)s would live to spawn, and they could fall below the safe limit. "
                "If they did, the catch could be lower than shown.",
                **species_names([stock.assessed.names]),
            )


def about_gear(
    stocks: Sequence[SimulatedStock], scenario: Scenario, nets: Nets, in_use_mm: Sequence[float]
) -> Iterator[Sentence]:
    """``nets`` are today's, and ``in_use_mm`` those of their meshes that are not rare."""
    asked_mm = [scenario.min_mesh_mm, scenario.small_mesh_mm, *(mm for mm, _ in scenario.nets)]
    after_mm = {mm for mm, _ in scenario.nets_after(nets)} | {scenario.small_mesh_mm}
    for mesh_mm in sorted(filter(None, after_mm.intersection(asked_mm))):
        if not in_use_mm[0] / TRUSTED_MESH_RATIO <= mesh_mm <= in_use_mm[-1] * TRUSTED_MESH_RATIO:
            yield sentence(
                "mesh_untried",
                "A mesh of %(mesh)s mm is far from those in use, so its figures are rough. "
                "Trial nets would show what it catches.",
                mesh=f"{mesh_mm:g}",
            )
    if scenario.small_mesh_mm:
        yield sentence("second_catch", "What the second fishery catches is not counted.")
    if mixed := [
        s.assessed.names for s in stocks if "other_gear_left_out" in s.assessed.warning_codes
    ]:
        yield sentence(
            "other_gear",
            "Some %(species)s is caught with other gear, which these figures leave out.",
            **species_names(mixed),
        )
    others = [stock.assessed.names for stock in stocks if not stock.fit.nets]
    if others and any(asked_mm):
        yield sentence(
            "not_by_gillnet",
            "Gillnets do not take %(species)s, so the mesh does not change its catch.",
            **species_names(others),
        )
