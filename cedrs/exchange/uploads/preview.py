"""All that a person is shown before an import, as JSON. Its digest is what they confirm."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np

from cedrs.common.problems import InputError, Place, Problem, ProblemsError
from cedrs.exchange.cell_values.words import shown
from cedrs.exchange.files import read_several
from cedrs.exchange.findings import Match
from cedrs.exchange.import_transaction import ImportSummary, commit
from cedrs.exchange.layouts.office_sheet import DERIVED_PREFIX
from cedrs.exchange.models import Import, Upload
from cedrs.exchange.options import Options
from cedrs.exchange.progress import Progress
from cedrs.exchange.rows import Rows
from cedrs.exchange.scope import Scope
from cedrs.exchange.table_reader import WHAT_TO_GIVE, Reading, read_sheets
from cedrs.exchange.unknown_names import understood
from cedrs.exchange.uploads.changes import first_changes
from cedrs.exchange.uploads.questions import questions_about
from cedrs.exchange.uploads.remembered_matches import in_force
from cedrs.registry.lookup import SpeciesIndex

_SAMPLE_ROWS = 5


@dataclass
class Check:
    """One reading of an upload. ``try_storing`` adds what the stored records have to say."""

    upload: Upload
    options: Options
    reading: Reading = field(default_factory=lambda: Reading(unreadable=True))
    problems: list[Problem] = field(default_factory=list)
    found: dict[str, Any] = field(default_factory=dict)
    summary: ImportSummary | None = None

    def try_storing(self, progress: Progress) -> None:
        """For a trial, the caller rolls it back."""
        if self.reading.unreadable:
            return
        upload, user = self.upload, self.upload.user
        try:
            self.summary = commit(
                *(self.reading, upload.name, self.options, user, Scope(user)),
                dry_run=False,
                progress=progress,
                own_flags=True,
            )
        except InputError as error:
            self.problems += _problems_in(error, upload)
        else:
            record = Import.objects.filter(pk=self.summary.import_id or 0).first()
            self.found["changes"] = list(first_changes(record)) if record else []

    def preview(self) -> dict[str, Any]:
        preview = self.found | {
            "choices": self.upload.choices,
            "problems": [problem.to_json() for problem in ProblemsError(self.problems).problems],
        }
        if self.summary:
            outcome = self.summary.to_json()
            preview |= {key: outcome[key] for key in ("tables", "created", "flagged", "warnings")}
        text = json.dumps(preview, sort_keys=True)
        return preview | {"digest": hashlib.sha256(text.encode()).hexdigest()}


def read_upload(upload: Upload, progress: Progress) -> Check:
    """It writes nothing, and raises no ``InputError``."""
    choices = dict(upload.choices)
    encoding = choices.pop("encoding", None)
    own = [Match(**match) for match in upload.matches]
    check = Check(upload, Options(**choices, matches=in_force(upload.user, own)))
    try:
        progress(0, "Reading")
        stored = upload.files.order_by("pk").values_list("name", "content")
        contents = [(name, bytes(content)) for name, content in stored]
        files = read_several(upload.name, contents, encoding=encoding, progress=progress)
        progress(0, "Understanding")
        check.reading = read_sheets(files, check.options)
        if not check.reading.problems and not any(one.layout for one in check.reading.sheets):
            raise InputError(
                f"No table is understood. Say below what the columns mean. Or: {WHAT_TO_GIVE}"
            )
    except InputError as error:
        check.reading.unreadable = True
        check.problems += _problems_in(error, upload)
    seen = understood(check.reading, upload.user)
    check.problems += seen.problems
    species = _species_read(check.reading.tables)
    check.found = {
        "sheets": [asdict(sheet) for sheet in seen.sheets],
        "samples": [_sample(rows) for rows in check.reading.tables if len(rows)],
        "species": sorted(map(list, species)),
        "questions": [asdict(one) for one in questions_about(seen, own)],
        "warnings": [warning.to_json() for warning in seen.warnings],
    }
    return check


def _problems_in(error: InputError, upload: Upload) -> list[Problem]:
    if isinstance(error, ProblemsError):
        return error.problems
    return [Problem(Place(upload.name), None, str(error))]


def _species_read(tables: Iterable[Rows]) -> Iterator[tuple[str, str]]:
    """Each name that is not itself the scientific one, and the species that it is taken for."""
    index = SpeciesIndex()
    columns = (rows.columns["species"] for rows in tables if "species" in rows.columns)
    for name in {name for column in columns for name in column.values if name}:
        with suppress(InputError):
            if (meant := index.find(name).scientific_name) != name:
                yield name, meant


def _sample(rows: Rows) -> dict[str, Any]:
    """The first rows as they would be stored, and sums that a person can check."""
    first = np.argsort(rows.numbers, kind="stable")[:_SAMPLE_ROWS]
    columns = {
        name: list(map(_text, column.listed(first))) for name, column in rows.columns.items()
    }
    if columns.get("trip_id", [""])[0].startswith(DERIVED_PREFIX):
        del columns["trip_id"]
    days = list(filter(None, rows.columns["date"].values)) if "date" in rows.columns else []
    has_fish = "length_cm" in rows.columns
    return {
        "file": rows.place.source,
        "sheet": rows.place.sheet,
        "table": rows.table,
        "rows": len(rows),
        "numbers": rows.numbers[first].tolist(),
        # Pairs, since PostgreSQL does not keep the order of an object's keys.
        "columns": [[name, cells] for name, cells in columns.items()],
        "days": [str(min(days)), str(max(days))] if days else None,
        "kg": _sum(rows, "weight_kg"),
        "fish": (_sum(rows, "count") or len(rows)) if has_fish else None,
    }


def _sum(rows: Rows, name: str) -> float | None:
    if not (column := rows.columns.get(name)):
        return None
    return float(np.array([value or 0 for value in column.values], float)[column.codes].sum())


def _text(value: Any) -> str:
    if isinstance(value, tuple):
        return " ".join(map(_text, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else str(shown(value))
