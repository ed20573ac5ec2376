"""Cut the survey tables into batches that memory holds easily."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from typing import Any

import numpy as np

from cedrs.exchange.coded_columns import Coded
from cedrs.exchange.rows import Rows
from cedrs.exchange.table_models import batch_field
from cedrs.surveys.batch import Batch, Draft

_ROWS_IN_A_BATCH = 10_000
# Rows that agree in these columns stay together.
_TOGETHER = {
    ("frame", "frame_nets", "landing_days"): ("site_id", "date"),
    ("trips", "nets", "catches", "lengths"): ("reference",),
    ("length_samples",): ("reservoir_id", "date"),
}


def batches(
    tables: Sequence[Rows], withdrawn_trips: Collection[str], on_progress: Callable[[float], None]
) -> Iterator[Batch]:
    yield Batch(withdrawn_trips=withdrawn_trips)
    tables = [_with_reference(rows) for rows in tables if len(rows)]
    given = {batch_field(rows.table) for rows in tables}
    done, total = 0, sum(map(len, tables))
    for names, key in _TOGETHER.items():
        for parts in _cut([rows for rows in tables if rows.table in names], key):
            drafts: dict[str, Any] = defaultdict(list)
            in_full: dict[str, list[str]] = defaultdict(list)
            for rows, its_drafts in parts:
                drafts[batch_field(rows.table)] += its_drafts
                for kind in rows.complete if rows.table == "trips" else ():
                    in_full[kind] += [draft.values["reference"] for draft in its_drafts]
            on_progress(done / total)
            yield Batch(**drafts, listed_in_full=in_full, kinds_given=given)
            done += sum(map(len, drafts.values()))


def _with_reference(rows: Rows) -> Rows:
    if "trip_id" not in rows.columns:
        return rows
    rows = rows.changed("trip_id", reference=rows.columns["trip_id"])
    if rows.table != "trips":
        return rows
    # By site, so that a batch looks up few landing days.
    sites = rows.columns["site_id"]
    return rows.take(np.argsort(np.array(sites.values)[sites.codes], kind="stable"))


def _cut(tables: list[Rows], key: Sequence[str]) -> Iterator[list[tuple[Rows, list[Draft]]]]:
    if not tables:
        return
    keys = Coded.chained(Coded.zipped(*(rows.columns[name] for name in key)) for rows in tables)
    in_order = np.argsort(np.unique(keys.codes, return_index=True)[1])
    batch_of_key = np.empty(len(in_order), np.int32)
    batch_of_key[in_order] = np.cumsum(np.bincount(keys.codes)[in_order]) // _ROWS_IN_A_BATCH
    by_table = np.split(batch_of_key[keys.codes], np.cumsum([len(rows) for rows in tables])[:-1])
    orders = [np.argsort(numbers, kind="stable") for numbers in by_table]
    by_table = [numbers[order] for numbers, order in zip(by_table, orders, strict=True)]
    for number in np.unique(batch_of_key):
        parts = []
        for rows, order, numbers in zip(tables, orders, by_table, strict=True):
            start, end = np.searchsorted(numbers, np.array([number, number + 1], np.int32))
            parts.append((rows, rows.drafts(order[start:end])))
        yield parts
