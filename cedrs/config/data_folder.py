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


def stored_secret_key() -> str:
    make_data_dir()
    path = data_dir() / "secret_key"
    with FileLock(data_dir() / "secret_key.lock"):
        if not path.exists() or not path.read_bytes():
            path.touch(mode=0o600)
            path.write_text(secrets.token_urlsafe(50), encoding="utf-8")
        return path.read_text(encoding="utf-8")


def prepare_database() -> None:
    # The settings import this module, before Django can load a command.
    from cedrs.operations.upgrades import create_or_upgrade

    make_data_dir()
    create_or_upgrade()
