"""Join the lengths that have no trip to those that have."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from assessment.effort import TripEffort
from assessment.lengths import LengthRecords
from assessment.messages import phrase
from assessment.results import Notice

_FINEST_STEP_CM = 0.1
_ROUNDING = 1e-6
_MOST_STRAY_SHARE = 0.1


class Sampled(NamedTuple):
    """``row`` is as ``LengthRecords.from_rows`` takes it, with a class given by its lower limit."""

    row: tuple[Any, ...]
    class_width_cm: float | None
    gillnet: bool | None


def with_samples(
    rows: Sequence[tuple[Any, ...]], trips: Mapping[str, TripEffort], samples: Sequence[Sampled]
) -> tuple[LengthRecords, list[TripEffort], list[Notice]]:
    """The fish of the trips' ``rows`` and of the ``samples`` as one set, with their trips."""
    efforts: dict[Any, TripEffort] = dict(trips.items())
    # A sample stands in for a trip only where its gear must be told from that of other fish.
    apart = bool(rows) or _gears_differ(samples, trips.values())
    single = list(rows)
    grouped: list[tuple[float, tuple[Any, ...]]] = []
    for (day, cm, fish, _, *details), width_cm, gillnet in samples:
        label = (day, gillnet) if apart else None
        if apart:
            efforts[label] = TripEffort(day, (), None, gillnet)
        if width_cm:
            grouped.append((width_cm, (day, cm, fish, label, *details)))
        else:
            single.append((day, cm, fish, label, *details))

    notices = []
    if samples and rows:
        message = phrase(
            "Fish from length samples, added to those measured on trips: %(fish)s. They must not "
            "be the same fish.",
            fish=f"{sum(sample.row[2] for sample in samples):,}",
        )
        notices.append(Notice("length_samples_added", message))
    width_cm = None
    if grouped:
        finest_cm, (_, lower_cm, *_) = min(grouped, key=lambda pair: pair[0])
        # One fish of 20 cm would pass for a unit of 20 cm, so a few join the samples' classes.
        if single and _are_strays(single, grouped) and _unit_cm(single) > finest_cm:
            grouped += ((min(_FINEST_STEP_CM, finest_cm), row) for row in single)
            single = []
        step_cm, origin_cm = (_unit_cm(single), 0.0) if single else (finest_cm, lower_cm)
        spread = [part for pair in grouped for part in _spread(*pair, step_cm, origin_cm)]
        if len(spread) > len(grouped):
            message = phrase(
                "The length samples have other classes than the rest of the fish, so each class "
                "was shared evenly among steps of %(step_cm)s cm. This blurs the cohorts.",
                step_cm=f"{step_cm:g}",
            )
            notices.append(Notice("classes_shared_out", message))
        width_cm = None if single else step_cm
        single += ((d, round(cm + (width_cm or 0) / 2, 6), *rest) for d, cm, *rest in spread)
    records = LengthRecords.from_rows(single, class_width_cm=width_cm, trip_order=efforts)
    return records, list(efforts.values()), notices


def _gears_differ(samples: Sequence[Sampled], trips: Iterable[TripEffort]) -> bool:
    """Among the samples, or between them and the catch, of which they then show only a part."""
    sampled = {sample.gillnet for sample in samples}
    landed = {trip.gillnet for trip in trips if trip.catch_kg}
    if False in sampled:
        return len(sampled) > 1 or True in landed
    return True in sampled and False in landed


def _are_strays(
    single: Sequence[tuple[Any, ...]], grouped: Sequence[tuple[float, tuple[Any, ...]]]
) -> bool:
    fish = sum(row[2] for row in single)
    return bool(fish < _MOST_STRAY_SHARE * (fish + sum(row[2] for _, row in grouped)))


def _unit_cm(rows: Sequence[tuple[Any, ...]]) -> float:
    """The unit that single fish were measured to."""
    records = LengthRecords.from_rows(rows)
    unit_cm = 2 * float(np.max(records.central_lengths_cm - records.lengths_cm))
    return max(round(unit_cm, 6), _FINEST_STEP_CM)


def _spread(
    width_cm: float, row: tuple[Any, ...], step_cm: float, origin_cm: float
) -> Iterator[tuple[Any, ...]]:
    """A class's fish, in proportion to its overlap with each step."""
    day, lower_cm, fish, *details = row
    start, end = ((cm - origin_cm) / step_cm for cm in (lower_cm, lower_cm + width_cm))
    for step in range(math.floor(start + _ROUNDING), math.ceil(end - _ROUNDING)):
        share = round((min(end, step + 1) - max(start, step)) / (end - start), 9)
        yield day, max(origin_cm + step * step_cm, -step_cm / 2), fish * share, *details
