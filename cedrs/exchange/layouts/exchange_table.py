"""A sheet that is laid out as one of the exchange tables."""

from __future__ import annotations

from cedrs.common.problems import InputError, fault_message
from cedrs.exchange.coded_columns import Coded
from cedrs.exchange.layouts import lookalikes
from cedrs.exchange.layouts.body import EMPTY_CELL, Body
from cedrs.exchange.layouts.clutter import drop_clutter
from cedrs.exchange.rows import Rows
from cedrs.exchange.schema import Table
from cedrs.surveys.models import NoFishing


def read_exchange_table(body: Body, table: Table) -> Rows | None:
    body.find(table.columns)
    body.require(column for column in table.columns if column.required)
    if body.problems:
        return None
    needed = [c.name for c in table.columns if c.required and not c.may_be_empty]
    drop_clutter(body, [body.found[name] for name in needed if name in body.found])
    values = body.read_all(table.columns)
    if "count" in values:
        lookalikes.check_serial_numbers(body, values["count"], body.found["count"])
        lookalikes.warn_of_empty_counts(body, values["count"], body.found["count"])
        values["count"] = values["count"].map(lambda count: 1 if count is None else count)
    if table.name == "landing_days":
        values["trips_landed"] = _trips_landed(body, values)
    return body.finish(table.name, values, (column.name for column in table.columns))


def _trips_landed(body: Body, values: dict[str, Coded]) -> Coded:
    """A reason for no fishing settles the count: none on a day off, and 0 in bad weather."""

    def settled(pair: tuple[int | None, str | None]) -> int | None:
        count, reason = pair
        if reason and count:
            cause = "Trips landed on a day of no fishing."
            raise InputError(fault_message("trips_on_day_off", cause, "Correct one of the two."))
        return NoFishing(reason).trips_landed if reason else count

    counts = values["trips_landed"]
    pairs = Coded.zipped(counts, values.get("no_fishing") or counts.map(lambda _: ""))
    message = EMPTY_CELL.with_remedy(
        "Fill it in, give a reason under no_fishing, or remove the row."
    )
    empty = pairs.where(lambda pair: pair[0] is None and not pair[1])
    if "review" in values:
        empty &= ~values["review"].where(bool)
    body.report("trips_landed", empty, message)
    return body.apply("trips_landed", pairs, settled)
