"""Cut an estimate and a run down to what the homes read.

A quantity is kept as the list of ``Quantity``'s fields, its degrees of freedom included.
"""

from __future__ import annotations

from dataclasses import astuple
from typing import Any

from assessment.months import Month, Period
from assessment.results import Quantity
from assessment.totals import with_implied_df
from cedrs.stocks.models import Run
from cedrs.stocks.names import stock_name

_Json = dict[str, Any]
FIGURES = ("catch_kg", "trips", "yield_kg_per_ha")


def year_period(year: int) -> Period:
    return Period(Month(year, 1), Month(year, 12))


def totals_of(estimate: _Json) -> _Json:
    total = estimate["total"]
    mean_ha = total["mean_area_ha"]
    return {
        **{name: _packed(total[name]) for name in FIGURES},
        "yield_area_ha": total["full_supply_area_ha"] if mean_ha is None else mean_ha,
        "simulated": estimate["simulated"],
    }


def parts_of(estimate: _Json) -> _Json:
    names = estimate["species_names"]
    return {
        "months": [_packed(month["catch_kg"]) for month in estimate["months"]],
        "species": [
            [key, names[key], _packed(quantity)]
            for key, quantity in estimate["total"]["species"].items()
        ],
    }


def findings_of(run: Run) -> _Json:
    result, advice = run.result, run.result["advice"]
    return {
        # To reach a run's own column, SQLite would read through all of its large ones.
        "job": str(run.job_id),
        "advice": {key: advice.get(key) for key in ("action", "min_mesh_mm", "headline")},
        "stocks": [{"name": stock_name(s), "status": s["status"]} for s in result["stocks"]],
    }


def _packed(quantity: _Json) -> list[float | None]:
    known = Quantity(*(quantity[part] for part in ("value", "se", "lower", "upper")))
    return list(astuple(with_implied_df(known)))
