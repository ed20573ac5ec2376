"""The stored records that an import has just corrected or withdrawn, from their history."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from cedrs.exchange.cell_values.words import shown
from cedrs.exchange.layouts.office_sheet import DERIVED_PREFIX
from cedrs.exchange.models import Import
from cedrs.exchange.table_models import MODELS, REGISTRY
from cedrs.surveys.models import State, Trip

_MOST_OF_A_TABLE = 10
_UNSHOWN = {"id", "source", "ruled_on", "doubts", "doubts_wording", "dispute_wording", "name_key"}
_MEASURES = ("weight_kg", "length_cm", "count", "mesh_mm", "pieces")


def first_changes(record: Import) -> Iterator[dict[str, Any]]:
    """Nothing in them depends on the ids of new rows, which differ from one trial to the next."""
    for table, model in MODELS.items():
        tally = record.tables.get(table)
        if not tally or not (tally["corrected"] or tally["withdrawn"]):
            continue
        history = model.history
        if table in REGISTRY:
            ids = record.registry_changes[table]
            ours = history.filter(history_id__range=(min(ids), max(ids)))
            ours = ours.filter(history_change_reason=record.source.description)
        else:
            ours = history.filter(source=record.source)
        changed = ours.exclude(history_type="+").order_by("id").values_list("id", flat=True)
        for pk in changed.distinct()[:_MOST_OF_A_TABLE]:
            versions = history.filter(id=pk).order_by("history_id")
            if before := versions.exclude(history_id__in=ours.values("history_id")).last():
                yield {"table": table, **_change(before.instance, versions.last())}


def _change(before: Any, version: Any) -> dict[str, Any]:
    after = version.instance
    if version.history_type == "-" or getattr(after, "state", None) == State.WITHDRAWN:
        values = [[n, _text(before, n), None] for n in _MEASURES if getattr(before, n, None)]
        return {"record": _name(before), "is_withdrawn": True, "values": values}
    fields = (field.name for field in before._meta.concrete_fields if field.name not in _UNSHOWN)
    values = [[name, _text(before, name), _text(after, name)] for name in fields]
    differing = [value for value in values if value[1] != value[2]]
    return {"record": _name(before), "is_withdrawn": False, "values": differing}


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
