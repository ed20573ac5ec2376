"""The manual lists what is public, and the science's docstrings explain every parameter."""

import inspect
import re

from tests.support import RELEASES
from tests.surface.files import FILE_NAME, load
from tests.surface.python_names import PUBLIC_PAGES, names_listed_in, resolve
from tests.surface.python_objects import with_members

LISTED = names_listed_in(*PUBLIC_PAGES)
# The page covers these in one sentence.
DJANGOS_OWN = re.compile(r"\.(urls|apps|settings|management)\.|\.Historical")


def test_every_listed_name_exists():
    missing = []
    for name in LISTED:
        try:
            resolve(name)
        except LookupError:
            missing.append(name)
    assert missing == []


def test_every_released_name_is_listed():
    released = load(RELEASES[-1] / FILE_NAME)["python"]
    modules = {name for name, facts in released.items() if facts["kind"] == "module"}
    names = {name for name in released.keys() - modules if name.rpartition(".")[0] in modules}
    assert "assessment.growth.elefan_search" in names
    assert sorted(name for name in names - set(LISTED) if not DJANGOS_OWN.search(name)) == []


def test_a_table_lists_the_names_of_its_heading_or_of_its_first_cell(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(
        "## `assessment.a`\n| `b`, `C.d` | Takes `e` |\n"
        "## Others\n| `f` | `g` |\n| `cedrs.h` | `i` |\nSee `cedrs.j.k(l)` and `cedrs.sqlite3`."
    )
    assert names_listed_in(page) == [
        *("assessment.a", "assessment.a.C.d", "assessment.a.b"),
        *("cedrs.h", "cedrs.h.i", "cedrs.j.k"),
    ]


def undocumented_parameters(function):
    """A parameter has a line under ``Args:``, or stands in double backticks in a sentence."""
    docstring = inspect.getdoc(function) or ""
    return [
        name
        for name in inspect.signature(function).parameters
        if name != "self" and not re.search(rf"``{name}``|^\s+\**{name}:", docstring, re.M)
    ]


def test_the_public_functions_of_assessment_document_their_parameters():
    names = with_members([name for name in LISTED if name.startswith("assessment.")])
    found = {name: resolve(name) for name in names if "._" not in name}
    functions = {n: f for n, f in found.items() if inspect.isfunction(f) or inspect.ismethod(f)}
    assert {"assessment.catch.estimate_catch", "assessment.months.Period.parse"} <= set(functions)
    assert {
        n: lacking for n, f in functions.items() if (lacking := undocumented_parameters(f))
    } == {}


def test_an_undocumented_parameter_is_found():
    def grow(linf_cm, k, age_years):
        """The length at ``age_years``, given k.

        Args:
            linf_cm: The asymptotic length.
        """

    assert undocumented_parameters(grow) == ["k"]
