"""The data folder, and what is made in it on first use."""

import os
import secrets
from pathlib import Path

from filelock import FileLock
from platformdirs import user_data_path


def data_dir() -> Path:
    chosen = os.environ.get("CEDRS_DATA_DIR")
    folder = Path(chosen).expanduser() if chosen else user_data_path("cedrs", appauthor=False)
    return folder.absolute()


def make_data_dir() -> None:
    data_dir().mkdir(parents=True, exist_ok=True, mode=0o700)


def _lock(name: str) -> FileLock:
    make_data_dir()
    return FileLock(data_dir() / f"{name}.lock")


def stored_secret_key() -> str:
    path = data_dir() / "secret_key"
    with _lock("secret_key"):
        if not path.exists() or not path.read_text():
            path.touch(mode=0o600)
            path.write_text(secrets.token_urlsafe(50))
        return path.read_text()


def prepare_database() -> None:
    """Create or upgrade the tables. Processes that start together take turns."""
    from django.core.management import call_command
    from django.db import connection
    from django.db.migrations.executor import MigrationExecutor

    with _lock("migrate"):
        try:
            if connection.vendor == "postgresql":
                # Other machines do not share the file lock. Closing the connection releases this.
                connection.cursor().execute("SELECT pg_advisory_lock(hashtext('cedrs.migrate'))")
            executor = MigrationExecutor(connection)
            if executor.migration_plan(executor.loader.graph.leaf_nodes()):
                call_command("migrate", interactive=False, verbosity=0)
        finally:
            connection.close()
