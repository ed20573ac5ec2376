"""The database itself refuses any change to a release, also one made with plain SQL."""

import sqlite3
from contextlib import closing

import pytest
from django.db import IntegrityError, connection, transaction

from cedrs.reports.models import Report
from cedrs.stocks.models import Run
from cedrs.yearbook.models import Draft, Release
from cedrs.yearbook.releases import release_run, standing_of
from tests.support import RELEASES
from tests.support.annual_reports import produce, survey, without_layout, year_of
from tests.support.commands import run
from tests.support.stored_releases import run_on_laptop, unpack_database

pytestmark = pytest.mark.django_db(transaction=True)

GUARDED = (Release, Draft, Report, Run)
REFUSAL = "A released report cannot be altered"


@pytest.fixture
def runs(district, load):
    """A released run, and a later one that is not released."""
    load(survey(("Tissawewa", "Hambantota", 200, {2023: 1, 2024: 1})))
    with without_layout():
        released = produce(district.reservoir, year_of(2023))
        release_run(run=released, user=district.officer)
        return released, produce(district.reservoir)


def execute(sql):
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(sql)


def accepted(statements):
    """Those that no guard refuses. None leaves a trace."""
    found = []
    for sql in statements:
        try:
            with transaction.atomic():
                execute(sql)
                transaction.set_rollback(True)
        except IntegrityError as error:
            if REFUSAL in str(error):
                continue
        found.append(sql)
    return found


def overwriting(model):
    """Statements that put another row in the place of the table's first, by each unique column."""
    table, columns = model._meta.db_table, [field.column for field in model._meta.fields]
    unique = [field.column for field in model._meta.fields if field.unique]
    first, last = (model.objects.order_by(order).first().pk for order in ("pk", "-pk"))
    for key in unique:
        if connection.vendor == "postgresql":
            copy = f"INSERT INTO {table} SELECT * FROM {table} WHERE id = {first}"
            yield f"{copy} ON CONFLICT ({key}) DO UPDATE SET id = 999"
            continue
        values = ", ".join("999" if one in unique and one != key else one for one in columns)
        copy = f"SELECT {values} FROM {table} WHERE id = {first}"
        yield f"INSERT OR REPLACE INTO {table} ({', '.join(columns)}) {copy}"
        if last != first:
            taken = f"(SELECT {key} FROM {table} WHERE id = {first})"
            yield f"UPDATE OR REPLACE {table} SET {key} = {taken} WHERE id = {last}"


def changing(model):
    table, first = model._meta.db_table, model.objects.earliest("pk").pk
    columns = [field.column for field in model._meta.fields]
    for column in {*columns} - {"checked_at_writes", "changed"}:
        yield f"UPDATE {table} SET {column} = {column} WHERE id = {first}"
    yield f"DELETE FROM {table}"
    yield f"DELETE FROM {table} WHERE id = {first}"
    if connection.vendor == "postgresql":
        yield f"TRUNCATE {table} CASCADE"
    else:
        yield f"UPDATE {table} SET rowid = 999 WHERE id = {first}"


def test_no_statement_changes_a_release_or_what_it_rests_on(runs):
    statements = [sql for model in GUARDED for sql in (*changing(model), *overwriting(model))]
    if connection.vendor == "postgresql":
        statements.append("TRUNCATE registry_reservoir CASCADE")
    assert accepted(statements) == []
    assert standing_of(runs[0]).state == "released"


def test_what_is_not_released_can_still_be_changed_and_deleted(runs):
    _released, draft = runs
    Report.objects.filter(run=draft).update(pdf=b"other")
    assert bytes(Report.objects.get(run=draft).pdf) == b"other"
    assert Draft.objects.update(checked_at_writes=0, changed=[]) == 2
    for table in ("yearbook_draft", "reports_report"):
        execute(f"DELETE FROM {table} WHERE run_id = {draft.pk}")
    execute(f"DELETE FROM stocks_run WHERE id = {draft.pk}")
    assert [model.objects.count() for model in GUARDED] == [1, 1, 1, 1]


def test_emptying_a_table_of_records_supersedes_the_release(runs):
    assert standing_of(runs[0]).state == "released"
    empty = "TRUNCATE" if connection.vendor == "postgresql" else "DELETE FROM"
    execute(f"{empty} surveys_catch")
    assert standing_of(runs[0]).state == "superseded"


def test_a_backup_replaces_an_installation_that_has_releases(district, runs, tmp_path):
    run("backup", tmp_path)
    with without_layout():
        release_run(run=runs[1], user=district.officer)
    run("restore", "--replace", tmp_path)
    assert Release.objects.get().draft.run == runs[0]
    assert accepted(["DELETE FROM yearbook_release"]) == []


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_an_older_backup_replaces_it_too_and_gets_the_guards(runs, release):
    run("restore", "--replace", release / "backup.zip")
    assert accepted(sql for model in GUARDED for sql in changing(model)) == []
    assert standing_of(Run.objects.get()).state == "released"


@pytest.mark.one_database
@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_an_upgraded_laptop_gets_the_guards(release, tmp_path):
    path = unpack_database(release, tmp_path)
    run_on_laptop(tmp_path, "imports")
    # As in SQLite's own shell, foreign keys are not checked here.
    with closing(sqlite3.connect(path)) as database:
        for table in (model._meta.db_table for model in GUARDED):
            for sql in (f"DELETE FROM {table}", f"REPLACE INTO {table} SELECT * FROM {table}"):
                with pytest.raises(sqlite3.IntegrityError, match=REFUSAL):
                    database.execute(sql)
