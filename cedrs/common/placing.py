"""Put a file or folder in its place whole, or not at all."""

from __future__ import annotations

import glob
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import mkdtemp

from filelock import FileLock, Timeout

from assessment.messages import verbatim
from cedrs.common.problems import InputError

__all__ = ["save", "staged"]


@contextmanager
def staged(target: Path, check: Callable[[Path], None]) -> Iterator[Path]:
    """Yield a path to write to, which then becomes ``target``.

    ``check`` raises if what is at ``target`` must stay. It is asked before and after the writing.
    """
    try:
        target = target.resolve()
        if target.exists():
            check(target)
        target.parent.mkdir(parents=True, exist_ok=True)
        with _workshop(target) as workshop:
            yield (new := workshop / "new")
            if target.exists():
                check(target)
                shutil.copymode(target, new)
            _swap(new, target, workshop / "old")
    except OSError as error:
        raise InputError(
            verbatim(f"{target} cannot be written: {error.strerror or error}.", "not_writable"),
            remedy="Check the path and the free space, and close any program that has it open.",
        ) from error


def save(content: bytes, target: Path, *, overwrite: bool) -> None:
    def check(path: Path) -> None:
        if not path.is_file():
            raise InputError(
                verbatim(f"{path} is not a file.", "not_a_file"), remedy="Give the name of a file."
            )
        if not overwrite:
            raise InputError(
                verbatim(f"{path} exists.", "file_exists"),
                remedy="Give another name, or use --overwrite.",
            )

    with staged(target, check) as new:
        new.write_bytes(content)


def _swap(new: Path, target: Path, old: Path) -> None:
    if not target.is_dir():
        new.replace(target)
        return
    # No portable call exchanges two folders, so for a moment there is none.
    target.rename(old)
    try:
        new.rename(target)
    except BaseException:
        old.rename(target)
        raise


@contextmanager
def _workshop(target: Path) -> Iterator[Path]:
    """A hidden folder beside the target. Those that killed runs have left are cleared first."""
    prefix = f".{target.name[:40]}.cedrs-unfinished-"
    for lock in target.parent.glob(f"{glob.escape(prefix)}*/lock"):
        with suppress(Timeout, OSError):
            with FileLock(lock, timeout=0):
                pass
            shutil.rmtree(lock.parent)
    folder = Path(mkdtemp(prefix=prefix, dir=target.parent))
    try:
        with FileLock(folder / "lock"):
            yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)
