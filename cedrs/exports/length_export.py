"""The measured fish of one stock, in the tables that TropFishR and LBSPR read."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from django.db.models import Q, Sum
from django.utils.translation import gettext as _

from assessment.lengths import LengthRecords
from assessment.messages import phrase
from assessment.months import Period
from assessment.results import Notice
from cedrs.common.problems import InputError
from cedrs.estimates.details import MEASURED_ON
from cedrs.estimates.reading import SIMULATED
from cedrs.exports.record_rows import plain
from cedrs.exports.snapshot import one_moment
from cedrs.registry.models import Reservoir, Species
from cedrs.surveys.models import Length, State

LAYOUTS = ("tropfishr", "lbspr")
_WIDTHS_CM = (0.1, 50)
# LBSPR tests the steps between midpoints for exact equality, which only binary fractions pass.
_EXACT_STEP_CM = 0.25
# It also refuses a table that ends below L∞.
_TOP_OVER_LONGEST, _TOP_OVER_LINF = 1.5, 1.3
_ROUNDING = 1e-6
_MOST_STRAY_SHARE = 0.1


@dataclass(frozen=True)
class LengthExport:
    """``content`` is a CSV in ASCII. It has no byte order mark, which R takes for a letter."""

    content: bytes
    fish: int
    class_width_cm: float
    warnings: list[Notice]


class _Fish(NamedTuple):
    """With a ``width_cm``, the length is a class's lower limit."""

    day: date
    length_cm: float
    width_cm: float | None
    gillnet: bool | None
    number: int


def export_lengths(
    reservoir: Reservoir,
    species: Species,
    *,
    layout: str,
    period: Period | None = None,
    class_width_cm: float | None = None,
) -> LengthExport:
    """Class midpoints down, and across a column for each month (TropFishR) or year (LBSPR).

    The fish are those that count in an assessment, of both sexes and not raised to the catch.
    """
    if layout not in LAYOUTS:
        raise InputError(f'There is no layout "{layout}". Choose {" or ".join(LAYOUTS)}.')
    with one_moment():
        fish = _accepted_fish(reservoir, species, period)
    if not fish:
        message = _(
            "No accepted lengths of %(species)s are recorded at %(reservoir)s for these months. "
            "Choose another species or other months."
        )
        raise InputError(message % {"species": species, "reservoir": reservoir})
    for_lbspr = layout == "lbspr"
    width_cm = _width_cm(fish, class_width_cm, for_lbspr)
    origin_cm = min(one.length_cm for one in fish) % width_cm
    if not all(one.width_cm for one in fish) or (for_lbspr and origin_cm % _EXACT_STEP_CM):
        origin_cm = 0

    samples: dict[tuple[int, int], list[_Fish]] = defaultdict(list)
    for one in fish:
        samples[one.day.year, 0 if for_lbspr else one.day.month].append(one)
    columns = {
        str(year if for_lbspr else _mean_day(sample)): _tally(sample, origin_cm, width_cm)
        for (year, _month), sample in sorted(samples.items())
    }
    first, last = (end(end(tally) for tally in columns.values()) for end in (min, max))
    if for_lbspr:
        given = reservoir.stock_parameters.filter(species=species).first()
        top_cm = _TOP_OVER_LINF * (given.linf_cm or 0) if given else 0
        first, last = 0, math.ceil(max(_TOP_OVER_LONGEST * (last + 1), top_cm / width_cm))
    lines = [["midLengths", *columns]] + [
        [plain(round(value, 6)) for value in (mid_cm, *(t[number] for t in columns.values()))]
        for number in range(first, last + 1)
        for mid_cm in [origin_cm + (number + 0.5) * width_cm]
    ]
    is_shared = any(len(_tally([one], origin_cm, width_cm)) > 1 for one in fish if one.width_cm)
    return LengthExport(
        "".join(f"{','.join(line)}\r\n" for line in lines).encode("ascii"),
        sum(one.number for one in fish),
        width_cm,
        list(_notices(reservoir, fish, is_shared)),
    )


def _accepted_fish(reservoir: Reservoir, species: Species, period: Period | None) -> list[_Fish]:
    wanted = Q(species=species, state=State.ACCEPTED, count__gt=0)
    dates = period.dates if period else (date.min, date.max)
    on_trips = Length.objects.filter(
        wanted,
        trip__state__in=MEASURED_ON,
        trip__landing_day__site__reservoir=reservoir,
        trip__landing_day__date__range=dates,
    ).values_list("trip__landing_day__date", "length_cm", "trip__gear__lets_large_fish_through")
    loose = reservoir.length_samples.filter(wanted, date__range=dates).values_list(
        "date", "length_cm", "class_width_cm", "gear__lets_large_fish_through"
    )
    return [
        *(_Fish(day, cm, None, net, n) for day, cm, net, n in on_trips.annotate(Sum("count"))),
        *(_Fish(*row) for row in loose.annotate(Sum("count"))),
    ]


def _width_cm(fish: list[_Fish], given_cm: float | None, for_lbspr: bool) -> float:
    if given_cm is not None:
        if not _WIDTHS_CM[0] <= given_cm <= _WIDTHS_CM[1]:
            raise InputError(_("Give a class width from 0.1 to 50 cm."))
        if for_lbspr and given_cm % _EXACT_STEP_CM:
            raise InputError(_("LBSPR needs a class width in steps of 0.25 cm, such as 0.5 or 1."))
        return given_cm
    width_cm = max(one.width_cm or 0 for one in fish)
    single = [(one.day, one.length_cm, one.number, None) for one in fish if not one.width_cm]
    # One fish of 20 cm would pass for a unit of 20 cm, so a few do not widen the classes.
    if sum(row[2] for row in single) >= _MOST_STRAY_SHARE * sum(one.number for one in fish):
        width_cm = max(width_cm, LengthRecords.from_rows(single).suitable_class_width_cm())
    return math.ceil(width_cm) if for_lbspr and width_cm % _EXACT_STEP_CM else width_cm


def _tally(fish: list[_Fish], origin_cm: float, width_cm: float) -> dict[int, float]:
    """Fish by class. Those of a class that spans several are shared by the overlap."""
    tally: dict[int, float] = defaultdict(float)
    for one in fish:
        start = (one.length_cm - origin_cm) / width_cm
        first = math.floor(start + _ROUNDING)
        end = start + (one.width_cm or 0) / width_cm
        numbers = range(first, math.ceil(end - _ROUNDING))
        if len(numbers) < 2:
            tally[first] += one.number
            continue
        for number in numbers:
            tally[number] += (
                one.number * (min(end, number + 1) - max(start, number)) / (end - start)
            )
    return tally


def _mean_day(fish: list[_Fish]) -> date:
    days = sum(one.day.toordinal() * one.number for one in fish)
    return date.fromordinal(round(days / sum(one.number for one in fish)))


def _notices(reservoir: Reservoir, fish: list[_Fish], is_shared: bool) -> Iterator[Notice]:
    if reservoir.simulated:
        yield SIMULATED
    by_gear: Counter[bool | None] = Counter()
    for one in fish:
        by_gear[one.gillnet] += one.number
    if by_gear[True]:
        yield Notice(
            "gillnet_lengths",
            phrase(
                "%(share)s of these fish come from nets that let large fish through. LBSPR and the "
                "catch curve take the missing large fish for dead, and so overstate fishing.",
                share=f"{by_gear[True] / by_gear.total():.0%}",
            ),
        )
    if is_shared:
        yield Notice(
            "classes_shared_out",
            phrase(
                "Some fish were recorded in other classes than the table's. They are shared among "
                "the classes that they overlap, so some counts are fractions."
            ),
        )
