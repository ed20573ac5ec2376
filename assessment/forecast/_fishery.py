"""The assessed stocks of one reservoir, which the same nets catch."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

import numpy as np

from assessment._arrays import Floats
from assessment.effort import Nets
from assessment.forecast import _cautions
from assessment.forecast._assessed_stock import AssessedStock
from assessment.forecast._course import course, quantity
from assessment.forecast._possible_stock import CATCH, REMEMBERED, SPAWNERS
from assessment.forecast._shapes import IsoplethsJson, OutcomeJson, SensitivityJson
from assessment.forecast._simulated_stock import SimulatedStock
from assessment.messages import phrase
from assessment.results import InsufficientDataError
from assessment.scenario import Scenario
from assessment.sentences import Sentence
from assessment.stock import DiagnosticsJson, StockJson, StockResult

YEARS = 10

_FEWEST_PIECES = 0.02
_SMALLEST_SHARE = 0.001
_SENSITIVE = ("linf_cm", "k", "m", "f", "maturity_cm", "curve_factor", "curve_cv", "curve_l50_cm")
_NAMES = {"curve_factor": "selection_factor", "curve_cv": "selection_cv", "curve_l50_cm": "lc_cm"}


class Fishery:
    """The stocks of one reservoir, set up in the simulator so that scenarios can be tried on them.

    Make it with ``from_results`` or ``from_stocks``. The constructor itself takes what a run
    stores. Recruitment stays as it is, however many spawners there are.

    Args:
        stocks: What ``StockResult.to_json`` gave for each stock.
        diagnostics: What ``StockResult.diagnostics_json`` gave for each, in the same order.
        catch_shares: Each species' share of the reservoir's whole catch by weight, from 0 to 1.
            Without it the stocks count alike.

    Attributes:
        left_out: By species, the code of the reason why a stock cannot be simulated.
    """

    def __init__(
        self,
        stocks: Sequence[StockJson],
        diagnostics: Sequence[DiagnosticsJson],
        catch_shares: Mapping[str | None, float] | None = None,
    ) -> None:
        stored = zip(stocks, diagnostics, strict=True)
        self._set_up([AssessedStock.from_json(*pair) for pair in stored], catch_shares)

    @classmethod
    def from_results(
        cls, results: Sequence[StockResult], catch_shares: Mapping[str | None, float] | None = None
    ) -> Fishery:
        """The fishery of stocks that have just been assessed. Its advice calls them by their keys.

        Args:
            results: What ``assessment.pipeline.assess_stock`` returned for each stock.
            catch_shares: Each species' share of the whole catch by weight, from 0 to 1. Without it
                the stocks count alike.
        """
        return cls.from_stocks([AssessedStock.from_result(one) for one in results], catch_shares)

    @classmethod
    def from_stocks(
        cls, stocks: Sequence[AssessedStock], catch_shares: Mapping[str | None, float] | None = None
    ) -> Fishery:
        """As ``from_results``, for stocks that may carry their common and scientific names.

        Args:
            stocks: What ``AssessedStock.from_result`` gave for each stock.
            catch_shares: Each species' share of the whole catch by weight, from 0 to 1.
        """
        fishery = cls.__new__(cls)
        fishery._set_up(stocks, catch_shares)
        return fishery

    def _set_up(
        self, stocks: Sequence[AssessedStock], catch_shares: Mapping[str | None, float] | None
    ) -> None:
        self.left_out = {stock.species: stock.left_out for stock in stocks if stock.left_out}
        self._assessed = stocks
        self._shares_are_guessed = len(stocks) > 1 and not catch_shares
        self._shares = catch_shares or {stock.species: 1 / len(stocks) for stock in stocks}
        self._stocks: list[SimulatedStock] = []
        for seed, stock in enumerate(stocks):
            if stock.fit:
                share = max(self._shares.get(stock.species, 0), _SMALLEST_SHARE)
                self._stocks.append(SimulatedStock(stock, stock.fit, share, seed))
        self._outcome = lru_cache(REMEMBERED)(self._simulate)

    @property
    def catch_share(self) -> float:
        """The share of the reservoir's catch that is simulated."""
        return min(sum(stock.share for stock in self._stocks), 1.0)

    @property
    def nets(self) -> Nets:
        """Each mesh's share of the gillnets that were set."""
        return next((stock.fit.nets for stock in self._stocks if stock.fit.nets), ())

    def outcome(self, scenario: Scenario) -> OutcomeJson:
        """Simulate a change of nets or effort.

        Args:
            scenario: The change, which starts on 1 January and stays.

        Returns:
            Ten years and the long term, for all stocks together and for each, with 95% limits.
            Catch, CPUE and biomass are multiples of today's. The catch is that of the present
            fleet alone, without a second fishery's.

        Raises:
            InsufficientDataError: No stock can be simulated (``nothing_to_simulate``), or the
                scenario changes meshes and no stock is caught in gillnets (``no_gillnets``).
        """
        self._check(scenario)
        return self._outcome(scenario)

    def isopleths(self, meshes_mm: Sequence[float], efforts: Sequence[float]) -> IsoplethsJson:
        """Work out the long term for a grid of changes, with each stock at its median values.

        Args:
            meshes_mm: The minimum meshes, in mm. Each gives a row of the tables.
            efforts: The efforts, as multiples of today's. Each gives a column.

        Returns:
            The catch and the CPUE as multiples of today's, and ``spr_over_limit`` for the stock
            that is worst off.

        Raises:
            InsufficientDataError: No stock can be simulated.
        """
        self._check(Scenario())
        grid = [Scenario(min_mesh_mm=mm, effort=effort) for mm in meshes_mm for effort in efforts]
        catch, safety = np.zeros(len(grid)), np.full(len(grid), np.inf)
        for stock in self._stocks:
            central = stock.central()
            figures = np.array([central.settled(scenario) for scenario in grid])
            catch += stock.share * figures[:, CATCH] / central.settled(Scenario())[CATCH]
            sprs = np.array([central.spr(kg) for kg in figures[:, SPAWNERS]])
            safety = np.minimum(safety, sprs / stock.fit.spr_limit)
        catches = catch.reshape(len(meshes_mm), -1) / sum(stock.share for stock in self._stocks)
        return {
            "min_mesh_mm": np.round(meshes_mm, 4).tolist(),
            "effort": np.round(efforts, 4).tolist(),
            "catch": np.round(catches, 4).tolist(),
            "cpue": np.round(catches / np.array(efforts), 4).tolist(),
            "spr_over_limit": np.round(safety.reshape(catches.shape), 4).tolist(),
        }

    def sensitivity(self, scenario: Scenario, change: float = 0.1) -> list[SensitivityJson]:
        """Show how much a scenario's outcome rests on each fitted value.

        Args:
            scenario: The change of nets or effort.
            change: The share by which each value is lowered and raised; 0.1 is a tenth.

        Returns:
            For each stock, a row at its median values, and then two rows for each value in turn.

        Raises:
            InsufficientDataError: As ``outcome`` does.
        """
        self._check(scenario)
        rows = []
        for stock in self._stocks:
            rows.append(_varied(stock, scenario, None, 1))
            for name in (name for name in _SENSITIVE if name in stock.fit.draws):
                rows += [_varied(stock, scenario, name, by) for by in (1 - change, 1 + change)]
        return rows

    def _settled_catch(self, scenario: Scenario) -> Floats:
        today, later = (
            sum(stock.settled(one)[:, CATCH] for stock in self._stocks)
            for one in (Scenario(), scenario)
        )
        return np.asarray(later / today)

    def _meshes_in_use_mm(self) -> list[float]:
        return [mesh_mm for mesh_mm, share in self.nets if share >= _FEWEST_PIECES]

    def _check(self, scenario: Scenario) -> None:
        if not self._stocks:
            raise InsufficientDataError(
                "nothing_to_simulate",
                phrase("No stock is assessed well enough for a scenario."),
                remedy=phrase(
                    "Measure 40 fish of each main species every month, record each interviewed "
                    "trip's nets, and assess again."
                ),
            )
        if not self.nets and (scenario.min_mesh_mm or scenario.nets or scenario.small_mesh_mm):
            raise InsufficientDataError(
                "no_gillnets",
                phrase(
                    "The assessed stocks are not caught in gillnets, so only effort can be changed."
                ),
            )

    def _simulate(self, scenario: Scenario) -> OutcomeJson:
        parts = [
            (stock.settled(Scenario()), stock.yearly(scenario, YEARS), stock.settled(scenario))
            for stock in self._stocks
        ]
        today, yearly, settled = (np.sum(part, axis=0) for part in zip(*parts, strict=True))
        return {
            "scenario": scenario.to_json(),
            "nets": [[mm, round(share, 4)] for mm, share in scenario.nets_after(self.nets)],
            "catch_share": round(self.catch_share, 4),
            **course(today, yearly, settled, scenario.effort),
            "stocks": [
                {
                    "species": stock.assessed.species,
                    "scientific_name": stock.assessed.names.scientific_name,
                    "common_name": stock.assessed.names.common_name,
                    "catch_share": round(stock.share, 4),
                    "spr_limit": stock.fit.spr_limit,
                    "spr_today": stock.fit.spr.to_json(),
                    "spr": quantity(stock.spr(scenario)),
                    **course(*part, scenario.effort),
                }
                for stock, part in zip(self._stocks, parts, strict=True)
            ],
            "warnings": [one.to_json() for one in self._warnings(scenario)],
        }

    def _warnings(self, scenario: Scenario) -> Iterator[Sentence]:
        stocks, guessed = self._stocks, self._shares_are_guessed
        yield from _cautions.about_coverage(stocks, self.catch_share, shares_are_guessed=guessed)
        yield from _cautions.about_spawners(stocks, scenario)
        yield from _cautions.about_gear(stocks, scenario, self.nets, self._meshes_in_use_mm())


def _varied(
    stock: SimulatedStock, scenario: Scenario, name: str | None, factor: float
) -> SensitivityJson:
    """The outcome at median values, of which the one called ``name`` is times ``factor``."""
    possible = stock.central(**{name: factor}) if name else stock.central()
    today, later = possible.settled(Scenario()), possible.settled(scenario)
    first_year = possible.yearly(scenario, 1)[CATCH, 0]
    return {
        "species": stock.assessed.species,
        "value": name and _NAMES.get(name, name),
        "factor": factor,
        "first_year_catch": round(float(first_year / today[CATCH]), 4),
        "long_term_catch": round(float(later[CATCH] / today[CATCH]), 4),
        "spr": round(possible.spr(later[SPAWNERS]), 4),
    }
