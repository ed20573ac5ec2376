"""The SQL of the triggers that keep a release, and its run, draft and report, as they are.

``triggers`` installs them. Each definition is what follows ``CREATE TRIGGER name``.
"""

from __future__ import annotations

from collections.abc import Iterator

from django.db.models import Model

from cedrs.reports.models import Report
from cedrs.stocks.models import Run
from cedrs.yearbook.models import Draft, Release

_REFUSAL = "A released report cannot be altered. Release a newer one instead."
_RELEASES = "SELECT 1 FROM yearbook_release r JOIN yearbook_draft d ON d.id = r.draft_id"
# Each guarded table, with the column of _RELEASES that holds the ids of its released rows.
_GUARDED: dict[type[Model], str] = {
    Release: "r.id",
    Report: "r.report_id",
    Run: "d.run_id",
    Draft: "d.id",
}
# A released draft goes on being checked against the records.
_LAST_CHECK = ("checked_at_writes", "changed")

POSTGRES_GUARD_FUNCTION = f"""
CREATE OR REPLACE FUNCTION yearbook_guard() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE released boolean;
BEGIN
  EXECUTE TG_ARGV[0] INTO released USING OLD.id;
  IF released THEN RAISE integrity_constraint_violation USING MESSAGE = '{_REFUSAL}'; END IF;
  IF TG_OP = 'DELETE' THEN RETURN OLD; END IF;
  RETURN NEW;
END $$"""


def postgres_guards() -> Iterator[str]:
    def refuse_if(rows: str) -> str:
        return f"EXECUTE FUNCTION yearbook_guard('SELECT EXISTS ({rows})')"

    for model, link in _GUARDED.items():
        events = f"{_frozen_update(model)} OR DELETE"
        refusal = refuse_if(f"{_RELEASES} WHERE {link} = $1")
        yield f"BEFORE {events} ON {model._meta.db_table} FOR EACH ROW {refusal}"
    # The foreign keys let none of the other three be truncated without this one.
    yield f"BEFORE TRUNCATE ON yearbook_release {refuse_if(_RELEASES)}"


def sqlite_guards() -> Iterator[str]:
    for model, link in _GUARDED.items():
        table = model._meta.db_table
        is_released = f"{_RELEASES} WHERE {link} = OLD.id"
        # OR REPLACE deletes any row that has a unique value of the new one, and that deletion
        # fires no trigger. So the new row is refused if it would displace a released one.
        unique = (field.column for field in model._meta.fields if field.unique)
        clashing = " OR ".join(f'"{column}" = NEW."{column}"' for column in unique)
        displaced = f"{_RELEASES} WHERE {link} IN (SELECT id FROM {table} WHERE {clashing})"
        for event, rows in (
            (_frozen_update(model), is_released),
            # The id can also be changed under another name, such as rowid.
            ("UPDATE", f"{is_released} AND NEW.id <> OLD.id"),
            ("DELETE", is_released),
            ("INSERT", displaced),
            ("UPDATE", f"{displaced} AND {link} <> OLD.id"),
        ):
            refusal = f"BEGIN SELECT RAISE(ABORT, '{_REFUSAL}'); END"
            yield f"BEFORE {event} ON {table} FOR EACH ROW WHEN EXISTS ({rows}) {refusal}"


def _frozen_update(model: type[Model]) -> str:
    if model is not Draft:
        return "UPDATE"
    frozen = (field.column for field in Draft._meta.fields if field.name not in _LAST_CHECK)
    return "UPDATE OF " + ", ".join(f'"{column}"' for column in frozen)
