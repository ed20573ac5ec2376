"""Simulated surveys against which the planner's forecasts and tests are checked."""

from dataclasses import replace
from datetime import date

import numpy as np

from assessment.catch import estimate_catch
from assessment.planning import Interview, survey_variation
from tests.simulators.landings import YEAR, sample_year


def forecasts(pilot, days, pilots):
    """What each of many pilot years says of sampling so many days a month."""
    rng = np.random.default_rng(1)
    found = [survey_variation(sample_year(pilot, rng)[0], YEAR) for _ in range(pilots)]
    return {n: [variation.precision(n) for variation in found] for n in days}


def outcome(pilot, days, years):
    """The estimator's median half-width, and 1.96 times its actual error, as shares."""
    rng = np.random.default_rng(2)
    half_widths, errors = [], []
    for _ in range(years):
        survey, true_kg = sample_year(replace(pilot, days=days), rng)
        catch = estimate_catch(survey, YEAR).total.catch_kg
        half_widths.append(catch.upper / catch.value - 1)
        errors.append(catch.value / sum(true_kg) - 1)
    return np.median(half_widths), 1.96 * np.sqrt(np.mean(np.square(errors)))


def interviews(rng, effects=None, days=2, month_sd=0.0, empty_share=0.0):
    """A year at two sites. Days, sites' days and each gear's day all have luck of their own."""
    effects, trips = effects or {}, []
    for month in range(1, 13):
        level = rng.normal(0, month_sd) + effects.get(month, 0)
        for day in rng.choice(28, days, replace=False) + 1:
            weather = level + rng.normal(0, 0.3)
            for site in ("Dam", "Inlet"):
                here = weather + rng.normal(0, 0.2)
                luck = {gear: rng.normal(0, 0.2) for gear in ("gillnet", "cast net")}
                for _ in range(rng.integers(3, 9)):
                    gear = "gillnet" if rng.random() < 0.7 else "cast net"
                    area = str(rng.choice(["open", "shore", "weeds"]))
                    log_kg = here + luck[gear] + sum(effects.get(x, 0) for x in (site, gear, area))
                    kg = rng.lognormal(2 + log_kg, 0.6) * (rng.random() >= empty_share)
                    trips.append(Interview(date(2023, month, day), site, kg, area, gear))
    return trips
