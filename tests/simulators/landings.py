"""A simulated year in which every trip is known, and samples drawn from it.

Monthly means and spreads are Tissawewa's (Pet 1995, Table 3.8). Nothing here uses the estimator.
"""

import csv
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import numpy as np

from assessment.catch import CatchSurvey, FrameCount, SampleDay, estimate_catch
from assessment.months import Period

YEAR = Period.parse("1991-09", "1992-08")
_PUBLISHED = Path(__file__).parents[1] / "data/published"
with (_PUBLISHED / "pet1995_t3.8_monthly_samples.csv").open() as file:
    TISSAWEWA = [
        {key: float(value) for key, value in row.items() if key != "month"}
        for row in csv.DictReader(file)
    ]


@dataclass(frozen=True)
class Design:
    days: int
    day_cv: float
    sites: int = 1
    shared_days: bool = True
    most_interviews: int = 6
    months_missed: int = 0
    months_uncounted: int = 0


def sample_year(design, rng):
    """Return a survey and the true catch in each month."""
    days, fishing_days, true_kg = [], {}, []
    missed = rng.choice(12, design.months_missed, replace=False)
    uncounted = rng.choice(12, design.months_uncounted, replace=False)
    for index, (month, row) in enumerate(zip(YEAR, TISSAWEWA, strict=True)):
        fished = fishing_days[month] = int(row["fishing_days"])
        weather = np.ones(fished)
        if design.day_cv:
            weather = rng.gamma(design.day_cv**-2, design.day_cv**2, fished)
        chosen = rng.choice(fished, design.days, replace=False)
        shape = (row["cpue_kg"] / row["cpue_sd"]) ** 2
        true_kg.append(0.0)
        for site in range(design.sites):
            landed = rng.normal(row["trips_per_day"], row["trips_per_day_sd"], fished)
            landed = np.rint(landed).clip(1).astype(int)
            kg = rng.gamma(shape, row["cpue_kg"] / shape, (fished, landed.max())) * weather[:, None]
            true_kg[-1] += kg[np.arange(landed.max()) < landed[:, None]].sum()
            if not design.shared_days:
                chosen = rng.choice(fished, design.days, replace=False)
            for day in chosen if index not in missed else []:
                interviewed = kg[day, : min(landed[day], design.most_interviews)]
                days.append(
                    SampleDay(
                        f"Site {site}",
                        date(month.year, month.number, day + 1),
                        None if index in uncounted else int(landed[day]),
                        [{"TLM": weight} for weight in interviewed],
                    )
                )
    frames = [FrameCount(f"Site {site}", YEAR.first.first_day, 10) for site in range(design.sites)]
    return CatchSurvey(days=days, fishing_days=fishing_days, frames=frames), true_kg


@dataclass(frozen=True)
class Coverage:
    annual: float
    median_half_width: float
    monthly: float
    with_total: float


def measure_coverage(design, years):
    rng = np.random.default_rng(0)
    annual, monthly, half_widths = [], [], []
    for _ in range(years):
        survey, true_kg = sample_year(design, rng)
        estimate = estimate_catch(survey, YEAR)
        for month, truth in zip(estimate.months, true_kg, strict=True):
            if (catch := month.figures.catch_kg).upper is not None:
                monthly.append(catch.lower <= truth <= catch.upper)
        if (catch := estimate.total.catch_kg).value is not None:
            annual.append(catch.lower <= sum(true_kg) <= catch.upper)
            half_widths.append((catch.upper - catch.lower) / 2 / catch.value)
    return Coverage(np.mean(annual), np.median(half_widths), np.mean(monthly), len(annual) / years)
