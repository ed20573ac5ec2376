"""The one place where files become sheets: text and workbooks, alone, zipped or in a folder."""

from __future__ import annotations

import io
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path, PurePosixPath
from zipfile import ZipFile

from assessment.messages import Message, phrase
from assessment.results import Notice
from cedrs.common.problems import InputError, Place, Problem, ProblemsError, fault_message
from cedrs.exchange import size_limits
from cedrs.exchange.formats.delimited import read_text
from cedrs.exchange.formats.excel import read_xls, read_xlsx
from cedrs.exchange.formats.opendocument import read_ods
from cedrs.exchange.progress import READING, Progress, silent
from cedrs.exchange.sheets import Sheet

__all__ = ["Files", "Progress", "read_bytes", "read_path", "read_several"]

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SUFFIXES = {".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".zip"}
_Member = tuple[str, int, Callable[[], bytes]]


@dataclass
class Files:
    """The sheets of one delivery. ``name`` is that of its file or folder."""

    name: str
    sheets: list[Sheet] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)


def read_path(path: Path, *, encoding: str | None = None, progress: Progress = silent) -> Files:
    """A file that cannot be opened becomes a sheet with ``problems``. Too large a one raises."""
    reader = _Reader(Files(path.resolve().name), encoding, progress)
    try:
        if path.is_dir():
            found = (one for one in sorted(path.iterdir()) if _is_table(one.name) and one.is_file())
            reader.add_all([(one.name, one.stat().st_size, one.read_bytes) for one in found])
            reader.files.warnings += _about_inner_folders(path)
        else:
            size_limits.check(path.name, path.stat().st_size, size_limits.MOST_FILE_BYTES, "bytes")
            reader.add(path.name, path.read_bytes(), may_be_archive=True)
    except OSError as error:
        cause = f"{error.filename} cannot be read: {error.strerror}."
        raise InputError(fault_message("unreadable_path", cause, "Check the path.")) from error
    return reader.files


def read_bytes(
    name: str, content: bytes, *, encoding: str | None = None, progress: Progress = silent
) -> Files:
    """As ``read_path``, for an upload. The content, not the name, tells the kind of file."""
    return read_several(name, [(name, content)], encoding=encoding, progress=progress)


def read_several(
    name: str,
    contents: Sequence[tuple[str, bytes]],
    *,
    encoding: str | None = None,
    progress: Progress = silent,
) -> Files:
    """As ``read_bytes``, for the named files of one delivery. Any of them may be a zip file."""
    size_limits.check(name, len(contents), size_limits.MOST_FILES, "files")
    reader = _Reader(Files(name), encoding, progress)
    for file, content in contents:
        size_limits.check(file, len(content), size_limits.MOST_FILE_BYTES, "bytes")
        reader.add(file, content, may_be_archive=True)
    return reader.files


def _is_table(name: str) -> bool:
    path = PurePosixPath(name)
    is_own = not any(part.startswith((".", "~", "__MACOSX")) for part in path.parts)
    return is_own and path.suffix.lower() in _SUFFIXES


def _about_inner_folders(path: Path) -> Iterator[Notice]:
    """They are not read, since they often hold older copies."""
    for folder in sorted(filter(Path.is_dir, path.iterdir())):
        if any(_is_table(one.relative_to(path).as_posix()) for one in folder.rglob("*")):
            cause = phrase("The folder %(folder)s was not read.", folder=folder.name)
            remedy = phrase("If it belongs to the data, import it too, or zip the whole folder.")
            yield Notice("file_not_read", cause.with_remedy(remedy))


class _Reader:
    def __init__(self, files: Files, encoding: str | None, progress: Progress) -> None:
        self.files = files
        self._encoding, self._progress = encoding, progress
        self._unpacked_bytes = self._rows = 0

    def add_all(self, members: list[_Member]) -> None:
        size_limits.check(self.files.name, len(members), size_limits.MOST_FILES, "files")
        for name, size, _ in members:
            size_limits.check(name, size, size_limits.MOST_FILE_BYTES, "bytes")
        self._count_bytes(total := sum(size for _, size, _ in members))
        done = 0
        for name, size, read in members:
            step = Message(READING.code, "Reading %(file)s", file=name)
            self._progress(done / max(total, 1), step)
            self.add(name, read(), may_be_archive=False)
            done += size

    def add(self, name: str, content: bytes, *, may_be_archive: bool) -> None:
        try:
            for sheet in self._sheets(name, content, may_be_archive):
                self._rows += len(sheet)
                size_limits.check(self.files.name, self._rows, size_limits.MOST_ROWS, "rows")
                self.files.sheets.append(sheet)
        except ProblemsError as error:
            self.files.sheets.append(Sheet(name, problems=error.problems))

    def _sheets(self, name: str, content: bytes, may_be_archive: bool) -> Iterator[Sheet]:
        if not content.startswith((_ZIP, _OLD_OFFICE)):
            yield read_text(name, content, self._encoding)
            return
        try:
            if content.startswith(_OLD_OFFICE):
                yield from read_xls(name, content)
            else:
                with ZipFile(io.BytesIO(content)) as archive:
                    yield from self._zipped(name, content, archive, may_be_archive)
        except (InputError, MemoryError):
            raise
        # The parsers of three formats and of zip each have many errors of their own.
        except Exception as error:
            raise _unread(
                name,
                "damaged_file",
                f"It cannot be opened ({error}). It may be damaged or have a password.",
                "Save it again as XLSX or CSV, with no password.",
            ) from error

    def _zipped(
        self, name: str, content: bytes, archive: ZipFile, may_be_archive: bool
    ) -> Iterator[Sheet]:
        inside = set(archive.namelist())
        if {"xl/workbook.xml", "content.xml"} & inside:
            self._count_bytes(sum(member.file_size for member in archive.infolist()))
            is_excel = "xl/workbook.xml" in inside
            yield from read_xlsx(name, content, archive) if is_excel else read_ods(name, archive)
        elif "[Content_Types].xml" in inside:
            cause = "This kind of Office file is not read."
            raise _unread(name, "other_office_file", cause, "Save it as XLSX or CSV.")
        elif not may_be_archive:
            cause = "This zip file is among other files."
            raise _unread(name, "zip_among_files", cause, "Import it by itself.")
        else:
            self.add_all(_members(archive))

    def _count_bytes(self, more: int) -> None:
        self._unpacked_bytes += more
        most = size_limits.MOST_UNPACKED_BYTES
        size_limits.check(self.files.name, self._unpacked_bytes, most, "bytes when unpacked")


def _members(archive: ZipFile) -> list[_Member]:
    """A file keeps its folder's name only if another has its own, as in 2023/march.csv."""
    tables = [
        (PurePosixPath(path), member)
        for member in sorted(archive.infolist(), key=lambda member: member.filename)
        if _is_table(path := member.filename.replace("\\", "/"))
    ]
    times = Counter(path.name for path, _ in tables)
    return [
        (
            str(path) if times[path.name] > 1 else path.name,
            one.file_size,
            partial(archive.read, one),
        )
        for path, one in tables
    ]


def _unread(name: str, code: str, cause: str, remedy: str) -> ProblemsError:
    return ProblemsError([Problem(Place(name), None, fault_message(code, cause, remedy))])
