"""The exact half of "have the records changed?": digests of what a report rests on."""

from __future__ import annotations

import hashlib
from datetime import date
from typing import Any

from django.db.models import Q, QuerySet

from assessment.catch import CONTEXT_MONTHS
from assessment.months import Period
from cedrs.common.wording_field import WordingField
from cedrs.estimates.mesh_counts import OLDEST_MESH_COUNT_MONTHS
from cedrs.registry.models import (
    FishingDays,
    Gear,
    Site,
    Species,
    SpeciesPrior,
    WaterLevel,
)
from cedrs.surveys.models import Catch, FrameSurvey, LandingDay, LengthSample, Record, State, Trip
from cedrs.yearbook.watched_tables import LASTING, PANELS, Watched, watched_tables

SURROUNDINGS = "surroundings"
"""What the estimator may borrow from. A change there matters only if it moves a figure."""
YEAR_BEFORE = "year_before"
"""The month that a report's comparison with the year before reads beyond those surroundings."""
PRIOR_QUANTITIES = "prior_quantities"
"""Which prior has which value. The table's own digest leaves names out, as all of them do."""

_BORROWED_FROM = (Site, FrameSurvey, FishingDays, WaterLevel, LandingDay, Trip, Catch)
# No figure depends on these.
_IGNORED = {
    *("id", "source", "doubts", "ruled_on", "dispute", "from_tablets", "craft"),
    *("name", "name_key", "district", "code", "common_name", "max_catch_kg"),
}


def digests_of(reservoir_id: int, period: Period, read_on: date) -> dict[str, str]:
    """By table. Outside the period, what happens after ``read_on`` is news and no correction."""
    tables = watched_tables()
    rows = {
        model: _rows(table, reservoir_id, _dates_read(model, period, read_on))
        for model, table in tables.items()
        if model is not Site
    }
    species: set[int] = set()
    for model, found in rows.items():
        if tables[model].to_reservoir and hasattr(model, "species"):
            species.update(found.exclude(species=None).values_list("species", flat=True).distinct())
    rows[Species] = rows[Species].filter(pk__in=species)
    rows[SpeciesPrior] = rows[SpeciesPrior].filter(species__in=species)
    rows[Gear] = rows[Gear].filter(
        Q(pk__in=rows[Trip].values("gear")) | Q(pk__in=rows[LengthSample].values("gear"))
    )
    digests = {model._meta.label_lower: _digest(found) for model, found in rows.items()}

    first, last = Period(period.first - CONTEXT_MONTHS, period.last + CONTEXT_MONTHS).dates
    around = (
        _rows(
            tables[model],
            reservoir_id,
            (date.min, read_on) if model in LASTING else (first, min(last, read_on)),
        )
        for model in _BORROWED_FROM
    )
    digests[SURROUNDINGS] = _hashed([_digest(found) for found in around])
    compared = Period(period.first - 12, period.first - 12).dates
    dated = (model for model in _BORROWED_FROM if tables[model].to_date and model not in LASTING)
    digests[YEAR_BEFORE] = _hashed(
        [_digest(_rows(tables[m], reservoir_id, compared)) for m in dated]
    )
    priors = rows[SpeciesPrior].values_list("species", "name", "value", "sd")
    digests[PRIOR_QUANTITIES] = _hashed(sorted(map(repr, priors)))
    return {label: digest for label, digest in digests.items() if digest}


def _dates_read(model: Any, period: Period, read_on: date) -> tuple[date, date]:
    if model in PANELS:
        return date.min, read_on
    reach = OLDEST_MESH_COUNT_MONTHS if model in LASTING else 0
    return Period(period.first - reach, period.last).dates


def _rows(table: Watched, reservoir_id: int, dates: tuple[date, date]) -> QuerySet[Any]:
    rows = table.model._default_manager.order_by()
    if table.to_reservoir:
        rows = rows.filter(**{table.reservoir_lookup: reservoir_id})
    if table.to_date:
        rows = rows.filter(**{f"{table.date_lookup}__range": dates})
    return rows.exclude(state=State.WITHDRAWN) if issubclass(table.model, Record) else rows


def _digest(found: QuerySet[Any]) -> str:
    """Empty for no rows. Unused columns are left out, so that adding one changes no digest."""
    columns = (field for field in found.model._meta.fields if not isinstance(field, WordingField))
    fields = sorted(
        (field for field in columns if field.name not in _IGNORED),
        key=lambda field: field.name,
    )
    # Which species or gear has a value is as much a fact as the value.
    key = ["pk"] if found.model in (Species, Gear, Site) else []
    rows = list(found.values_list(*(field.attname for field in fields), *key))
    if not rows:
        return ""
    names = [field.name for field in fields] + key
    defaults = [field.get_default() for field in fields] + [None] * len(key)
    used = [at for at, default in enumerate(defaults) if any(row[at] != default for row in rows)]
    lines = sorted(repr([row[at] for at in used]) for row in rows)
    return _hashed([*(names[at] for at in used), *lines])


def _hashed(lines: list[str]) -> str:
    return hashlib.sha256("\n".join(lines).encode()).hexdigest()[:32]
