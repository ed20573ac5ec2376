"""One assessed stock, as the many possible stocks that its fit allows."""

from __future__ import annotations

from functools import cached_property, lru_cache

import numpy as np

from assessment._arrays import Floats
from assessment.forecast._assessed_stock import AssessedStock, FitDraws
from assessment.forecast._possible_stock import CATCH, REMEMBERED, SPAWNERS, PossibleStock
from assessment.scenario import Scenario

_DRAWS = 80


class SimulatedStock:
    """Figures are by draw, and scaled so that today's catch is the stock's ``share`` of all."""

    def __init__(self, assessed: AssessedStock, fit: FitDraws, share: float, seed: int) -> None:
        self.assessed, self.fit, self.share, self._seed = assessed, fit, share, seed
        self._per_recruit = lru_cache(REMEMBERED)(self._settle)

    def settled(self, scenario: Scenario) -> Floats:
        """By draw and figure."""
        return self._per_recruit(scenario) * self._scales[:, None]

    def yearly(self, scenario: Scenario, years: int) -> Floats:
        """By draw, figure and year."""
        figures = np.array([draw.yearly(scenario, years) for draw in self._draws])
        return figures * self._scales[:, None, None]

    def spr(self, scenario: Scenario) -> Floats:
        spawners_kg = self._per_recruit(scenario)[:, SPAWNERS]
        return np.array([d.spr(kg) for d, kg in zip(self._draws, spawners_kg, strict=True)])

    def central(self, **factors: float) -> PossibleStock:
        """The stock with the median of every value, some of them times a factor."""
        medians = {name: float(np.median(draws)) for name, draws in self.fit.draws.items()}
        plain = self._possible(medians)
        fitted = plain.catchability
        plain.match_spr(medians["spr"])
        if not factors:
            return plain
        changed = self._possible({n: v * factors.get(n, 1) for n, v in medians.items()})
        changed.catchability *= plain.catchability / fitted
        return changed

    def _settle(self, scenario: Scenario) -> Floats:
        return np.array([draw.settled(scenario) for draw in self._draws])

    @cached_property
    def _scales(self) -> Floats:
        return self.share / np.maximum(self._per_recruit(Scenario())[:, CATCH], 1e-300)

    @cached_property
    def _draws(self) -> list[PossibleStock]:
        """Draws are taken evenly by rank of SPR, and shuffled so that stocks err independently."""
        columns = self.fit.draws
        ranked = np.argsort(columns["spr"], kind="stable")
        count = min(_DRAWS, len(ranked))
        chosen = ranked[((np.arange(count) + 0.5) * len(ranked) / count).astype(int)]
        draws = []
        for row in np.random.default_rng(self._seed).permutation(np.resize(chosen, _DRAWS)):
            draws.append(self._possible({name: column[row] for name, column in columns.items()}))
            draws[-1].match_spr(columns["spr"][row])
        return draws

    def _possible(self, values: dict[str, float]) -> PossibleStock:
        return PossibleStock(values, self.fit.nets, self.fit.recruits_by_month, self.fit.weight_b)
