"""Digests of the migrations, and of our modules that they import."""

import ast
import hashlib
import inspect
from pathlib import Path

from tests.surface.python_names import PACKAGES, package_folder, resolve


def read_migrations():
    top = package_folder("cedrs").parent
    migrations = list(top.glob("cedrs/*/migrations/[0-9]*.py"))
    imported = {path for migration in migrations for path in _imported_files(migration)}
    return {
        path.relative_to(top).as_posix(): {"sha256": digest(path)}
        for path in (*migrations, *imported)
    }


def digest(path):
    """Git may check a file out with Windows's line ends."""
    return hashlib.sha256(path.read_bytes().replace(b"\r\n", b"\n")).hexdigest()


def _imported_files(migration):
    for node in ast.walk(ast.parse(migration.read_bytes())):
        if isinstance(node, ast.Import | ast.ImportFrom):
            parent = getattr(node, "module", None)
            for name in (f"{parent}.{a.name}" if parent else a.name for a in node.names):
                if name.partition(".")[0] in PACKAGES:
                    found = resolve(name)
                    yield Path((found if inspect.ismodule(found) else resolve(parent)).__file__)
