"""Reshape a length-frequency table: wider classes, fewer samples, one year."""

from __future__ import annotations

import calendar
import math
from dataclasses import replace
from datetime import date

import numpy as np

from assessment.lengths._frequency import LengthFrequency
from assessment.messages import phrase
from assessment.results import InsufficientDataError


def regroup(lengths: LengthFrequency, class_width_cm: float) -> LengthFrequency:
    """Merge neighbouring classes into wider ones, starting at the first class's lower edge.

    The new width must be a whole multiple of the old, so that no fish is split between classes.

    Args:
        lengths: The fish by length class and sample.
        class_width_cm: The new width, in cm.

    Returns:
        The same samples in the wider classes.
    """
    ratio = class_width_cm / lengths.class_width_cm
    if not (0.5 < ratio < math.inf and math.isclose(ratio, round(ratio), rel_tol=1e-6)):
        raise ValueError(
            f"class_width_cm must be a whole multiple of {lengths.class_width_cm:g} cm."
        )
    counts = np.add.reduceat(lengths.counts, np.arange(0, len(lengths.counts), round(ratio)))
    first_mid_cm = lengths.first_mid_length_cm + (class_width_cm - lengths.class_width_cm) / 2
    return LengthFrequency(first_mid_cm, class_width_cm, lengths.dates, counts)


def drop_small_samples(lengths: LengthFrequency, *, fewest_fish: float = 40) -> LengthFrequency:
    """Leave out samples of under ``fewest_fish``, whose peaks are mostly chance.

    Apply it to fish as measured, before any raising or correction. The classes stay as they are.

    Args:
        lengths: The fish by length class and sample.
        fewest_fish: The number of fish that a sample needs to be kept.

    Returns:
        The samples that are left.

    Raises:
        InsufficientDataError: If none is left.
    """
    kept = lengths.fish_per_sample >= fewest_fish
    if not kept.any():
        raise InsufficientDataError(
            "small_samples",
            phrase("No sample holds %(fewest)s fish.", fewest=f"{fewest_fish:g}"),
            remedy=phrase("Measure at least that many each month."),
        )
    dates = tuple(day for day, keep in zip(lengths.dates, kept, strict=True) if keep)
    return replace(lengths, dates=dates, counts=lengths.counts[:, kept])


def artificial_year(lengths: LengthFrequency, *, year: int | None = None) -> LengthFrequency:
    """Add up the same calendar month of all years (Athukorala and Amarasinghe 2010).

    This assumes that growth and recruitment repeat each year. A pooled sample is dated on the mean
    day of the month of its fish. Months without fish are left out.

    Args:
        lengths: The fish by length class and sample.
        year: The year in which to date the pooled samples. Without it, the first year sampled.

    Returns:
        Twelve samples at most.

    Raises:
        InsufficientDataError: If there are no fish.
    """
    fish = lengths.fish_per_sample
    if not fish.any():
        raise InsufficientDataError(
            "no_lengths",
            phrase("No fish were measured."),
            remedy=phrase("Measure some each month."),
        )
    year = year or min(lengths.dates).year
    months, days = np.array([(day.month, day.day) for day in lengths.dates]).T
    dates, columns = [], []
    for month in np.unique(months[fish > 0]).tolist():
        pooled = months == month
        day = round(np.average(days[pooled], weights=fish[pooled]))
        dates.append(date(year, month, min(day, calendar.monthrange(year, month)[1])))
        columns.append(lengths.counts[:, pooled].sum(axis=1))
    return replace(lengths, dates=tuple(dates), counts=np.column_stack(columns))
