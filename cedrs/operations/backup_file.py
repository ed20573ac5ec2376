"""The backup file: a zip of a manifest and, for each table, a line of JSON for each row."""

from __future__ import annotations

import hashlib
import json
import os
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypedDict
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from cedrs.common.problems import InputError

Rows = Sequence[Sequence[Any]]
_FORMAT, _VERSION = "cedrs-backup", 1
_MANIFEST = "manifest.json"
_BATCH_BYTES = 1_000_000
_encode = json.JSONEncoder(separators=(",", ":")).encode
_DAMAGE = (BadZipFile, zlib.error, EOFError, LookupError, TypeError, ValueError, RuntimeError)


class StoredTableJson(TypedDict):
    name: str
    columns: list[str]
    rows: int
    sha256: str
    last_id: int | None


class ManifestJson(TypedDict):
    """The file manifest.json. Each of the ``migrations`` is a pair of an app and a name."""

    format: str
    version: int
    release: str
    made_at: str
    migrations: list[list[str]]
    tables: list[StoredTableJson]


@dataclass(frozen=True)
class StoredTable:
    """``last_id`` is the highest id that was ever given out.

    A restore continues from it, because history and tablets still know the ids of deleted rows.
    """

    name: str
    columns: list[str]
    rows: int
    sha256: str
    last_id: int | None

    def to_json(self) -> StoredTableJson:
        return {
            "name": self.name,
            "columns": self.columns,
            "rows": self.rows,
            "sha256": self.sha256,
            "last_id": self.last_id,
        }


@dataclass(frozen=True)
class Manifest:
    release: str
    made_at: str
    migrations: list[tuple[str, str]]
    tables: list[StoredTable]

    @property
    def rows(self) -> int:
        return sum(table.rows for table in self.tables)

    def to_json(self) -> ManifestJson:
        return {
            "format": _FORMAT,
            "version": _VERSION,
            "release": self.release,
            "made_at": self.made_at,
            "migrations": [[app, name] for app, name in self.migrations],
            "tables": [table.to_json() for table in self.tables],
        }

    @classmethod
    def from_json(cls, stored: ManifestJson) -> Manifest:
        return cls(
            release=str(stored["release"]),
            made_at=str(stored["made_at"]),
            migrations=[(app, name) for app, name in stored["migrations"]],
            tables=[StoredTable(**table) for table in stored["tables"]],
        )


@contextmanager
def new_archive(path: Path) -> Iterator[ZipFile]:
    """Only its owner may read it, and it is on the disk when the block ends."""
    path.touch(mode=0o600)
    with path.open("wb") as file:
        with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=3) as archive:
            yield archive
        file.flush()
        os.fsync(file.fileno())


def write_table(
    archive: ZipFile, name: str, columns: list[str], batches: Iterable[Rows], last_id: int | None
) -> StoredTable:
    digest, count = hashlib.sha256(), 0
    with archive.open(_member(name), "w", force_zip64=True) as member:
        for rows in batches:
            lines = "".join(f"{_encode(row)}\n" for row in rows).encode()
            digest.update(lines)
            member.write(lines)
            count += len(rows)
    return StoredTable(name, columns, count, digest.hexdigest(), last_id)


def write_manifest(archive: ZipFile, manifest: Manifest) -> None:
    archive.writestr(_MANIFEST, json.dumps(manifest.to_json()))


@contextmanager
def checked_archive(path: Path) -> Iterator[tuple[ZipFile, Manifest]]:
    """Every byte of every table has been read and found right before the block begins."""
    try:
        file = path.open("rb")
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Check the path.") from error
    with file:
        try:
            archive = ZipFile(file)
            manifest = _read_manifest(archive, path)
            for table in manifest.tables:
                with archive.open(_member(table.name)) as member:
                    digest = hashlib.file_digest(member, "sha256")  # type: ignore[call-overload]
                if digest.hexdigest() != table.sha256:
                    raise BadZipFile(f"the checksum of {table.name} is wrong")
        except (*_DAMAGE, OSError) as error:
            raise InputError(
                f"{path} is cut short, damaged or no backup ({error}). Copy it again, or take an "
                "earlier backup. Nothing was changed."
            ) from error
        with archive:
            yield archive, manifest


def is_backup(path: Path) -> bool:
    """Judged by the manifest alone, so a backup whose tables are damaged counts too."""
    try:
        with ZipFile(path) as archive:
            _read_manifest(archive, path)
    except (*_DAMAGE, OSError, InputError):
        return False
    return True


def read_table(archive: ZipFile, table: StoredTable) -> Iterator[list[list[Any]]]:
    with archive.open(_member(table.name)) as member:
        while lines := (member.read(_BATCH_BYTES) + member.readline()).rstrip():
            yield json.loads(b"[%b]" % lines.replace(b"\n", b","))


def _read_manifest(archive: ZipFile, path: Path) -> Manifest:
    found: ManifestJson | None
    found = json.loads(archive.read(_MANIFEST)) if _MANIFEST in archive.namelist() else None
    if not isinstance(found, dict) or found.get("format") != _FORMAT:
        raise InputError(
            f"{path} is no backup of CEDRS. If it holds exchange tables, use `cedrs import_data`."
        )
    if found["version"] > _VERSION:
        raise InputError(f"{path} is from a newer CEDRS. Upgrade this installation first.")
    return Manifest.from_json(found)


def _member(table: str) -> str:
    return f"tables/{table}.jsonl"
