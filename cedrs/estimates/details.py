"""All the figures of a reservoir's page: the estimate, and what helps to read it."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from itertools import accumulate
from statistics import fmean

from django.db.models import Sum

from assessment.catch import CatchSurvey, mean_water_area
from assessment.catch.change import change_from_last_year
from assessment.catch.parts import WHOLE, Part, estimate_gears
from assessment.months import Month, Period
from cedrs.estimates.filters import species_filter, trips_of
from cedrs.estimates.fleet import fleet_json, meshes_json
from cedrs.estimates.reading import catch_survey, estimate_reservoir
from cedrs.estimates.shapes import GearJson, MeasuredFishJson, ReservoirFiguresJson, WaterMonthJson
from cedrs.registry.models import Reservoir, Species
from cedrs.surveys.models import Length, State

__all__ = ["MEASURED_ON", "reservoir_figures"]

MEASURED_ON = (State.ACCEPTED, State.FLAGGED)
"""Lengths and nets count on trips in these states, as they do in an assessment."""


def reservoir_figures(
    reservoir: Reservoir, period: Period, part: Part = WHOLE
) -> ReservoirFiguresJson:
    """What ``estimate_reservoir`` gives, and all else that the reservoir's page shows.

    The added keys are ``change``, ``gears``, ``fleet``, ``meshes``, ``lengths``, ``water`` and
    ``fish_without_trips``. Every table and chart can be made from this JSON alone.
    """
    survey = catch_survey(reservoir, Period(min(period.first, period.last - 11) - 12, period.last))
    loose = reservoir.length_samples.filter(
        species_filter(part), date__range=period.dates, state=State.ACCEPTED
    )
    return {
        **estimate_reservoir(reservoir, period, part, survey=survey),
        "change": change_from_last_year(survey, period, part).to_json(),
        "gears": _gears_json(survey, period, part),
        "fleet": fleet_json(reservoir, period, part),
        "meshes": meshes_json(reservoir, period, part, MEASURED_ON),
        "lengths": _lengths_json(reservoir, period, part),
        "water": _water_json(reservoir, period, survey),
        "fish_without_trips": loose.aggregate(fish=Sum("count"))["fish"] or 0,
    }


def _gears_json(survey: CatchSurvey, period: Period, part: Part) -> list[GearJson]:
    """The gear with the most interviews comes first."""
    gears = estimate_gears(survey, period, part)
    return [
        {
            "gear": name,
            "catch_kg": figures.catch_kg.to_json(),
            "trips": figures.trips.to_json(),
            "cpue_kg": figures.cpue_kg.to_json(),
            "days_sampled": figures.days_sampled,
            "trips_interviewed": figures.trips_interviewed,
        }
        for name, figures in sorted(gears.items(), key=lambda gear: -gear[1].trips_interviewed)
    ]


def _lengths_json(reservoir: Reservoir, period: Period, part: Part) -> list[MeasuredFishJson]:
    """The fish as measured, not raised to the catch. The most measured species comes first."""
    rows = (
        Length.objects.filter(trips_of(reservoir, period, part, "trip__"), species_filter(part))
        .exclude(state=State.WITHDRAWN)
        .exclude(trip__state=State.WITHDRAWN)
        .values_list("species", "length_cm", "state", "trip__state")
        .annotate(Sum("count"))
    )
    measured: dict[int, Counter[float]] = defaultdict(Counter)
    left_out: Counter[int] = Counter()
    for species, length_cm, state, trip_state, fish in rows:
        if state != State.ACCEPTED or trip_state not in MEASURED_ON:
            left_out[species] += fish
        elif fish:
            measured[species][length_cm] += fish
    maturity_cm = dict(reservoir.stock_parameters.values_list("species", "maturity_cm"))
    listed = [
        _measured_fish(one, measured[one.pk], left_out[one.pk], maturity_cm.get(one.pk))
        for one in Species.objects.all()
        if one.pk in measured or left_out[one.pk]
    ]
    return sorted(listed, key=lambda one: -one["fish"])


def _measured_fish(
    species: Species, fish_by_cm: Counter[float], left_out: int, maturity_cm: float | None
) -> MeasuredFishJson:
    lengths_cm, fish = sorted(fish_by_cm), fish_by_cm.total()
    running = list(zip(lengths_cm, accumulate(fish_by_cm[cm] for cm in lengths_cm), strict=True))
    middle = [
        next((cm for cm, so_far in running if so_far >= rank), 0)
        for rank in ((fish + 1) // 2, fish // 2 + 1)
    ]
    classes: Counter[int] = Counter()
    for cm in lengths_cm:
        classes[math.floor(cm)] += fish_by_cm[cm]
    immature = sum(count for cm, count in fish_by_cm.items() if cm < (maturity_cm or 0))
    return {
        "species": species.key,
        "scientific_name": species.scientific_name,
        "left_out": left_out,
        "fish": fish,
        "shortest_cm": min(lengths_cm, default=None),
        "median_cm": fmean(middle) if fish else None,
        "longest_cm": max(lengths_cm, default=None),
        "maturity_cm": maturity_cm,
        "immature_share": immature / fish if fish and maturity_cm else None,
        "classes": [{"from_cm": cm, "fish": count} for cm, count in classes.items()],
    }


def _water_json(reservoir: Reservoir, period: Period, survey: CatchSurvey) -> list[WaterMonthJson]:
    """The means of each month that has a reading."""
    levels_m = defaultdict(list)
    readings = reservoir.water_levels.filter(date__range=period.dates).order_by("date")
    for day, level_m in readings.values_list("date", "level_m"):
        levels_m[Month.of(day)].append(level_m)
    return [
        {
            "month": str(month),
            "readings": len(read),
            "level_m": fmean(known) if (known := [m for m in read if m is not None]) else None,
            "area_ha": mean_water_area(survey.water_area_ha, Period(month, month)),
        }
        for month, read in levels_m.items()
    ]
