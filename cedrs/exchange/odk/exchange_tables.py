"""Turn the submissions of the form into exchange tables."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from assessment.messages import joined, phrase
from assessment.results import Notice
from cedrs.common.names import tidy
from cedrs.common.problems import InputError, Problem, ProblemsError, fault_message, located
from cedrs.exchange.layouts.body import QUANTITIES
from cedrs.exchange.odk import review
from cedrs.exchange.odk.choices import choices, name_in
from cedrs.exchange.odk.review import Day, Standing
from cedrs.exchange.odk.submissions import QUESTIONS, STATUS_COLUMNS, Answers
from cedrs.exchange.schema import TABLES
from cedrs.exchange.sheets import Cell, Sheet
from cedrs.surveys.models import FrameSurvey, LandingDay, State

_Row = dict[str, Cell]
_COLUMNS = {"frame_mesh_mm": "mesh_mm", "fish_mesh_mm": "mesh_mm", "frame_pieces": "pieces"}
_LISTS = {"caught": "yes_no", "repeat_trip": "yes_no"}
_PLACE = ("reservoir", "site", "date")
_TRIP = ("craft", "repeat_trip", "gear", "method", "crew", "hours", "fishing_area")
_OF_DAYS: dict[str, tuple[str, Any, tuple[str, ...]]] = {
    "day_count": ("landing_days", LandingDay, ("trips_landed", "no_fishing")),
    "frame": ("frame", FrameSurvey, ("active_craft", "registered_craft", "active_fishers")),
}
_QUANTITIES = {
    column.name
    for table in TABLES.values()
    for column in table.columns
    if column.kind in QUANTITIES
}
_MOST_NAMED = 10
_NOTES = {
    "submissions_rejected": phrase("Rejected submissions, which stay out of the figures"),
    "rejected_since": phrase(
        "Records of an earlier import that are now rejected, and no longer count"
    ),
    "rejected_but_stored": phrase("Rejected counts whose day has another count here, which stays"),
    "submissions_held": phrase("Submissions that have issues or are on hold, and wait for review"),
    "no_longer_rejected": phrase(
        "Submissions that are no longer rejected or held, and wait for review"
    ),
    "submissions_disagree": phrase(
        "Days with different counts, of which the latest waits for review"
    ),
    "submissions_copied": phrase("Copies of another submission, which wait for review"),
    "listed_twice": phrase("Submissions with a species or mesh twice. Their sums wait for review"),
    "catch_missing": phrase("Trips that caught something but list no catch, and wait for review"),
    "submissions_missing": phrase(
        "Records of earlier exports that this one lacks. They still count, so reject any that "
        "were deleted or moved on the server"
    ),
}


def exchange_tables(submissions: list[Answers], root: Sheet) -> list[Sheet]:
    """Their rows keep the numbers and sheets of the export, for errors to name."""
    tables = _Tables(submissions)
    if tables.problems:
        raise ProblemsError(tables.problems)
    sheets = []
    # With nothing to store, an empty table still carries the warnings.
    for table, rows in (tables.rows or {"trips": []}).items():
        origin = rows[0][0].sheet if rows else root
        header = list(rows[0][1] if rows else TABLES[table].required)
        numbered: list[Any] = [
            (1, header),
            *((one.row, list(cells.values())) for one, cells in rows),
        ]
        complete = ("nets", "catches", "lengths") if table == "trips" else ()
        sheets.append(
            Sheet.from_rows(origin.file, numbered, name=origin.name, table=table, complete=complete)
        )
    sheets[0].warnings += root.warnings
    for code, things in tables.noted.items():
        message = phrase(
            "%(what)s: %(count)s (%(examples)s).",
            what=_NOTES[code],
            count=f"{len(things):,}",
            examples=joined(
                [joined(things[:_MOST_NAMED], ", "), "…" * (len(things) > _MOST_NAMED)], ""
            ),
        )
        sheets[0].warnings.append(Notice(code, located(root, message)))
    return sheets


class _Tables:
    def __init__(self, submissions: list[Answers]) -> None:
        self.rows: dict[str, list[tuple[Answers, _Row]]] = defaultdict(list)
        self.problems: list[Problem] = []
        self.noted: dict[str, list[str]] = defaultdict(list)
        self._last_noted: dict[str, Answers] = {}
        self._meanings = {
            name: {tidy(text): one.meaning for one in listed for text in (*one.labels, one.value)}
            for name, listed in choices([]).items()
        }
        self._has_labels = not any(one.text("kind") in ("trip", *_OF_DAYS) for one in submissions)
        self._standings: dict[Answers, Standing] = {}
        by_kind = defaultdict(list)
        for one in sorted(submissions, key=_arrival):
            by_kind[self._kind(one)].append(one)
        trips = self._identified(by_kind["trip"])
        stored = review.stored_trips(trips)
        for reference, one in trips.items():
            self._add_trip(reference, one, stored.get(reference))
        counted = {day for kind in _OF_DAYS for day in self._add_days(kind, by_kind[kind])}
        if missing := list(review.no_longer_listed(stored.values(), trips, counted)):
            self.noted["submissions_missing"] = missing

    def _kind(self, one: Answers) -> str:
        try:
            self._standings[one] = review.standing_of(one.text(*STATUS_COLUMNS))
        except InputError as error:
            self.problems.append(one.problem(None, str(error)))
            return ""
        kind = str(self._cell(one, "kind"))
        if self._standings[one] == Standing.REJECTED:
            self._note("submissions_rejected", one)
        elif kind not in ("trip", *_OF_DAYS):
            message = fault_message(
                "unknown_submission",
                f"It is not a trip, a count or a frame survey ({one.text('Status', 'kind')}).",
                "Export it decrypted, or correct or reject it on the server.",
            )
            self.problems.append(one.problem("kind", message))
        return kind

    def _identified(self, trips: list[Answers]) -> dict[str, Answers]:
        by_reference: dict[str, Answers] = {}
        for one in trips:
            # Never the instance id or _uuid, which an edit changes.
            on_server = one.text("KEY", "meta/rootUuid", "_id").removeprefix("uuid:")
            if not (own := one.text("record_id") or on_server):
                message = fault_message("no_record_id", "It is empty.", "Export all fields.")
                self.problems.append(one.problem("record_id", message))
            if (reference := review.ID_PREFIX + own) in by_reference:
                reference += f"-{one.text('_id') or on_server}"
                self._doubt("submissions_copied", one)
            by_reference[reference] = one
        return by_reference

    def _add_trip(self, reference: str, one: Answers, stored: Any) -> None:
        if self._standings[one] == Standing.REJECTED and not stored:
            return
        link: _Row = {"trip_id": reference}
        self._add_repeats("nets", link, one.repeats["nets"])
        caught = self._cell(one, "caught") != "no"
        catches = [row for row in one.repeats["catches"] if row.text("species", "weight_kg")]
        self._add_repeats("catches", link, catches, sums=one)
        for catch in catches:
            species = {"species": self._cell(catch, "species")}
            self._add_repeats("lengths", link | species, catch.repeats["lengths"])
        if caught and not catches:
            self._doubt("catch_missing", one, even_if_approved=True)
        ruling = {"review": self._review(one, stored)}
        self.rows["trips"].append((one, link | self._cells(one, (*_PLACE, *_TRIP)) | ruling))

    def _add_days(self, kind: str, submissions: list[Answers]) -> list[Day]:
        table, model, names = _OF_DAYS[kind]
        by_day: dict[Day, list[Answers]] = defaultdict(list)
        for one in submissions:
            by_day[review.day_key(*map(str, self._cells(one, _PLACE).values()))].append(one)
        stored_days = review.stored_days(model, by_day)
        for day, every in by_day.items():
            stored = stored_days.get(day)
            live = [one for one in every if self._standings[one] != Standing.REJECTED]
            if len({repr(self._content(one, names)) for one in live}) > 1:
                self._doubt("submissions_disagree", live[-1], even_if_approved=True)
            chosen = live or [one for one in every if _is_stored(self._cells(one, names), stored)]
            if not chosen:
                if stored and stored.state == State.ACCEPTED and vars(stored)[names[0]] is not None:
                    self._note("rejected_but_stored", every[-1])
                continue
            one, place = chosen[-1], self._cells(chosen[-1], _PLACE)
            self._add_repeats("frame_nets", place, one.repeats["frame_nets"], sums=one)
            # A ruling was on the old count, so a new one goes to the checks afresh.
            is_same = _is_stored(values := self._cells(one, names), stored)
            ruling = {"review": self._review(one, stored if is_same else None)}
            self.rows[table].append((one, place | values | ruling))
        return list(by_day)

    def _content(self, one: Answers, names: Sequence[str]) -> list[_Row]:
        nets = (self._cells(net, QUESTIONS["frame_nets"]) for net in one.repeats["frame_nets"])
        return [self._cells(one, names), *sorted(nets, key=repr)]

    def _add_repeats(
        self, table: str, link: _Row, repeats: list[Answers], sums: Answers | None = None
    ) -> None:
        """For a submission that ``sums``, rows with the same first answer are added up."""
        firsts: dict[Cell, _Row] = {}
        for answers in repeats:
            own = self._cells(answers, QUESTIONS[table])
            key, *amounts = own
            # A web form sends an untouched row too.
            if not answers.text(*QUESTIONS[table][:2], "sex", "weight_g"):
                continue
            first: Any = firsts.setdefault(own[key], row := link | own)
            if sums and first is not row and {type(r[amounts[0]]) for r in (first, row)} == {float}:
                self._doubt("listed_twice", sums)
                for name in amounts:
                    known = isinstance(first[name], float) and isinstance(row[name], float)
                    first[name] = round(first[name] + row[name], 9) if known else ""
            else:
                self.rows[table].append((answers, row))

    def _review(self, one: Answers, stored: Any) -> str:
        standing = self._standings[one]
        ruling = review.review_for(standing, stored)
        if ruling == State.REJECTED and stored.state != State.REJECTED:
            self._note("rejected_since", one)
        elif ruling == State.FLAGGED and standing != Standing.HELD:
            self._note("no_longer_rejected", one)
        elif ruling == State.FLAGGED and review.standing_of(one.text(*STATUS_COLUMNS)) == standing:
            self._note("submissions_held", one)
        return str(ruling)

    def _doubt(self, code: str, one: Answers, *, even_if_approved: bool = False) -> None:
        standing = self._standings[one]
        if standing != Standing.REJECTED and (even_if_approved or standing != Standing.APPROVED):
            self._standings[one] = Standing.HELD
            self._note(code, one)

    def _note(self, code: str, one: Answers) -> None:
        if self._last_noted.get(code) is not one:
            self._last_noted[code] = one
            self.noted[code].append(phrase("row %(row)s", row=one.row))

    def _cells(self, one: Answers, names: Sequence[str]) -> _Row:
        return {_COLUMNS.get(name, name): self._cell(one, name) for name in names}

    def _cell(self, one: Answers, name: str) -> Cell:
        cell, text = one.cells.get(name, ""), one.text(name)
        if _COLUMNS.get(name, name) in _QUANTITIES:
            # A form always writes a point, so 1.250 is never thousands.
            is_number = isinstance(cell, str) and re.fullmatch(r"-?(\d+\.?\d*|\.\d+)", cell)
            return float(text) if is_number else cell
        if (meanings := self._meanings.get(_LISTS.get(name, name))) is None or not text:
            return cell
        if text in meanings:
            return meanings[text]
        if not self._has_labels:
            return name_in(text)
        # A species that was renamed since the form was made still has its code.
        code = name == "species" and re.fullmatch(r".* \((.+)\)", text)
        return code[1] if code else text.replace("$ {", "${")


def _arrival(one: Answers) -> tuple[str, str, int]:
    return one.text("SubmissionDate"), one.text("_id").zfill(20), one.row


def _is_stored(cells: _Row, stored: Any) -> bool:
    """Whether the stored count is this submission's, since a count has no id."""
    if not stored or stored.source.by_hand:
        return False
    if reason := cells.get("no_fishing"):
        return bool(stored.no_fishing == reason)
    values = ("" if (value := getattr(stored, name)) is None else value for name in cells)
    return list(values) == list(cells.values())
