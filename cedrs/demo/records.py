"""Simulate what enumerators would record at the demo's reservoirs, as exchange tables."""

from __future__ import annotations

import csv
from collections import Counter, defaultdict
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np

from assessment.lengths import decimal_year
from assessment.months import Month
from cedrs.demo import research
from cedrs.demo.country import PERIOD, WATERS, Water
from cedrs.demo.population import Population, gillnet, seine

_MOST_INTERVIEWS = 6
_MOST_MEASURED_PER_TRIP = 15
_SEINE_L50_CM = 17
_WEIGHT_A, _WEIGHT_B = 0.019, 2.98

_Tables = dict[str, list[dict[str, object]]]


def reservoir_name(water: Water) -> str:
    """The mark stays with the name wherever a figure is copied."""
    return f"{water.name} (simulated)"


def write_tables(folder: Path) -> None:
    tables: _Tables = defaultdict(list)
    for number, water in enumerate(WATERS):
        _Fishery(water, tables, np.random.default_rng(number)).record()
    for name, rows in tables.items():
        with (folder / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, list(dict.fromkeys(key for row in rows for key in row)))
            writer.writeheader()
            writer.writerows(rows)


class _Fishery:
    def __init__(self, water: Water, tables: _Tables, rng: np.random.Generator) -> None:
        self._water, self._tables, self._rng = water, tables, rng
        self._gears = [gillnet(mesh_mm) for mesh_mm in water.meshes_mm] or [seine(_SEINE_L50_CM)]
        self._populations = [
            Population(stock.life, lambda cm: np.sum([gear(cm) for gear in self._gears], axis=0))
            for stock in water.stocks
        ]
        self._usual = [np.mean([p.catchable(g) for g in self._gears]) for p in self._populations]

    def record(self) -> None:
        water = self._water
        limits = {"area_ha": water.area_ha, "temperature_c": 28, "min_mesh_mm": 85}
        self._add("reservoirs", district=water.district, **limits)
        for stock in (stock for stock in water.stocks if stock.maturity_cm):
            known = {n: getattr(stock.life, n) for n in ("linf_cm", "k", "m") if stock.studied}
            self._add("stocks", species=stock.species, maturity_cm=stock.maturity_cm, **known)
        for month in PERIOD:
            if month.number == 1:
                self._frame_survey(month.first_day)
            self._month(month)
        if water.research:
            self._research()

    def _research(self) -> None:
        water, rng = self._water, self._rng
        for row in research.level_areas(water):
            self._add("level_areas", **row)
        for row in research.past_totals(water, rng):
            self._add("past_totals", **row)
        for panel, fish in research.panels(water, self._populations, rng):
            self._add("experimental_nets", **panel)
            self._tables["experimental_lengths"] += fish

    def _frame_survey(self, day: date) -> None:
        for site, craft in self._water.craft_by_site.items():
            registered = round(craft * self._rng.uniform(1.4, 2.2))
            self._add("frame", site=site, date=day, registered_craft=registered, active_craft=craft)
            for mesh_mm in self._water.meshes_mm:
                self._add("frame_nets", site=site, date=day, mesh_mm=mesh_mm, pieces=3 * craft)

    def _month(self, month: Month) -> None:
        water, rng = self._water, self._rng
        dry = water.dry is not None and month in water.dry
        wetness = np.cos(2 * np.pi * (month.number - 1) / 12)
        area_ha = round(water.area_ha * (0.05 if dry else 0.8 + 0.15 * wetness))
        if water.research:
            level_m = research.level_m(water, area_ha)
            self._add("water_levels", date=month.first_day, level_m=level_m)
        else:
            self._add("water_levels", date=month.first_day, area_ha=area_ha)
        self._add("fishing_days", month=month, fishing_days=0 if dry else month.days - 2)
        if dry or str(month) in water.unvisited:
            return
        for number in sorted(rng.choice(month.days, water.days_a_month, replace=False)):
            day = date(month.year, month.number, number + 1)
            luck = (1 - 0.25 * wetness) * rng.gamma(25, 1 / 25)
            for site, craft in water.craft_by_site.items():
                landed = rng.binomial(craft, 0.85)
                if str(month) not in water.uncounted:
                    self._add("landing_days", site=site, date=day, trips_landed=landed)
                for interview in range(min(landed, _MOST_INTERVIEWS)):
                    self._trip(interview + 1, site, day, luck)

    def _trip(self, number: int, site: str, day: date, luck: float) -> None:
        trip_id = f"{self._water.name}/{site}/{day}/{number}"
        rng, meshes_mm = self._rng, self._water.meshes_mm
        choice = rng.integers(len(self._gears))
        gear = "gillnet" if meshes_mm else "beach seine"
        self._add(
            "trips", trip_id=trip_id, site=site, date=day, gear=gear, craft=f"{site[0]}-{number}"
        )
        mesh = {"mesh_mm": meshes_mm[choice]} if meshes_mm else {}
        if mesh:
            self._tables["nets"].append({"trip_id": trip_id, **mesh, "pieces": 10})
        stocks = zip(self._water.stocks, self._populations, self._usual, strict=True)
        for stock, population, usual in stocks:
            # A wide mesh takes few fish while few are large, and the assessment reads that.
            share = population.catchable(self._gears[choice], decimal_year(day)) / usual
            if not (fish := rng.poisson(stock.fish_per_trip * share * luck * rng.gamma(4, 1 / 4))):
                continue
            lengths_cm = population.draw_lengths_cm(
                fish, decimal_year(day), self._gears[choice], rng
            )
            weight_kg = round(_WEIGHT_A * ((lengths_cm + 0.25) ** _WEIGHT_B).sum() / 1000, 2)
            part = {"trip_id": trip_id, "species": stock.species}
            self._tables["catches"].append(part | {"weight_kg": weight_kg, "number": fish})
            tally = Counter(lengths_cm[:_MOST_MEASURED_PER_TRIP].tolist() if stock.measured else [])
            self._tables["lengths"] += (
                part | {"length_cm": length_cm, "count": count, **mesh}
                for length_cm, count in sorted(tally.items())
            )

    def _add(self, table: str, **row: Any) -> None:
        self._tables[table].append({"reservoir": reservoir_name(self._water), **row})
