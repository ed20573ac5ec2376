"""Merge checked drafts into the stored records, keeping what they replace."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from operator import itemgetter
from typing import Any, NamedTuple, TypeVar

from assessment.messages import Message
from cedrs.common.queries import among, chunked
from cedrs.surveys.batch import Draft, Tally
from cedrs.surveys.bulk import defaults_of, insert, revise
from cedrs.surveys.models import CURRENT, LengthSample, Record, Source, State

_R = TypeVar("_R", bound=Record)
_Row = dict[str, Any]
_SAMPLE = ("reservoir_id", "date", "species_id")
_HELD = Message("held_by_file", "The file that it came from marks it as awaiting review.")


def stored_by_key(
    model: type[_R], keys: Iterable[tuple[Any, ...]], fields: Sequence[str]
) -> dict[tuple[Any, ...], _R]:
    """Lock and return the stored records that may have one of these keys."""
    found = {}
    for chunk in chunked(sorted(set(keys))):
        near = (among(field, {key[i] for key in chunk}) for i, field in enumerate(fields))
        for record in model._default_manager.filter(*near).select_for_update():
            found[tuple(getattr(record, field) for field in fields)] = record
    return found


def merge_by_key(
    model: type[_R], drafts: Sequence[Draft], fields: Sequence[str], source: Source, tally: Tally
) -> list[_R]:
    """Add or correct one record per draft, and return those that changed."""
    keys = [draft.key(fields) for draft in drafts]
    stored = stored_by_key(model, keys, fields)
    new, corrected = {}, []
    for key, draft in zip(keys, drafts, strict=True):
        values = dict(draft.values)
        review = values.pop("review", "")
        record = stored.get(key)
        if record is None:
            new[key] = values | _ruling(review)
        elif record.state == State.WITHDRAWN:
            record._correct(defaults_of(model) | values | _ruling(review), source)
            corrected.append(record)
        elif record.differs_from(values) or not _is_ruled(vars(record), review):
            record._correct(values | _ruling(review), source)
            corrected.append(record)
    tally.added += len(new)
    tally.corrected += len(corrected)
    tally.unchanged += len(drafts) - len(new) - len(corrected)
    insert(model, list(new.values()), source)
    added = stored_by_key(model, new, fields)
    return corrected + [added[key] for key in new]


class Replaced(NamedTuple):
    """Ids of the trips that changed, and of those that keep parts which the rows do not name."""

    changed: set[int]
    keeping: set[int]


def replace_parts(
    model: type[Any],
    rows: Sequence[_Row],
    whole_trips: Collection[int],
    complete_trips: Collection[int],
    source: Source,
    tally: Tally,
) -> Replaced:
    """Make trips' nets, catches or lengths equal ``rows``, as ``Batch`` describes."""
    rows_by_trip = defaultdict(list)
    for row in rows:
        rows_by_trip[row["trip_id"]].append(row)
    changed, keeping = set(), set()
    for trip_ids in chunked(sorted({*rows_by_trip, *whole_trips})):
        incoming = [row for trip_id in trip_ids for row in rows_by_trip[trip_id]]
        stored = model._default_manager.filter(CURRENT, among("trip", trip_ids)).values()
        named = {(row["trip_id"], row.get("species_id")) for row in incoming} if stored else ()
        replaced = []
        for part in stored:
            trip = part["trip_id"]
            whole = trip in complete_trips or (trip in whole_trips and rows_by_trip[trip])
            if whole or (trip, part.get("species_id")) in named:
                replaced.append(part)
            else:
                keeping.add(trip)
        changed |= {row["trip_id"] for row in _pair_off(model, replaced, incoming, source, tally)}
    return Replaced(changed, keeping)


def replace_samples(rows: Sequence[_Row], source: Source, tally: Tally) -> set[int]:
    """Rows replace the fish of their reservoir, date and species. Return the changed species."""
    sample_of = itemgetter(*_SAMPLE)
    samples = set(map(sample_of, rows))
    replaced: dict[int, _Row] = {}
    for chunk in chunked(sorted(samples)):
        lookups = {f"{field}__in": {key[i] for key in chunk} for i, field in enumerate(_SAMPLE)}
        near = LengthSample.objects.filter(CURRENT, **lookups).values()
        replaced |= {row["id"]: dict(row) for row in near if sample_of(row) in samples}
    changed = _pair_off(LengthSample, list(replaced.values()), rows, source, tally)
    return {row["species_id"] for row in changed}


def withdraw(record: Record, source: Source) -> None:
    record.state, record.source = State.WITHDRAWN, source
    record.save_as(source.user, source.description_message)


def withdraw_many(model: type[Record], ids: Iterable[int], source: Source) -> None:
    """They then point to ``source``, which is how taking that source back finds them."""
    values = {"state": State.WITHDRAWN, "source_id": source.pk}
    revise(model, ids, values, source.user, source.description_message)


def _pair_off(
    model: type[Record], stored: Sequence[_Row], rows: Sequence[_Row], source: Source, tally: Tally
) -> list[_Row]:
    """Such rows have no key, so equal ones pair off and the rest are added or withdrawn."""
    fields = (sorted(set().union(*rows) - {"review"}) if stored else []) or ["id"]
    defaults, values_of = defaults_of(model), itemgetter(*fields)
    unmatched: dict[Any, list[_Row]] = defaultdict(list)
    for part in stored:
        unmatched[values_of(part)].append(part)

    new, reruled = [], []
    # Ruled rows choose first, so that of two equal fish the same one stays rejected.
    for row in sorted(rows, key=lambda row: not row.get("review")) if stored else rows:
        # Only a whole trip or survey is returned. The figures would take a returned catch for none.
        review = State.FLAGGED if row.get("review") == State.RETURNED else row.get("review")
        if stored and (twins := unmatched.get(values_of(defaults | row))):
            if review:
                twins.sort(key=lambda twin: _is_ruled(twin, review))
            if not _is_ruled(twin := twins.pop(), review):
                ruling = _ruling(review) | {"source_id": source.pk}
                revise(model, [twin["id"]], ruling, source.user, source.description_message)
                reruled.append(twin)
        else:
            new.append(row | _ruling(review) if review else row)
    left = [part for parts in unmatched.values() for part in parts]
    withdraw_many(model, sorted(part["id"] for part in left), source)
    insert(model, new, source)
    tally.added += len(new)
    tally.corrected += len(reruled)
    tally.withdrawn += len(left)
    tally.unchanged += len(rows) - len(new) - len(reruled)
    return new + reruled + left


def _ruling(review: str | None) -> _Row:
    if not review:
        return {}
    held = review in (State.FLAGGED, State.RETURNED)
    return {"state": review, "ruled_on": True, **({"doubts": _HELD} if held else {})}


def _is_ruled(record: Mapping[str, Any], review: str | None) -> bool:
    return not review or record["state"] == review
