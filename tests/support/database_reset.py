"""Put the test database back as it was migrated, after a test that has committed.

Django's `flush` would work out the permissions and the registry again each time, and on PostgreSQL
make a new file for every table and index.
"""

import sqlite3

from django.contrib.contenttypes.models import ContentType
from django.db import connection, transaction

# The triggers write here while the other tables are emptied and filled, so it comes last.
_CHANGES = "yearbook_change"
# Once the releases are gone, the guards on their runs, drafts and reports refuse nothing.
_DELETE_RELEASES = """
    ALTER TABLE yearbook_release DISABLE TRIGGER USER;
    DELETE FROM yearbook_release;
    ALTER TABLE yearbook_release ENABLE TRIGGER USER;
"""


def remember_database():
    """Return a function that brings back what the database holds now."""
    connection.ensure_connection()
    bring_back = _remember_sqlite() if connection.vendor == "sqlite" else _remember_postgres()

    def reset():
        connection.ensure_connection()
        bring_back()
        ContentType.objects.clear_cache()

    return reset


def _remember_sqlite():
    remembered = sqlite3.connect(":memory:")
    connection.connection.backup(remembered)
    return lambda: remembered.backup(connection.connection)


def _remember_postgres():
    tables = [name for name in connection.introspection.table_names() if name != _CHANGES]
    rows = {}
    with connection.cursor() as cursor:
        for table in (*tables, _CHANGES):
            with cursor.copy(f"COPY {table} TO STDOUT") as copy:
                rows[table] = b"".join(copy)
        # Restoring a backup may set a sequence below the ids that come back.
        cursor.execute("SELECT sequencename, last_value FROM pg_sequences WHERE last_value > 0")
        sequences = "".join(f"SELECT setval('{name}', {at});" for name, at in cursor.fetchall())

    def bring_back():
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute(_DELETE_RELEASES)
            for group in (tables, [_CHANGES]):
                cursor.execute("".join(f"DELETE FROM {table};" for table in group))
                for table in filter(rows.get, group):
                    with cursor.copy(f"COPY {table} FROM STDIN") as copy:
                        copy.write(rows[table])
            cursor.execute(sequences)

    return bring_back
