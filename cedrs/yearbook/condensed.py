"""Cut an estimate and a run down to the little that a year's summary reads."""

from __future__ import annotations

from typing import cast

from assessment.months import Month, Period
from assessment.results import Quantity, QuantityJson
from assessment.totals import with_implied_df
from cedrs.estimates.shapes import ReservoirEstimateJson
from cedrs.stocks.models import Run
from cedrs.stocks.names import stock_name
from cedrs.yearbook.shapes import (
    BriefAdviceJson,
    FindingsJson,
    PackedQuantityJson,
    PartsJson,
    TotalsJson,
)


def year_period(year: int) -> Period:
    return Period(Month(year, 1), Month(year, 12))


def totals_of(estimate: ReservoirEstimateJson) -> TotalsJson:
    total = estimate["total"]
    mean_ha = total["mean_area_ha"]
    return {
        "catch_kg": _packed(total["catch_kg"]),
        "trips": _packed(total["trips"]),
        "yield_kg_per_ha": _packed(total["yield_kg_per_ha"]),
        "yield_area_ha": total["full_supply_area_ha"] if mean_ha is None else mean_ha,
        "simulated": estimate["simulated"],
    }


def parts_of(estimate: ReservoirEstimateJson) -> PartsJson:
    names = estimate["species_names"]
    return {
        "months": [_packed(month["catch_kg"]) for month in estimate["months"]],
        "species": [
            [key, names[key], _packed(quantity)]
            for key, quantity in estimate["total"]["species"].items()
        ],
    }


def species_catches(parts: PartsJson) -> list[tuple[str, str, PackedQuantityJson]]:
    """The key, the name and the catch of each species."""
    return cast("list[tuple[str, str, PackedQuantityJson]]", list(map(tuple, parts["species"])))


def findings_of(run: Run) -> FindingsJson:
    result, advice = run.result, run.result["advice"]
    brief: BriefAdviceJson = {
        "action": advice.get("action"),
        "min_mesh_mm": advice.get("min_mesh_mm"),
        "headline": advice.get("headline"),
    }
    if "headline_wording" in advice:
        brief["headline_wording"] = advice["headline_wording"]
    return {
        # A copy, because SQLite would read through a run's large columns to reach its job's id.
        "job": str(run.job_id),
        "advice": brief,
        "stocks": [{"name": stock_name(s), "status": s["status"]} for s in result["stocks"]],
    }


def _packed(quantity: QuantityJson) -> PackedQuantityJson:
    full = with_implied_df(Quantity.from_json(quantity))
    return [full.value, full.se, full.lower, full.upper, full.df]
