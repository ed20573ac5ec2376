"""Simulate what a well-studied reservoir has beside its landing records."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import product

import numpy as np

from assessment.lengths import decimal_year
from cedrs.demo.country import PERIOD, Water
from cedrs.demo.population import Population, gillnet

_Row = dict[str, object]
_BED_M, _DEPTH_M, _BASIN_SHAPE = 56, 12, 1.5

_PAST_YEARS = 24
_GROWTH_RATE, _CAPACITY_KG_PER_HA = 0.8, 900
# Effort rises past that of the greatest yield and falls back, without which no fit could find it.
_EFFORT_BY_STAGE = (0.3, 0.7, 1.5, 1.6, 0.9, 1.2)
_TRIPS_A_YEAR_PER_CRAFT = 240

_PANEL_MESHES_MM = (50, 60, 69, 76, 89)
_PANEL_MONTHS = (2, 4, 6, 8, 10, 12)
_PANEL_SHARE_OF_A_TRIP = 0.25
# How much small and large fish like each zone.
_ZONES = {"Shore": (1.8, 0.6), "Shallows": (0.9, 1.3), "Open water": (0.3, 1.1)}
_SMALL_BELOW_CM = 17
_ACTIVITY = {"day": 0.7, "night": 1.3}


def level_m(water: Water, area_ha: float) -> float:
    return round(_BED_M + _DEPTH_M * (area_ha / water.area_ha) ** (1 / _BASIN_SHAPE), 2)


def level_areas(water: Water) -> Iterator[_Row]:
    for depth_m in range(_DEPTH_M + 1):
        area_ha = water.area_ha * (depth_m / _DEPTH_M) ** _BASIN_SHAPE
        yield {"level_m": _BED_M + depth_m, "area_ha": round(area_ha)}


def past_totals(water: Water, rng: np.random.Generator) -> Iterator[_Row]:
    """Monthly catch and effort from Schaefer's model, for the years before the survey."""
    biomass_kg = capacity_kg = _CAPACITY_KG_PER_HA * water.area_ha
    best_trips = _TRIPS_A_YEAR_PER_CRAFT * sum(water.craft_by_site.values())
    stages = np.linspace(0, _PAST_YEARS - 1, len(_EFFORT_BY_STAGE))
    for elapsed in range(_PAST_YEARS):
        effort = np.interp(elapsed, stages, _EFFORT_BY_STAGE)
        catch_kg = effort * _GROWTH_RATE / 2 * biomass_kg
        biomass_kg += _GROWTH_RATE * biomass_kg * (1 - biomass_kg / capacity_kg) - catch_kg
        for month in range(1, 13):
            yield {
                "month": f"{PERIOD.first.year - _PAST_YEARS + elapsed}-{month:02}",
                "catch_kg": round(catch_kg / 12 * rng.gamma(25, 1 / 25)),
                "trips": round(effort * best_trips / 12),
            }


def panels(
    water: Water, populations: Sequence[Population], rng: np.random.Generator
) -> Iterator[tuple[_Row, list[_Row]]]:
    """Each panel, with the fish that it caught."""
    gears = {mesh_mm: gillnet(mesh_mm) for mesh_mm in _PANEL_MESHES_MM}
    catchable = np.array([[one.catchable(gear) for gear in gears.values()] for one in populations])
    shares = dict(zip(gears, (catchable / catchable.mean(axis=1, keepdims=True)).T, strict=True))
    for month, zone, time, mesh_mm in product(_PANEL_MONTHS, _ZONES, _ACTIVITY, gears):
        day = date(PERIOD.last.year, month, 10)
        panel = {"panel_id": f"{water.name}/{day}/{zone}/{time}/{mesh_mm}"}
        rows: list[_Row] = []
        for stock, population, share in zip(
            water.stocks, populations, shares[mesh_mm], strict=True
        ):
            liking = _ZONES[zone]
            expected = _PANEL_SHARE_OF_A_TRIP * stock.fish_per_trip * share * _ACTIVITY[time]
            if not (fish := rng.poisson(expected * max(liking))):
                continue
            lengths_cm = population.draw_lengths_cm(fish, decimal_year(day), gears[mesh_mm], rng)
            there = rng.random(fish) < np.where(lengths_cm < _SMALL_BELOW_CM, *liking) / max(liking)
            rows += (
                panel | {"species": stock.species, "length_cm": length_cm, "count": count}
                for length_cm, count in sorted(Counter(lengths_cm[there].tolist()).items())
            )
        setting = {"date": day, "zone": zone, "time_of_day": time, "mesh_mm": mesh_mm}
        yield panel | setting | {"panel_length_m": 25, "hours": 12}, rows
