"""A program written against a release keeps working. `python -m tests.surface` adds a release."""

import subprocess
import sys

import pytest

from tests.support import RELEASES, ROOT
from tests.surface.comparing import breaks
from tests.surface.files import FILE_NAME, load

each_release = pytest.mark.parametrize(
    "release", [r for r in RELEASES if (r / FILE_NAME).exists()], ids=lambda folder: folder.name
)


def read_current(folder, part):
    """In a process of its own, which has the product's settings and no test's patches."""
    command = [sys.executable, "-m", "tests.surface", folder / FILE_NAME, "--to-check", part]
    subprocess.run(command, cwd=ROOT, check=True)
    return load(folder / FILE_NAME)


@pytest.fixture(scope="module")
def current_names(tmp_path_factory):
    return read_current(tmp_path_factory.mktemp("surface"), "names")


@pytest.fixture(scope="module")
def current_json(tmp_path_factory):
    return read_current(tmp_path_factory.mktemp("surface"), "json")


def check(released, current):
    if found := breaks(released, current):
        pytest.fail("\n".join(["Programs would break:", *found]), pytrace=False)


@each_release
def test_its_names_routes_commands_columns_and_migrations_are_kept(release, current_names):
    released = load(release / FILE_NAME)
    del released["json"]
    check(released, current_names)


@pytest.mark.one_database
@each_release
def test_its_json_keys_are_kept(release, current_json):
    check({"json": load(release / FILE_NAME)["json"]}, current_json)


def test_the_first_release_is_among_those_checked():
    assert (RELEASES[0] / FILE_NAME).exists()
