"""The stored records that an import has just corrected or withdrawn, from their history."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from cedrs.common.wording_field import WordingField
from cedrs.exchange.cell_values.words import shown
from cedrs.exchange.layouts.office_sheet import DERIVED_PREFIX
from cedrs.exchange.models import Import
from cedrs.exchange.table_models import MODELS, REGISTRY
from cedrs.exchange.tallies import TallyJson
from cedrs.exchange.uploads.shapes import (
    ChangeJson,
)
from cedrs.surveys.models import State, Trip

_MOST_OF_A_TABLE = 10
_UNSHOWN = {"id", "source", "ruled_on", "doubts", "name_key"}
_MEASURES = ("weight_kg", "length_cm", "count", "mesh_mm", "pieces")


def first_changes(record: Import) -> Iterator[ChangeJson]:
    """Nothing in them depends on the ids of new rows, which differ from one trial to the next."""
    tallies: dict[str, TallyJson] = record.tables
    for table, model in MODELS.items():
        tally = tallies.get(table)
        if not tally or not (tally["corrected"] or tally["withdrawn"]):
            continue
        changed, ours = _first_changed(record, table)
        for pk in changed:
            versions = list(model.history.filter(id=pk).order_by("history_id"))
            if earlier := [one for one in versions if one.history_id not in ours]:
                yield _change(table, earlier[-1].instance, versions[-1])


def _first_changed(record: Import, table: str) -> tuple[list[int], set[int]]:
    """The ids of the first changed records, and of the versions that the import wrote of them."""
    history = MODELS[table].history
    if table in REGISTRY:
        ours = set(record.registry_changes[table])
        # There may be too many ids for one query, and others may have written between them.
        near = history.filter(history_id__range=(min(ours), max(ours))).exclude(history_type="+")
        ids = {pk for version, pk in near.values_list("history_id", "id") if version in ours}
        return sorted(ids)[:_MOST_OF_A_TABLE], ours
    written = history.filter(source=record.source)
    changed = written.exclude(history_type="+").order_by("id").values_list("id", flat=True)
    first = list(changed.distinct()[:_MOST_OF_A_TABLE])
    return first, set(written.filter(id__in=first).values_list("history_id", flat=True))


def _change(table: str, before: Any, version: Any) -> ChangeJson:
    after = version.instance
    is_withdrawn = version.history_type == "-" or getattr(after, "state", None) == State.WITHDRAWN
    values: list[list[str | None]]
    if is_withdrawn:
        values = [[n, _text(before, n), None] for n in _MEASURES if getattr(before, n, None)]
    else:
        columns = (f for f in before._meta.concrete_fields if not isinstance(f, WordingField))
        fields = (f.name for f in columns if f.name not in _UNSHOWN)
        values = [[name, _text(before, name), _text(after, name)] for name in fields]
        values = [value for value in values if value[1] != value[2]]
    return {"table": table, "record": _name(before), "is_withdrawn": is_withdrawn, "values": values}


def _name(record: Any) -> str:
    """An office sheet's trip has an id that nobody has seen, so its day and craft name it."""
    if not (trip := record if isinstance(record, Trip) else getattr(record, "trip", None)):
        return str(record)
    day = trip.landing_day
    label = trip.craft if trip.reference.startswith(DERIVED_PREFIX) else trip.reference
    return ", ".join(
        map(str, filter(None, (day.site, day.date, label, getattr(record, "species", ""))))
    )


def _text(record: Any, name: str) -> str:
    value = getattr(record, name)
    return "" if value is None else str(shown(value))
