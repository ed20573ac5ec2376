"""Read the file that a tablet saves when it cannot reach the server."""

from __future__ import annotations

import json
from collections import Counter
from dataclasses import dataclass
from typing import IO, Any, NotRequired, TypedDict

from assessment.json_types import JsonObject
from assessment.messages import Message
from cedrs.accounts.models import User
from cedrs.common.problems import InputError, fault_message
from cedrs.field.shapes import EnvelopeJson
from cedrs.field.sync import Status, receive

__all__ = ["QueueSummary", "import_queue"]

_FORMAT, _NEWEST_VERSION = "cedrs-field-queue", 1
_MOST_BYTES = 50_000_000


class UnfinishedJson(TypedDict):
    """``draft`` is the tablet's form as it was typed so far."""

    id: str
    kind: str
    place: str
    draft: JsonObject


class QueueJson(TypedDict):
    """What ``queue-file.js`` writes. Each of the ``records`` is checked as it is received."""

    format: str
    version: int
    device: str
    saved_at: NotRequired[str]
    records: list[EnvelopeJson]
    unfinished: list[UnfinishedJson]


@dataclass(frozen=True)
class QueueSummary:
    """``faults`` names each record that was not taken; ``unfinished`` ones were never sent."""

    counts: dict[str, int]
    faults: list[str]
    unfinished: int

    @property
    def warnings(self) -> list[str]:
        warnings: list[str] = []
        if conflicts := self.counts[Status.CONFLICT]:
            warnings.append(
                Message(
                    "open_conflicts",
                    "Conflicts for an officer to settle under Review: %(count)s.",
                    count=f"{conflicts:,}",
                )
            )
        if self.unfinished:
            warnings.append(
                Message(
                    "unfinished_records",
                    "Records left out because they were not finished on the tablet: %(count)s.",
                    count=f"{self.unfinished:,}",
                )
            )
        return warnings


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


def _read(file: IO[bytes], name: str) -> QueueJson:
    if len(data := file.read(_MOST_BYTES + 1)) > _MOST_BYTES:
        raise _damaged(f"{name} is over {_MOST_BYTES // 10**6} MB, so it is no queue.")
    try:
        queue = json.loads(data)
    except json.JSONDecodeError as error:
        cause = f"{name}, line {error.lineno}: the file is cut short or is no tablet's queue."
        raise _damaged(cause) from error
    except (ValueError, RecursionError) as error:
        raise _damaged(f"{name} cannot be read as a tablet's queue.") from error
    _check_outline(queue, name)
    return queue


def _check_outline(queue: object, name: str) -> None:
    if not isinstance(queue, dict) or queue.get("format") != _FORMAT:
        raise _damaged(f"{name} is no tablet's queue.")
    if type(queue.get("version")) is int and queue["version"] > _NEWEST_VERSION:
        cause = f"{name} is from a newer CEDRS."
        raise InputError(fault_message("newer_queue", cause, "Upgrade this installation."))
    shapes = {"version": int, "device": str, "records": list, "unfinished": list}
    for key, shape in shapes.items():
        if not isinstance(queue.get(key), shape):
            raise _damaged(f'{name}: "{key}" is missing or damaged.')
    if not (queue["device"].isprintable() and 0 < len(queue["device"]) <= 100):
        raise _damaged(f'{name}: "device" is damaged.')


def _damaged(cause: str) -> InputError:
    remedy = "Save the file again on the tablet, under Queue, and do not edit it."
    return InputError(fault_message("damaged_queue", cause, remedy))


def _hint(record: Any) -> str:
    """Enough to find the record on the tablet."""
    if not (isinstance(record, dict) and isinstance(content := record.get("content"), dict)):
        return ""
    words = (record.get("kind"), content.get("craft"), content.get("date"), content.get("month"))
    return f" ({', '.join(w[:40] for w in words if isinstance(w, str) and w and w.isprintable())})"
