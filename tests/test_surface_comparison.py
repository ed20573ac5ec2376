"""The comparison with a release passes additions, and names whatever would break a program."""

import argparse
import importlib
import sys
import textwrap

import pytest

from tests.surface import python_names
from tests.surface.commands import arguments_of
from tests.surface.comparing import breaks
from tests.surface.files import load, save
from tests.surface.json_keys import keys_of
from tests.surface.migrations import digest
from tests.surface.openapi import operations_of
from tests.surface.python_objects import read_python
from tests.surface.reading import python_to_store

IMPORTS = """
import enum
from collections import UserDict
from dataclasses import dataclass
from typing import NamedTuple
"""


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Makes `pond`, with the given modules, the only package that is read."""
    monkeypatch.setattr(python_names, "PACKAGES", ("pond",))

    def forget():
        for name in [name for name in sys.modules if name.partition(".")[0] == "pond"]:
            del sys.modules[name]

    def install(**modules):
        forget()
        folder = tmp_path / str(len(list(tmp_path.iterdir()))) / "pond"
        folder.mkdir(parents=True)
        for name, source in ({"__init__": ""} | modules).items():
            (folder / f"{name}.py").write_text(IMPORTS + textwrap.dedent(source))
        monkeypatch.syspath_prepend(folder.parent)
        importlib.invalidate_caches()

    yield install
    forget()


@pytest.fixture
def python_breaks(install, tmp_path):
    def python_breaks(before, after, **other_modules):
        install(fish=before)
        save({"python": python_to_store([], None)}, tmp_path / "surface.json")
        released = load(tmp_path / "surface.json")
        install(fish=after, **other_modules)
        current = {"python": read_python(released["python"], inherited=True)}
        return [line.removeprefix("python: pond.fish") for line in breaks(released, current)]

    return python_breaks


@pytest.mark.parametrize(
    ("before", "after", "expected"),
    [
        ("a, b=1", "a, b=1, c=2, *, d=3", []),
        ("a, *, b, c", "a=0, c=0, b=0", []),
        ("a, /, *rest, **more", "z, /, *others, **options", []),
        ("a, b=1", "a, c=1", ["parameter b is gone"]),
        ("a", "a, *, b", ["new parameter b is required"]),
        ("a=1", "a", ["parameter a is now required"]),
        ("a, b", "b, a", ["parameter a has moved", "parameter b has moved"]),
        ("a, b=1", "a, c=2, b=1", ["parameter b has moved"]),
        ("a, b", "a, *, b", ["parameter b is now keyword-only"]),
        ("a", "a, /", ["parameter a is now positional-only"]),
        ("a=(1, 'x')", "a=(2, 'x')", ["the default of a was (1, 'x') and is (2, 'x')"]),
        ("a, **more", "a", ["parameter more is gone"]),
        ("*a", "b=1, *a", ["new parameter b takes the first of the further arguments"]),
    ],
)
def test_parameters(python_breaks, before, after, expected):
    found = python_breaks(f"def f({before}): ...", f"def f({after}): ...")
    assert found == [f".f: {fault}" for fault in expected]


@pytest.mark.parametrize(
    ("before", "after", "expected"),
    [
        ("A = B = 1", "A = 1", ".B: is gone"),
        ("__all__ = ['A']\nA = 1\ndef f(): ...", "__all__ = ['A']\nA = 1", ".f: is gone"),
        ("from math import pi\n__all__ = ['pi']", "", ".pi: is gone"),
        (
            "__all__ = ['A', 'B']\nA = B = 1",
            "__all__ = ['A']\nA = B = 1",
            ": B is gone from its __all__",
        ),
        ("class C:\n def m(self): ...", "class C: ...", ".C.m: is gone"),
        (
            "class C:\n @staticmethod\n def m(): ...",
            "class C:\n def m(self): ...",
            ".C.m: the function is now a method",
        ),
        (
            "class C:\n @property\n def p(self): ...",
            "class C:\n def p(self): ...",
            ".C: p is gone from its attributes",
        ),
        (
            "class C:\n def __init__(self): self.a = 1",
            "class C:\n def __init__(self): self._a = 1",
            ".C: a is gone from its attributes",
        ),
        (
            "class C: ...",
            "class C:\n def __init__(self, a): ...",
            ".C: new parameter a is required",
        ),
        ("class C(KeyError): ...", "class C(OSError): ...", ".C: KeyError is gone from its bases"),
        ("@dataclass\nclass C: ...", "class C: ...", ".C: the dataclass is now a class"),
        (
            "@dataclass(kw_only=True)\nclass C: a: int; b: int",
            "@dataclass(kw_only=True)\nclass C: b: int; a: int",
            ".C: its fields were reordered: ['b', 'a']",
        ),
        (
            "class C(NamedTuple): a: int",
            "class C(NamedTuple): a: int; b: int = 0",
            ".C: it unpacked as ['a'] and does as ['a', 'b']",
        ),
        (
            "class E(enum.Enum): A = 1",
            "class E(enum.Enum): A = 2",
            ".E: A=1 is gone from its members",
        ),
    ],
)
def test_a_loss_in_python_is_named(python_breaks, before, after, expected):
    assert python_breaks(before, after) == [expected]


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("from math import pi\n_A = 1", "B = 1"),
        ("@dataclass\nclass C: a: int", "@dataclass\nclass C: a: int; b: int = 0"),
        ("class C:\n a = 1", "class C:\n @property\n def a(self): ..."),
        ("class C(UserDict):\n def clear(self): ...", "class C(UserDict): ..."),
        ("class B: ...\nclass C(B): ...", "class New: ...\nB = New\nclass C(New): ..."),
    ],
)
def test_a_change_that_no_program_sees_passes(python_breaks, before, after):
    assert python_breaks(before, after) == []


def test_a_name_may_move_if_its_old_place_still_has_it(python_breaks):
    source = "class C:\n def m(self, a): ..."
    assert python_breaks(source, "from pond._new import C", _new=source) == []
    assert ".C: is gone" in python_breaks(source, "", _new=source)


def test_a_later_release_adds_only_the_names_on_the_page(install, tmp_path):
    install(fish="class Old:\n a = 1")
    earlier = [{"python": python_to_store([], None)}]
    install(fish="class Old:\n a = b = c = 1\nclass New:\n def m(self): ...\ndef unlisted(): ...")
    (page := tmp_path / "python-api.md").touch()
    assert python_to_store(earlier, page) == earlier[0]["python"]
    page.write_text("`pond.fish`, `pond.fish.New(a)`, `pond.fish.Old.b` and `pond.sqlite3`")
    added = python_to_store(earlier, page).keys() - earlier[0]["python"].keys()
    assert added == {"pond.fish.New", "pond.fish.New.m", "pond.fish.Old.b"}


def command(*arguments, one_of=()):
    parser = argparse.ArgumentParser()
    for name, options in arguments:
        parser.add_argument(name, **options)
    group = parser.add_mutually_exclusive_group(required=bool(one_of))
    for name in one_of:
        group.add_argument(name)
    return {"commands": arguments_of("weigh", parser)}


def test_commands():
    unit, path = ("--unit", {"choices": ["g", "kg"]}), ("path", {})
    released = command(unit, path)
    assert breaks(released, command(("--unit", {}), ("file", {}), ("--new", {}))) == []
    assert breaks(released, command(path)) == ["commands: weigh --unit: is gone"]
    assert breaks(released, command(("--unit", {"choices": ["g"], "required": True}), path)) == [
        "commands: weigh: --unit is now required",
        "commands: weigh --unit: kg is gone from its choices",
    ]
    assert breaks(released, command(unit, path, ("more", {}))) == [
        "commands: weigh: argument 2 is now required"
    ]
    assert breaks(command(one_of=["--a", "--b"]), command(one_of=["--a", "--b", "--c"])) == []


def test_routes():
    released = {"routes": {"/a/": {"names": ["a"], "methods": ["GET", "POST"]}, "/b/": {}}}
    assert breaks(released, {"routes": {"/a/": {"names": ["z"], "methods": ["GET"]}}}) == [
        "routes: /a/: a is gone from its names",
        "routes: /a/: POST is gone from its methods",
        "routes: /b/: is gone",
    ]


def api(keys, required):
    net = {"properties": {key: {} for key in keys}, "required": required}
    trip = {"properties": {"nets": {"items": {"$ref": "#/components/schemas/Net"}}}}
    body = {"content": {"application/json": {"schema": trip}}}
    operation = {"operationId": "send", "requestBody": body, "responses": {"200": body}}
    description = {"paths": {"/t/": {"post": operation}}, "components": {"schemas": {"Net": net}}}
    return {"openapi": operations_of(description)}


def test_api_operations():
    assert breaks(api("ab", ["a"]), api("abc", [])) == []
    assert breaks(api("ab", ["a"]), api("ac", ["a", "c"])) == [
        "openapi: POST /t/ request nets[]: b is gone from its keys",
        "openapi: POST /t/ request nets[]: c is now required",
        "openapi: POST /t/ 200 nets[]: b is gone from its keys",
    ]


def test_columns():
    released = {"tables": {"nets": {"columns": ["mesh", "pieces"]}}}
    assert breaks(released, {"tables": {"nets": {"columns": ["mesh"], "required": ["mesh"]}}}) == [
        "tables: nets: pieces is gone from its columns",
        "tables: nets: mesh is now required",
    ]


def printed(species, *keys):
    stock = {"spr": dict.fromkeys(keys), "catch": {species: {"value": 1}, "2024-01": 2}}
    return {"json": keys_of({"assess": {"stocks": [stock]}})}


def test_json_keys_are_held_but_not_those_that_are_data():
    released = printed("TLM", "lower", "upper")
    assert breaks(released, printed("Catla catla", "lower", "upper", "se")) == []
    assert breaks(released, printed("TLM", "upper")) == [
        "json: assess stocks[].spr: lower is gone from its keys"
    ]


def test_a_migration_may_change_only_its_line_ends(tmp_path):
    def migration(text):
        (tmp_path / "0001.py").write_bytes(text)
        return {"migrations": {"0001.py": {"sha256": digest(tmp_path / "0001.py")}}}

    assert breaks(migration(b"a = 1\n"), migration(b"a = 1\r\n")) == []
    assert breaks(migration(b"a = 1\n"), migration(b"a = 2\n")) == [
        "migrations: 0001.py: was edited, but databases have already run it"
    ]
