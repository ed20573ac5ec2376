"""Read the file that a tablet saves when it cannot reach the server."""

from __future__ import annotations

import json
from collections import Counter
from dataclasses import dataclass
from typing import IO, Any

from cedrs.accounts.models import User
from cedrs.common.problems import InputError
from cedrs.field.sync import Status, receive

__all__ = ["QueueSummary", "import_queue"]

_FORMAT, _NEWEST_VERSION = "cedrs-field-queue", 1
_MOST_BYTES = 50_000_000


@dataclass(frozen=True)
class QueueSummary:
    """``faults`` names each record that was not taken; ``unfinished`` ones were never sent."""

    counts: dict[str, int]
    faults: list[str]
    unfinished: int

    @property
    def warnings(self) -> list[str]:
        notes = [
            (self.counts[Status.CONFLICT], "Conflicts for an officer to settle under Review"),
            (self.unfinished, "Records left out because they were not finished on the tablet"),
        ]
        return [f"{words}: {count:,}." for count, words in notes if count]


def import_queue(*, file: IO[bytes], name: str, user: User | None = None) -> QueueSummary:
    """Store the records as the tablet would have sent them. It may still do so, without harm."""
    queue = _read(file, name)
    records = queue["records"]
    receipts = receive(records=records, device=queue["device"], user=user)
    counts = Counter(receipt.status for receipt in receipts)
    return QueueSummary(
        counts={status.value: counts[status] for status in Status},
        faults=[
            f"{name}, record {number}{_hint(record)}: {receipt.error['detail']}"
            for number, (record, receipt) in enumerate(zip(records, receipts, strict=True), 1)
            if receipt.error
        ],
        unfinished=len(queue["unfinished"]),
    )


def _read(file: IO[bytes], name: str) -> dict[str, Any]:
    remedy = "Save the file again on the tablet, under Queue, and do not edit it."
    if len(data := file.read(_MOST_BYTES + 1)) > _MOST_BYTES:
        raise InputError(f"{name} is over {_MOST_BYTES // 10**6} MB, so it is no queue. {remedy}")
    try:
        queue = json.loads(data)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{name}, line {error.lineno}: the file is cut short or is no tablet's queue. {remedy}"
        ) from error
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name} cannot be read as a tablet's queue. {remedy}") from error
    if not isinstance(queue, dict) or queue.get("format") != _FORMAT:
        raise InputError(f"{name} is no tablet's queue. {remedy}")
    if type(queue.get("version")) is int and queue["version"] > _NEWEST_VERSION:
        raise InputError(f"{name} is from a newer CEDRS. Upgrade this installation.")
    shapes = {"version": int, "device": str, "records": list, "unfinished": list}
    for key, shape in shapes.items():
        if not isinstance(queue.get(key), shape):
            raise InputError(f'{name}: "{key}" is missing or damaged. {remedy}')
    if not (queue["device"].isprintable() and 0 < len(queue["device"]) <= 100):
        raise InputError(f'{name}: "device" is damaged. {remedy}')
    return queue


def _hint(record: Any) -> str:
    """Enough to find the record on the tablet."""
    if not (isinstance(record, dict) and isinstance(content := record.get("content"), dict)):
        return ""
    words = (record.get("kind"), content.get("craft"), content.get("date"), content.get("month"))
    return f" ({', '.join(w[:40] for w in words if isinstance(w, str) and w and w.isprintable())})"
