"""All that a person is shown before an import, as JSON. Its digest is what they confirm."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from assessment.messages import MessageJson
from cedrs.common.problems import InputError, Place, Problem, ProblemsError, fault_message
from cedrs.exchange.cell_values.words import shown
from cedrs.exchange.files import read_several
from cedrs.exchange.findings import Match
from cedrs.exchange.import_transaction import ImportSummary, commit
from cedrs.exchange.layouts.office_sheet import DERIVED_PREFIX
from cedrs.exchange.models import Import, Upload
from cedrs.exchange.options import Matches, Options
from cedrs.exchange.progress import READING, UNDERSTANDING, Progress
from cedrs.exchange.rows import Rows
from cedrs.exchange.scope import Scope
from cedrs.exchange.table_reader import WHAT_TO_GIVE, Reading, read_sheets
from cedrs.exchange.tallies import tallies_json
from cedrs.exchange.unknown_names import understood
from cedrs.exchange.uploads.changes import first_changes
from cedrs.exchange.uploads.questions import questions_about
from cedrs.exchange.uploads.remembered_matches import in_force
from cedrs.exchange.uploads.shapes import (
    ChoicesJson,
    FindingsJson,
    PreviewJson,
    SampleJson,
)
from cedrs.registry.lookup import SpeciesIndex

_SAMPLE_ROWS = 5


@dataclass
class Check:
    """One reading of an upload. ``try_storing`` adds what the stored records have to say."""

    upload: Upload
    options: Options
    reading: Reading
    problems: list[Problem]
    found: FindingsJson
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

    def preview(self, confirmed: str | None) -> PreviewJson:
        """``confirmed`` is the digest of the preview that the user asked to import, if any."""
        found, summary = self.found.copy(), self.summary
        found["problems"] = [problem.to_json() for problem in ProblemsError(self.problems).problems]
        if summary:
            found["tables"] = tallies_json(summary.tables)
            found["created"] = summary.created
            found["flagged"] = summary.flagged
            found["warnings"] = [warning.to_json() for warning in summary.warnings]
        digest = _digest(found)
        has_changed = bool(confirmed) and not (summary and digest == confirmed)
        return {**found, "digest": digest, "has_changed": has_changed}


def read_upload(upload: Upload, progress: Progress) -> Check:
    """It writes nothing, and raises no ``InputError``."""
    choices: ChoicesJson = upload.choices
    own = [Match(**match) for match in upload.matches]
    options = _options(choices, in_force(upload.user, own))
    reading, problems = Reading(), []
    try:
        progress(0, READING)
        stored = upload.files.order_by("pk").values_list("name", "content")
        contents = [(name, bytes(content)) for name, content in stored]
        files = read_several(
            upload.name, contents, encoding=choices.get("encoding"), progress=progress
        )
        progress(0, UNDERSTANDING)
        reading = read_sheets(files, options)
        if not reading.problems and not any(one.layout for one in reading.sheets):
            remedy = f"Say below what the columns mean. Or: {WHAT_TO_GIVE}"
            raise InputError(fault_message("no_table", "No table is understood.", remedy))
    except InputError as error:
        reading.unreadable = True
        problems = _problems_in(error, upload)
    seen = understood(reading, upload.user)
    found: FindingsJson = {
        "choices": choices,
        "sheets": [sheet.to_json() for sheet in seen.sheets],
        "samples": [_sample(rows) for rows in reading.tables if len(rows)],
        "species": sorted(map(list, _species_read(reading.tables))),
        "questions": [question.to_json() for question in questions_about(seen, own)],
        "problems": [],
        "warnings": [warning.to_json() for warning in seen.warnings],
    }
    return Check(upload, options, reading, problems + seen.problems, found)


def _options(choices: ChoicesJson, matches: Matches) -> Options:
    return Options(
        reservoir=choices.get("reservoir"),
        site=choices.get("site"),
        species=choices.get("species"),
        gear=choices.get("gear"),
        date_order=choices.get("date_order"),
        classes=choices.get("classes"),
        length_unit=choices.get("length_unit"),
        decimal_mark=choices.get("decimal_mark"),
        excel_dates=choices.get("excel_dates"),
        known_days=choices.get("known_days"),
        move_trips=choices.get("move_trips", False),
        matches=matches,
    )


def _digest(found: FindingsJson) -> str:
    """Of the English alone, so that a preview which release 0.1.0 made can still be confirmed."""

    def plain(warnings: list[MessageJson]) -> list[MessageJson]:
        return [{"code": one["code"], "message": one["message"]} for one in warnings]

    bare = found.copy()
    bare["warnings"] = plain(found["warnings"])
    bare["sheets"] = [{**one, "warnings": plain(one["warnings"])} for one in found["sheets"]]
    bare["problems"] = [one.copy() for one in found["problems"]]
    for problem in bare["problems"]:
        del problem["message_wording"]
    return hashlib.sha256(json.dumps(bare, sort_keys=True).encode()).hexdigest()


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


def _sample(rows: Rows) -> SampleJson:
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
