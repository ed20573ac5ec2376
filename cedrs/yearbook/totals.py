"""Add the stored figures of reservoirs up, as JSON."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from assessment.results import Quantity
from assessment.totals import (
    add_independent,
    combine,
    combined_yield,
    like_for_like,
    steady_series,
)
from cedrs.registry.models import Reservoir, Species
from cedrs.yearbook.condensed import species_catches, year_period
from cedrs.yearbook.shapes import (
    CatchChangeJson,
    MonthCatchJson,
    PartsJson,
    SpeciesCatchJson,
    TrendJson,
    TrendYearJson,
    YearCatchJson,
    YearTotalJson,
)
from cedrs.yearbook.stored_figures import Stored

Catches = Mapping[int, Quantity]
"""By reservoir id."""


def total_json(
    reservoirs: Sequence[Reservoir], catch_kg: Catches, stored: Mapping[int, Stored]
) -> YearTotalJson:
    """Every figure covers the same reservoirs, except that yield needs an area too."""
    by_id = {reservoir.pk: reservoir for reservoir in reservoirs}
    total = combine({pk: catch_kg[pk] for pk in by_id})
    covered = {pk: catch_kg[pk] for pk in total.counted}
    areas = {pk: totals["yield_area_ha"] for pk in covered if (totals := stored[pk].totals)}
    per_ha, yield_area_ha = combined_yield(covered, areas)
    with_limits = (kg for pk, kg in covered.items() if pk not in total.without_limits)
    return {
        "catch_kg": total.quantity.to_json(),
        "catch_kg_with_limits": add_independent(with_limits).to_json(),
        "trips": add_independent(stored[pk].quantity("trips") for pk in covered).to_json(),
        "yield_kg_per_ha": per_ha.to_json(),
        "yield_area_ha": yield_area_ha,
        "reservoirs": len(by_id),
        "reservoirs_covered": len(covered),
        "area_ha": _area_ha(reservoirs),
        "area_covered_ha": _area_ha(by_id[pk] for pk in covered),
        "without_total": [by_id[pk].name for pk in total.missing],
        "without_limits": [by_id[pk].name for pk in total.without_limits],
        "without_area": [reservoir.name for reservoir in reservoirs if not reservoir.area_ha],
    }


def months_json(year: int, covered: Sequence[PartsJson]) -> list[MonthCatchJson]:
    columns = zip(*(parts["months"] for parts in covered), strict=True)
    return [
        {"month": str(month), "catch_kg": add_independent(Quantity(*q) for q in column).to_json()}
        for month, column in zip(year_period(year), columns, strict=False)
    ]


def species_json(covered: Sequence[PartsJson]) -> list[SpeciesCatchJson]:
    """The heaviest first, under today's codes and names, whatever older reports called them."""
    codes = dict(Species.objects.values_list("scientific_name", "code"))
    names = {code: name for name, code in codes.items() if code}
    catches = defaultdict(list)
    for parts in covered:
        for key, name, packed in species_catches(parts):
            if packed[0]:
                catches[name if name in codes else names.get(key, name)].append(Quantity(*packed))
    totals = {name: add_independent(each) for name, each in catches.items()}
    whole_kg = math.fsum(total.value or 0 for total in totals.values())
    return [
        {
            "code": codes.get(name) or None,
            "scientific_name": name,
            "share": (total.value or 0) / whole_kg,
            "catch_kg": total.to_json(),
        }
        for name, total in sorted(totals.items(), key=lambda pair: (-(pair[1].value or 0), pair[0]))
    ]


def change_json(earlier: Catches, later: Catches) -> CatchChangeJson | None:
    change = like_for_like(earlier, later)
    if not change.compared:
        return None
    return {
        "reservoirs": len(change.compared),
        "difference_kg": change.difference.to_json(),
        "share": change.share,
        "exceeds_error": change.exceeds_error,
    }


def trend_json(reservoirs: Sequence[Reservoir], catches: Mapping[int, Catches]) -> TrendJson:
    """``catches`` is by year. Only ``change`` and ``steady`` compare like with like."""
    by_id = {reservoir.pk: reservoir for reservoir in reservoirs}
    ours = {year: {pk: catch_kg[pk] for pk in by_id} for year, catch_kg in catches.items()}
    years: list[TrendYearJson] = []
    for year, catch_kg in ours.items():
        total = combine(catch_kg)
        if years or total.counted:
            years.append(
                {
                    "year": year,
                    "catch_kg": total.quantity.to_json(),
                    "reservoirs_covered": len(total.counted),
                    "area_covered_ha": _area_ha(by_id[pk] for pk in total.counted),
                    "change": change_json(ours.get(year - 1, {}), catch_kg),
                }
            )
    kept, totals = steady_series(list(ours.values()))
    steady: list[YearCatchJson] = [
        {"year": year, "catch_kg": total.to_json()}
        for year, total in enumerate(totals, start=max(ours) + 1 - len(totals))
    ]
    return {"years": years, "steady": {"reservoirs": len(kept), "years": steady}}


def _area_ha(reservoirs: Iterable[Reservoir]) -> float:
    return math.fsum(reservoir.area_ha or 0 for reservoir in reservoirs)
