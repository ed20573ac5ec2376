"""Simulate five years of exchange tables, and note what CEDRS must make of them.

They are as an office keeps them: in order of date across the country, with day-first dates, a row
for each fish to the millimetre, gaps in the optional columns, and slips of the pen.
"""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from cedrs.demo.population import Life, Population, gillnet

_MONTHS = pd.period_range("2020-01", "2024-12", freq="M")
_RESERVOIRS_A_DISTRICT = 20
_SITES, _SITES_IN_TURN = ("Dam", "Inlet", "Spillway"), (3, 2, 1, 2)
_INTERVIEWS_A_DAY = (3, 4, 5, 6, 7)
_FISH_A_RESERVOIR = 15_000
_MESHES_MM = (76, 84, 89, 102)
_STOCKS = {
    "TLN": Life(linf_cm=40, k=0.45, m=0.95, f=1.6),
    "TLM": Life(linf_cm=33, k=0.6, m=1.2, f=1.2),
    "TLR": Life(linf_cm=36, k=0.5, m=1.05, f=0.7),
}
_BYCATCH = ("FSS", "LRH", "CTT", "CMG", "FCP", "GOU", "BMG", "ETS", "PUS", "LBM", "ABL", "PRF")
_WEIGHT_A, _WEIGHT_B = 0.019, 2.98
_ROWS_FOR_A_SLIP = 5000


def write_tables(folder: Path, reservoirs: int) -> None:
    """Write ``tables/`` and, last, ``expected.json``."""
    rng = np.random.default_rng(0)
    waters = _reservoirs(reservoirs, rng)
    sites = _sites(waters, rng)
    months = waters[["reservoir"]].merge(pd.DataFrame({"month": _MONTHS}), how="cross")
    months["fishing_days"] = rng.integers(23, 28, len(months))
    days = _landing_days(sites.merge(months), rng)
    trips = _trips(days, rng)
    catches, lengths = _catches_and_lengths(trips, reservoirs * _FISH_A_RESERVOIR, rng)
    grams_for_kg = _slip(catches, "weight_kg", 1000, rng)
    mm_for_cm = _slip(lengths, "length_cm", 10, rng)

    maturity = [(name, round(life.linf_cm / 2)) for name, life in _STOCKS.items()]
    stocks = pd.DataFrame(maturity, columns=["species", "maturity_cm"])
    frames = sites.merge(pd.DataFrame({"date": _MONTHS[::12].to_timestamp()}), how="cross")
    meshes = frames.merge(pd.DataFrame({"mesh_mm": _MESHES_MM}), how="cross")
    levels = waters.merge(pd.DataFrame({"date": _MONTHS.to_timestamp()}), how="cross")
    levels["area_ha"] = (levels.area_ha * rng.uniform(0.6, 1, len(levels))).round()
    place = ["reservoir", "site", "date"]
    tables = {
        "reservoirs": waters,
        "stocks": waters[["reservoir"]].merge(stocks, how="cross"),
        "frame": frames[[*place, "active_craft"]],
        "frame_nets": meshes[[*place, "mesh_mm"]].assign(pieces=3 * meshes.active_craft),
        "fishing_days": months,
        "water_levels": levels[["reservoir", "date", "area_ha"]],
        "landing_days": days[[*place, "trips_landed"]],
        "trips": trips[["trip_id", *place, "gear", "craft", "crew", "hours"]],
        "nets": trips[["trip_id", "mesh_mm", "pieces"]],
        "catches": catches,
        "lengths": lengths,
    }
    (folder / "tables").mkdir(parents=True, exist_ok=True)
    for name, table in tables.items():
        table.to_csv(folder / "tables" / f"{name}.csv", index=False, date_format=_format(name))
    expected = {
        "rows": {name: len(table) for name, table in tables.items()},
        "slips": len(grams_for_kg) + len(mm_for_cm),
        "catch_kg": _last_year_kg(trips[~trips.trip_id.isin(grams_for_kg)], catches),
    }
    (folder / "expected.json").write_text(json.dumps(expected))


def _format(table: str) -> str:
    return "%Y-%m" if table == "fishing_days" else "%d/%m/%Y"


def _reservoirs(count: int, rng: np.random.Generator) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "reservoir": [f"Simulated {n + 1:03}" for n in range(count)],
            "district": [f"District {n // _RESERVOIRS_A_DISTRICT + 1}" for n in range(count)],
            "area_ha": rng.integers(200, 3000, count),
            "temperature_c": 28,
            "min_mesh_mm": 85,
        }
    )


def _sites(waters: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    rows = [
        (name, site, rng.integers(20, 70))
        for name, count in zip(
            waters.reservoir, np.resize(_SITES_IN_TURN, len(waters)), strict=True
        )
        for site in _SITES[:count]
    ]
    return pd.DataFrame(rows, columns=["reservoir", "site", "active_craft"])


def _landing_days(site_months: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """Each site is visited in each half of the month."""
    days = site_months.merge(pd.DataFrame({"earliest": [0, 14]}), how="cross")
    offsets = pd.to_timedelta(days.earliest + rng.integers(14, size=len(days)), unit="D")
    days["date"] = days.month.dt.to_timestamp() + offsets
    days["interviews"] = rng.permutation(np.resize(_INTERVIEWS_A_DAY, len(days)))
    days["trips_landed"] = np.maximum(rng.binomial(days.active_craft, 0.8), days.interviews)
    days["luck"] = rng.gamma(25, 1 / 25, len(days))
    return days.sort_values(["date", "reservoir", "site"], ignore_index=True)


def _trips(days: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    trips = days.loc[days.index.repeat(days.interviews)].reset_index(drop=True)
    count = len(trips)
    serials = trips.groupby("reservoir").cumcount().astype(str)
    return trips.assign(
        trip_id=trips.reservoir.str[-3:] + "/" + trips.date.dt.year.astype(str) + "/" + serials,
        gear="gillnet",
        craft=[f"NBF-{number}" for number in rng.integers(1000, 9999, count)],
        crew=rng.integers(1, 3, count),
        hours=np.where(rng.random(count) < 0.2, np.nan, rng.integers(12, 28, count) / 2),
        mesh_mm=rng.choice(_MESHES_MM, count),
        pieces=rng.integers(8, 13, count),
    )


def _catches_and_lengths(
    trips: pd.DataFrame, fish: int, rng: np.random.Generator
) -> tuple[pd.DataFrame, pd.DataFrame]:
    gears = {mesh_mm: gillnet(mesh_mm) for mesh_mm in _MESHES_MM}
    alike: dict[Any, Any] = trips.groupby([trips.mesh_mm, trips.date.dt.month]).indices
    caught, measured = [], []
    for species, life in _STOCKS.items():
        stock = Population(life, lambda cm: np.sum([gear(cm) for gear in gears.values()], axis=0))
        usual = np.mean([stock.catchable(gear) for gear in gears.values()])
        mean = np.empty(len(trips))
        for (mesh_mm, month), rows in alike.items():
            mean[rows] = stock.catchable(gears[mesh_mm], (month - 0.5) / 12) / usual
        mean *= 2 * trips.pieces * trips.luck * rng.gamma(4, 1 / 4, len(trips))
        number = rng.poisson(mean)
        sample = rng.multivariate_hypergeometric(number, fish // len(_STOCKS))
        weight_kg = np.empty(len(trips))
        for (mesh_mm, month), rows in alike.items():
            trip = rows.repeat(sample[rows])
            cm = stock.draw_lengths_cm(len(trip), (month - 0.5) / 12, gears[mesh_mm], rng)
            cm = (cm + rng.integers(5, size=len(cm)) / 10).round(1)
            grams = _WEIGHT_A * cm**_WEIGHT_B * rng.lognormal(0, 0.08, len(cm))
            sample_g = np.bincount(trip, grams, len(trips))[rows]
            weight_kg[rows] = (sample_g + (number - sample)[rows] * grams.mean()) / 1000
            columns = {"species": species, "length_cm": cm, "mesh_mm": mesh_mm}
            measured.append(pd.DataFrame(columns | {"weight_g": grams.round()}, index=trip))
        landed = pd.DataFrame({"species": species, "weight_kg": weight_kg, "number": number})
        caught.append(landed[number > 0])
    other = np.flatnonzero(rng.random(len(trips)) < 0.5)
    bycatch = {"species": rng.choice(_BYCATCH, len(other))}
    caught.append(pd.DataFrame(bycatch | {"weight_kg": rng.gamma(2, 0.7, len(other))}, index=other))

    catches, lengths = (_by_trip(parts, trips) for parts in (caught, measured))
    weighed = rng.random(len(lengths)) < 0.1
    return (
        catches.assign(weight_kg=catches.weight_kg.round(2), number=catches.number.astype("Int64")),
        lengths.assign(
            weight_g=lengths.weight_g.where(weighed).astype("Int64"),
            sex=np.where(weighed, rng.choice(["F", "M"], len(lengths)), ""),
        ),
    )


def _by_trip(parts: list[pd.DataFrame], trips: pd.DataFrame) -> pd.DataFrame:
    rows = pd.concat(parts).sort_index(kind="stable")
    rows.insert(0, "trip_id", trips.trip_id.to_numpy()[rows.index])
    return rows.reset_index(drop=True)


def _slip(rows: pd.DataFrame, column: str, factor: int, rng: np.random.Generator) -> list[str]:
    """Write a few values in the wrong unit, where that is plain to see. Return their trips."""
    plain = rows.index[rows[column] > rows[column].median()]
    chosen = rng.choice(plain, len(rows) // _ROWS_FOR_A_SLIP, replace=False)
    rows.loc[chosen, column] = (rows.loc[chosen, column] * factor).round()
    return list(rows.trip_id[chosen])


def _last_year_kg(trips: pd.DataFrame, catches: pd.DataFrame) -> dict[Any, float]:
    """The textbook raising: from interviews to the day, and from days to the month."""
    trips = trips[trips.date.dt.year == _MONTHS[-1].year]
    kg = trips.trip_id.map(catches.groupby("trip_id").weight_kg.sum()).fillna(0)
    raised = trips.assign(kg=kg * trips.trips_landed * trips.fishing_days)
    by_day = raised.groupby(["reservoir", "site", "month", "date"]).kg.mean()
    return by_day.groupby(level=[0, 1, 2]).mean().groupby(level=0).sum().to_dict()
