"""Two simulated years in which every trip is known. Nothing here uses the estimator.

The second year has the days of the first, sampled afresh, with their catches multiplied
by a known factor. The true change is therefore exact, and only sampling can hide or fake it.
"""

from dataclasses import dataclass
from datetime import date

import numpy as np

from assessment.catch import CatchSurvey, FrameCount
from assessment.catch.change import change_from_last_year
from assessment.catch.parts import WHOLE, GearDay, Part, estimate_part
from assessment.months import Period
from tests.simulators.landings import TISSAWEWA

LAST_YEAR, THIS_YEAR = Period.parse("2023-01", "2023-12"), Period.parse("2024-01", "2024-12")
_FISHING_DAYS, _MOST_INTERVIEWS, _DAY_CV = 28, 6, 0.35


@dataclass(frozen=True)
class Plan:
    """``missed`` and ``uncounted`` months are drawn for each year; ``gap`` ends the first."""

    days: int
    days_before: int | None = None
    sites: int = 1
    missed: int = 0
    uncounted: int = 0
    gap: int = 0
    new_site: bool = False
    factor: float = 1.0
    part: Part = WHOLE


def two_years(plan, rng):
    """Return a survey, and the true catch of the plan's part in the second year.

    A quarter of the trips use cast nets, and one in ten catches snakehead.
    """
    days, true_kg = [], 0.0
    missed = [set(rng.choice(12, plan.missed, replace=False)) for _ in range(2)]
    missed[0] |= set(range(12 - plan.gap, 12))
    uncounted = [set(rng.choice(12, plan.uncounted, replace=False)) for _ in range(2)]
    for index, row in enumerate(TISSAWEWA):
        weather = rng.gamma(_DAY_CV**-2, _DAY_CV**2, _FISHING_DAYS)
        sizes = (plan.days_before or plan.days, plan.days)
        chosen = [rng.choice(_FISHING_DAYS, size, replace=False) for size in sizes]
        for site in range(plan.sites):
            landed, cast, kg = _month(row, weather, rng)
            within = np.arange(cast.shape[1]) < landed[:, None]
            counted = kg * (within & (cast if plan.part.gear else True))[..., None]
            true_kg += plan.factor * counted[..., 1 if plan.part.species else slice(2)].sum()
            for year, period in enumerate((LAST_YEAR, THIS_YEAR)):
                if index in missed[year] or (plan.new_site and site and not year):
                    continue
                month, scale = period.first + index, plan.factor**year
                for number, day in enumerate(chosen[year], 1):
                    met = min(landed[day], _MOST_INTERVIEWS)
                    days.append(
                        GearDay(
                            f"Site {site}",
                            date(month.year, month.number, number),
                            None if index in uncounted[year] else int(landed[day]),
                            [{"TLM": a, "FSS": b} for a, b in (scale * kg[day, :met]).tolist()],
                            ["cast net" if one else "gillnet" for one in cast[day, :met]],
                        )
                    )
    frames = [FrameCount("Site 0", LAST_YEAR.first.first_day, 10)] if plan.uncounted else []
    fishing_days = dict.fromkeys([*LAST_YEAR, *THIS_YEAR], _FISHING_DAYS)
    return CatchSurvey(days=days, frames=frames, fishing_days=fishing_days), true_kg


def _month(row, weather, rng):
    landed = rng.normal(row["trips_per_day"], row["trips_per_day_sd"], _FISHING_DAYS)
    landed = np.rint(landed).clip(1).astype(int)
    size, shape = (_FISHING_DAYS, landed.max()), (row["cpue_kg"] / row["cpue_sd"]) ** 2
    cast = rng.random(size) < 0.25
    tilapia = rng.gamma(shape, row["cpue_kg"] / shape, size) * np.where(cast, 0.5, 1)
    snakehead = rng.gamma(2, 2, size) * (rng.random(size) < 0.1)
    return landed, cast, np.stack([tilapia, snakehead], axis=-1) * weather[:, None, None]


def measure_alarms(plan, pairs):
    """The shares of pairs with a change declared, by figure, and with a verdict on the catch."""
    rng = np.random.default_rng(0)
    alarms, judged = dict.fromkeys(("catch_kg", "trips", "cpue_kg"), 0), 0
    for _ in range(pairs):
        survey, _ = two_years(plan, rng)
        for name, change in change_from_last_year(survey, THIS_YEAR, plan.part).figures.items():
            alarms[name] += change.verdict in ("higher", "lower")
            judged += name == "catch_kg" and change.verdict != "unknown"
    return {name: count / max(judged, 1) for name, count in alarms.items()}, judged / pairs


def measure_part_coverage(plan, years):
    """The share of years whose limits hold the part's true catch, among those with limits."""
    rng, held = np.random.default_rng(0), []
    for _ in range(years):
        survey, true_kg = two_years(plan, rng)
        catch = estimate_part(survey, THIS_YEAR, plan.part).total.catch_kg
        if catch.upper is not None:
            held.append(catch.lower <= true_kg <= catch.upper)
    return float(np.mean(held))
