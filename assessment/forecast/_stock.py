"""One assessed stock, as the many possible stocks that its fit allows."""

from __future__ import annotations

from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from assessment._arrays import Floats
from assessment.effort import pooled_nets
from assessment.forecast._possible import CATCH, REMEMBERED, SPAWNERS, PossibleStock
from assessment.scenario import Scenario
from assessment.status import FAILED_FIT_CODES

Json = dict[str, Any]

_DRAWS = 80


def why_not_simulated(result: Json, diagnostics: Json) -> str | None:
    """A code, if the stock's fit cannot carry a scenario."""
    if not (fit := result.get("gear_fit")):
        return "too_few_fish" if result["status"] == "insufficient_data" else "not_fitted"
    if fit["gear"] not in ("meshes", "retaining") or fit["fleet_is_guessed"]:
        return "nets_unknown"
    if any(warning["code"] in FAILED_FIT_CODES for warning in result["warnings"]):
        return "fit_failed"
    return None if "m_exponent" in diagnostics["gear_fit"]["draws"] else "not_fitted"


class AssessedStock:
    """Figures are by draw, and scaled so that today's catch is the stock's ``share`` of all."""

    def __init__(self, result: Json, diagnostics: Json, share: float, seed: int) -> None:
        self.result, self.share, self._seed = result, share, seed
        self._fit = fit = diagnostics["gear_fit"]
        by_mesh = result["gear_fit"]["gear"] == "meshes"
        self.nets = pooled_nets(zip(fit["meshes_mm"], fit["fleet_shares"], strict=True)) * by_mesh
        self.draw_names = set(fit["draws"])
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
        medians = {name: float(np.median(draws)) for name, draws in self._fit["draws"].items()}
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
        """Evenly through the ranks of SPR, and shuffled so that stocks err independently."""
        columns = self._fit["draws"]
        ranked = np.argsort(columns["spr"], kind="stable")
        count = min(_DRAWS, len(ranked))
        chosen = ranked[((np.arange(count) + 0.5) * len(ranked) / count).astype(int)]
        draws = []
        for row in np.random.default_rng(self._seed).permutation(np.resize(chosen, _DRAWS)):
            draws.append(self._possible({name: column[row] for name, column in columns.items()}))
            draws[-1].match_spr(columns["spr"][row])
        return draws

    def _possible(self, values: dict[str, float]) -> PossibleStock:
        fit = self._fit
        return PossibleStock(values, self.nets, fit["recruits_by_month"], fit["weight_b"])
