"""One stock and fleet that the gear-aware fit allows, set up in the simulator."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import fields
from functools import cached_property, lru_cache

import numpy as np
from scipy.optimize import brentq

from assessment._arrays import Floats
from assessment._at_length import MeshCurve, RetainingCurve, mature_share, natural_death_share
from assessment.effort import Nets
from assessment.scenario import Scenario
from assessment.simulation import Fleet, Group, Habitat, Simulator, Trajectory

CATCH, BIOMASS, SPAWNERS = range(3)
"""The rows of every table of figures."""
REMEMBERED = 64
"""How many meshes or scenarios a cache holds."""

_GROUP_SDS = np.linspace(-2.4, 2.4, 7)
_CLASSES_TO_LINF = 120
# Pet counts the biomass of fish from 10 cm, with an L∞ of 30.
_COUNTED_OVER_LINF = 1 / 3
_MOST_F_SHIFT = math.log(3)


class PossibleStock:
    """``values`` are one draw of the fit. Figures are per recruit, so only their ratios count.

    A piece of net keeps its catchability when its mesh changes. Pet holds the peak of F instead,
    which takes nets out of the water when a mix gives way to one mesh.
    """

    def __init__(
        self, values: Mapping[str, float], nets: Nets, season: Sequence[float], weight_b: float
    ) -> None:
        self._values, self._nets, self._season = values, nets, season
        kind = MeshCurve if "curve_factor" in values else RetainingCurve
        self._curve = kind(**{part.name: values[f"curve_{part.name}"] for part in fields(kind)})
        linfs_cm = values["linf_cm"] * np.maximum(1 + values["linf_cv"] * _GROUP_SDS, 0.1)
        self._groups = [
            Group(
                linf_cm=linf_cm,
                k=values["k"],
                m=self._m,
                weight_b=weight_b,
                mature=self._mature,
                share=math.exp(-0.5 * sd**2),
            )
            for linf_cm, sd in zip(linfs_cm, _GROUP_SDS, strict=True)
        ]
        self._width_cm = max(values["linf_cm"] / _CLASSES_TO_LINF, linfs_cm[-1] * values["k"] / 360)
        self._one_zone = self._simulator(Habitat())
        unfished = self._one_zone.steady()
        self._lengths_cm, self._unfished_kg = unfished.lengths_cm, unfished.spawning_biomass_kg()[0]
        self._mesh = lru_cache(REMEMBERED)(self._selection_of_mesh)
        self.catchability = values["f"] / max(self._selection(Scenario()).max(), 1e-12)

    def match_spr(self, spr: float) -> None:
        """Shift F until today's SPR is the draw's, which includes what the fit leaves out."""
        fitted, selection = self.catchability, self._selection(Scenario())

        def excess(shift: float) -> float:
            fleet = Fleet(lambda _: fitted * math.exp(shift) * selection)
            return self.spr(self._one_zone.steady([fleet]).spawning_biomass_kg()[0]) - spr

        if excess(-_MOST_F_SHIFT) <= 0:
            shift = -_MOST_F_SHIFT
        elif excess(_MOST_F_SHIFT) >= 0:
            shift = _MOST_F_SHIFT
        else:
            shift = brentq(excess, -_MOST_F_SHIFT, _MOST_F_SHIFT, xtol=1e-3)
        self.catchability = fitted * math.exp(shift)

    def spr(self, spawners_kg: float) -> float:
        return float(spawners_kg / max(self._unfished_kg, 1e-300))

    def settled(self, scenario: Scenario) -> Floats:
        stock = self._stock_for(scenario)
        return self._figures(stock.steady(self._fleets(scenario)))[:, 0]

    def yearly(self, scenario: Scenario, years: int) -> Floats:
        stock = self._stock_for(scenario)
        start = self._start if stock is self._one_zone else stock.new_year(self._fleets(Scenario()))
        return self._figures(stock.run(start, self._fleets(scenario), years))

    @cached_property
    def _start(self) -> Floats:
        return self._one_zone.new_year(self._fleets(Scenario()))

    def _figures(self, course: Trajectory) -> Floats:
        counted_cm = _COUNTED_OVER_LINF * self._values["linf_cm"]
        return np.array(
            [course.catch_kg(0), course.biomass_kg(counted_cm), course.spawning_biomass_kg()]
        )

    def _stock_for(self, scenario: Scenario) -> Simulator:
        # Fleets that fish everywhere alike take the same from one zone as from many.
        if scenario.small_mesh_zone is None:
            return self._one_zone
        return self._simulator(Habitat(scenario.zones_ha, scenario.migration_per_day))

    def _simulator(self, habitat: Habitat) -> Simulator:
        return Simulator(
            self._groups, recruitment=self._season, habitat=habitat, class_width_cm=self._width_cm
        )

    def _fleets(self, scenario: Scenario) -> list[Fleet]:
        main = scenario.effort * self.catchability * self._selection(scenario)
        fleets = [Fleet(lambda _: main)]
        if scenario.small_mesh_mm and self._nets:
            effort, zone = scenario.small_mesh_effort, scenario.small_mesh_zone
            second = effort * self.catchability * self._mesh(scenario.small_mesh_mm)
            fleets.append(Fleet(lambda _: second, None if zone is None else zone - 1))
        return fleets

    def _selection(self, scenario: Scenario) -> Floats:
        if not self._nets:
            return self._curve.by_mesh(self._lengths_cm, np.ones(1))[0]
        nets = scenario.nets_after(self._nets)
        return np.sum([share * self._mesh(mesh_mm) for mesh_mm, share in nets], axis=0)

    def _selection_of_mesh(self, mesh_mm: float) -> Floats:
        # Fishing power is relative to the first mesh of the list.
        return self._curve.by_mesh(self._lengths_cm, np.array([self._nets[0][0], mesh_mm]))[1]

    def _m(self, lengths_cm: Floats) -> Floats:
        sizes = lengths_cm / self._values["maturity_cm"]
        return self._values["m"] * natural_death_share(sizes, self._values["m_exponent"])

    def _mature(self, lengths_cm: Floats) -> Floats:
        sizes = lengths_cm / self._values["maturity_cm"]
        return mature_share(sizes)
