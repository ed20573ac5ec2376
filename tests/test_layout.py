"""The tests mirror the packages, and share code only through modules that are made for it."""

import ast
from importlib.util import resolve_name

import pytest

from tests.support import ROOT

TESTS = ROOT / "tests"
PRODUCT = ("assessment", "cedrs")
INDEPENDENT_SIMULATORS = ("experimental_nets", "fishery", "surplus_production")


def imported_names(path, root=ROOT):
    """Full dotted names, also from inside functions. ``from a import b`` gives a and a.b."""
    package = ".".join(path.parent.relative_to(root).parts)
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield module
            yield from (f"{module}.{alias.name}" for alias in node.names)


def is_test_or_conftest(name):
    top, *rest = name.split(".")
    return top == "tests" and any(part == "conftest" or part.startswith("test_") for part in rest)


def test_nothing_imports_a_test_module_or_a_conftest():
    found = [
        f"{path.relative_to(ROOT)}: {name}"
        for folder in ("tests", "benchmarks", "scripts")
        for path in (ROOT / folder).rglob("*.py")
        for name in imported_names(path)
        if is_test_or_conftest(name)
    ]
    assert found == [], "Move what is shared to tests/support or tests/simulators."


@pytest.mark.parametrize(
    "source",
    [
        "import tests.cedrs.conftest",
        "from tests.cedrs import test_access",
        "from .conftest import run",
        "def late():\n    from ..test_docs import PAGES",
    ],
)
def test_each_way_of_importing_a_test_is_found(tmp_path, source):
    path = tmp_path / "tests/cedrs/test_one.py"
    path.parent.mkdir(parents=True)
    path.write_text(source)
    assert any(map(is_test_or_conftest, imported_names(path, tmp_path)))


@pytest.mark.parametrize("package", PRODUCT)
def test_every_folder_of_tests_names_a_package(package):
    folders = {path.parent.relative_to(TESTS) for path in (TESTS / package).rglob("*.py")}
    assert [folder for folder in folders if not (ROOT / folder / "__init__.py").exists()] == []


@pytest.mark.parametrize("simulator", INDEPENDENT_SIMULATORS)
def test_an_independent_simulator_imports_nothing_of_the_product(simulator):
    # Another module of the tests could bring the product in.
    names = imported_names(TESTS / "simulators" / f"{simulator}.py")
    assert [name for name in names if name.partition(".")[0] in (*PRODUCT, "tests")] == []
