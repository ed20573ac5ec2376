"""Databases that are migrated once and then copied, because migrating takes many seconds."""

import hashlib
import os
import subprocess
import sys
from tempfile import TemporaryDirectory
from urllib.parse import urlsplit

import psycopg
from filelock import FileLock

from tests.settings import POSTGRES_URL
from tests.support import ROOT

# Migrating also fills the registry with species, their names and their priors.
_WHAT_MIGRATING_READS = (
    "cedrs/*/migrations/*",
    "cedrs/registry/**/*",
    "cedrs/common/names.py",
    "assessment/priors*",
    "requirements.txt",
)


def sqlite_template(folder):
    """The file is kept in ``folder`` for later runs, until a migration changes."""
    digest = hashlib.sha256()
    for path in sorted(path for pattern in _WHAT_MIGRATING_READS for path in ROOT.glob(pattern)):
        if path.is_file() and path.suffix != ".pyc":
            digest.update(bytes(path) + path.read_bytes())
    template = folder / f"{digest.hexdigest()}.sqlite3"
    with FileLock(folder / "sqlite.lock"):
        if not template.exists():
            for outdated in folder.glob("*.sqlite3"):
                outdated.unlink()
            with TemporaryDirectory(dir=folder) as data_dir:
                _migrate(CEDRS_DATA_DIR=data_dir)
                template.hardlink_to(f"{data_dir}/cedrs.sqlite3")
    return template


def postgres_template(folder, name):
    """Make the database ``name``, unless another process of this run has."""
    made = folder / name
    with FileLock(folder / "postgres.lock"):
        if not made.exists() or not made.read_text():
            made.touch()
            _execute(f"DROP DATABASE IF EXISTS {name}", f"CREATE DATABASE {name}")
            _migrate(DATABASE_URL=postgres_url(name))
            made.write_text("migrated")
    return name


def drop_postgres_template(folder, name):
    if (made := folder / name).exists():
        _execute(f"DROP DATABASE IF EXISTS {name}")
        made.unlink()


def postgres_url(name):
    return urlsplit(POSTGRES_URL)._replace(path=f"/{name}").geturl()


def _execute(*statements):
    with psycopg.connect(POSTGRES_URL, autocommit=True, connect_timeout=5) as postgres:
        for statement in statements:
            postgres.execute(statement)


def _migrate(**environment):
    environment = os.environ | environment | {"DJANGO_SETTINGS_MODULE": "cedrs.config.settings"}
    # Any command of ours migrates on first use, which is how a real database is made.
    command = [sys.executable, "-m", "cedrs", "review"]
    subprocess.run(command, env=environment, cwd=ROOT, check=True)
