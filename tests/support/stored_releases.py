"""Open what a release stored in tests/data/releases."""

import lzma
import os
import sqlite3
import subprocess
import sys
from contextlib import closing


def unpack_database(release, data_folder):
    """Put the release's SQLite database into ``data_folder``, and return its path."""
    path = data_folder / "cedrs.sqlite3"
    with path.open("xb") as database:
        database.write(lzma.decompress((release / "cedrs.sqlite3.xz").read_bytes()))
    return path


def stored_database(release, data_folder):
    """A context manager for a connection to that database, as it was released."""
    return closing(sqlite3.connect(unpack_database(release, data_folder)))


def run_on_laptop(data_folder, *command):
    """Run a command in a process of its own, which first upgrades the folder's database."""
    laptop = os.environ | {"CEDRS_DATA_DIR": str(data_folder)}
    laptop.pop("DJANGO_SETTINGS_MODULE", None)
    subprocess.run([sys.executable, "-m", "cedrs", *command], env=laptop, check=True)
