"""Which dates to sample, and when Poya days fall."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Iterable, Sequence
from datetime import date, datetime, timedelta

from assessment._frames import is_series, series_table
from assessment.months import Month

_LUNATION_DAYS = 29.530588861
_MEAN_NEW_MOON = datetime(2000, 1, 6, 14, 20, 38)
_SRI_LANKA, _SUNSET = timedelta(hours=5.5), timedelta(hours=18)
# Days, and multiples of the sun's anomaly, the moon's, and the moon's argument of latitude.
_TERMS = [
    (-0.40614, 0, 1, 0),
    (0.17302, 1, 0, 0),
    (0.01614, 0, 2, 0),
    (0.01043, 0, 0, 2),
    (0.00734, -1, 1, 0),
    (-0.00515, 1, 1, 0),
    (0.00209, 2, 0, 0),
    (-0.00111, 0, 1, -2),
]


def poya_days(first: date, last: date) -> list[date]:
    """The dates whose sunset in Sri Lanka is the last before a full moon.

    The gazetted Poya day is usually this date, and otherwise next to it. Full moons come from the
    main terms of Meeus' series for the moon's phases. Checked against 60 listed Poya days.

    Args:
        first: The first date to consider.
        last: The last date to consider.
    """
    low, high = ((day - _MEAN_NEW_MOON.date()).days / _LUNATION_DAYS for day in (first, last))
    moons = (_full_moon_utc(k + 0.5) for k in range(math.floor(low) - 1, math.ceil(high) + 1))
    return [day for moon in moons if first <= (day := (moon + _SRI_LANKA - _SUNSET).date()) <= last]


def sampling_days(
    fishing_days: Iterable[date],
    days_per_month: int,
    sites: Sequence[str],
    *,
    seed: str,
    same_days: bool = False,
) -> dict[str, list[date]]:
    """Draw each site's dates, evenly spaced among each month's fishing days from a random start.

    Every fishing day has the same chance, as the estimator assumes.

    Args:
        fishing_days: The dates on which people fish, in any order. A Series may also hold them as
            Timestamps or as text.
        days_per_month: How many dates each site gets in a month.
        sites: The landing sites' names.
        seed: Any text. A month's draw depends only on this, the month and its fishing days, so it
            is the same whenever it is asked for.
        same_days: Whether all sites get the same dates. If not, they take turns, so that one
            enumerator can visit them all.

    Returns:
        The dates in order, by the site's name.
    """
    if days_per_month < 1:
        raise ValueError("Sample at least one day a month.")
    if is_series(fishing_days):
        fishing_days = series_table(fishing_days, "fishing_days").dates("value")
    by_month: dict[Month, list[date]] = {}
    for day in sorted(set(fishing_days)):
        by_month.setdefault(Month.of(day), []).append(day)
    chosen: dict[str, list[date]] = {site: [] for site in sites}
    for month, days in by_month.items():
        count = min(days_per_month, len(days))
        # A hash, because random generators may change between releases.
        draw = int.from_bytes(hashlib.sha256(f"{seed} {month}".encode()).digest()[:4])
        for turn, dates in enumerate(chosen.values()):
            start = (draw + (0 if same_days else turn * len(days) // len(chosen))) % len(days)
            dates += [days[(start + i * len(days)) // count] for i in range(count)]
    return chosen


def _full_moon_utc(lunation: float) -> datetime:
    sun = math.radians(2.5534 + 29.1053567 * lunation)
    moon = math.radians(201.5643 + 385.81693528 * lunation)
    latitude = math.radians(160.7108 + 390.67050284 * lunation)
    lag = sum(days * math.sin(a * sun + b * moon + c * latitude) for days, a, b, c in _TERMS)
    return _MEAN_NEW_MOON + timedelta(days=_LUNATION_DAYS * lunation + lag)
