"""Tests, templates, views, forms and serializers are where a newcomer would look for them."""

import ast
import posixpath
import re
import tomllib
from collections import defaultdict
from importlib import import_module
from importlib.util import resolve_name
from pathlib import Path

import pytest
from django.contrib.staticfiles import finders
from django.forms import BaseForm
from django.template import engines
from django.template.base import Lexer, TokenType
from django.urls import URLResolver, get_resolver
from rest_framework.serializers import BaseSerializer
from rest_framework.views import APIView

from tests.support import ROOT

TESTS, TEMPLATES = ROOT / "tests", ROOT / "templates"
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


def app_layers():
    """Each app's depth in the import contract. The top layer has depth 0."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    contracts = project["tool"]["importlinter"]["contracts"]
    [layers] = (one["layers"] for one in contracts if one.get("containers") == ["cedrs"])
    return {app.strip(): depth for depth, row in enumerate(layers) for app in row.split("|")}


def app_of_template(name):
    """Django looks for the error pages at the top, and for the administration's in ``admin``."""
    folder, slash, _ = name.partition("/")
    return {"admin": "config"}.get(folder, folder) if slash else "common"


def app_of_file(path):
    """``None`` for a file of Django or another library."""
    apps = ROOT / "cedrs"
    return Path(path).relative_to(apps).parts[0] if Path(path).is_relative_to(apps) else None


def templates():
    return {
        path.relative_to(TEMPLATES).as_posix(): path.read_text(encoding="utf-8")
        for path in TEMPLATES.rglob("*.*")
    }


def references(source):
    """The tag and the name of each template, static file and tag library that ``source`` uses."""
    for token in Lexer(source).tokenize():
        match token.split_contents() if token.token_type == TokenType.BLOCK else None:
            case ["extends" | "include" | "static" as tag, name, *_]:
                assert name[0] in "\"'", f"{{% {token.contents} %}} needs a literal name."
                yield tag, name[1:-1]
            case ["load", *_, "from", library]:
                yield "load", library
            case ["load", *libraries]:
                yield from (("load", library) for library in libraries)


def app_referred_to(tag, name):
    if tag == "load":
        return app_of_file(import_module(engines["django"].engine.libraries[name]).__file__)
    if tag == "static":
        found = finders.find(name)
        assert found, f"There is no static file {name}."
        return app_of_file(found)
    assert (TEMPLATES / name).exists(), f"There is no template {name}."
    return app_of_template(name)


def may_use(app, other):
    layers = app_layers()
    return other in (None, app) or layers[other] > layers[app]


def against_the_layers(template, source):
    app = app_of_template(template)
    return [
        f"{template}: {tag} {name}"
        for tag, name in references(source)
        if not may_use(app, app_referred_to(tag, name))
    ]


def templates_named_in_python():
    """The app and the name, for each string that ends in ``.html``, also within an f-string."""
    for path in (ROOT / "cedrs").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Constant) and re.fullmatch(r"\S*\.html", str(node.value)):
                yield app_of_file(path), node.value


def test_a_template_uses_only_its_own_app_and_those_below_it():
    found = [fault for one in templates().items() for fault in against_the_layers(*one)]
    assert found == [], "Move what is shared to templates/common or cedrs/common/static."


@pytest.mark.parametrize(
    ("template", "source"),
    [
        ("planning/page.html", '{% include "office/_job.html" with job=job %}'),
        ("exports/page.html", "{% extends 'yearbook/district.html' %}"),
        ("common/_part.html", "{% load i18n yearbook %}"),
        ("404.html", "<script src=\"{% static 'office/progress.js' %}\"></script>"),
    ],
)
def test_each_way_for_a_template_to_break_the_layers_is_found(template, source):
    assert len(against_the_layers(template, source)) == 1


def test_a_stylesheet_uses_only_its_own_app_and_those_below_it():
    used = [
        (app_of_file(path), posixpath.normpath(f"{path.parent.name}/{url}"))
        for path in ROOT.glob("cedrs/*/static/*/*.css")
        for url in re.findall(r"url\(([\w./-]+)\)", path.read_text(encoding="utf-8"))
    ]
    assert ("field", "common/fonts/noto-sans-tamil-400.woff2") in used
    assert [
        (app, url) for app, url in used if not may_use(app, app_referred_to("static", url))
    ] == []


def test_an_app_renders_its_own_templates_and_names_them_whole():
    named = set(templates_named_in_python())
    assert ("office", "office/reservoir.html") in named
    assert {one for one in named if not (TEMPLATES / one[1]).is_file()} == set()
    assert {(app, name) for app, name in named if app_of_template(name) != app} == set()


def test_a_common_template_serves_two_apps_or_another_common_one():
    users = defaultdict(set)
    for app, name in templates_named_in_python():
        users[name].add(app)
    for template, source in templates().items():
        for _tag, name in references(source):
            users[name].add(app_of_template(template))
    shared = [name for name in templates() if name.startswith("common/")]
    assert [name for name in shared if len(users[name]) < 2 and "common" not in users[name]] == []


def test_a_template_written_for_the_first_release_still_extends_its_frame():
    source = '{% extends "base.html" %}{% block content %}Our own page{% endblock %}'
    page = engines["django"].from_string(source).render()
    assert "Our own page" in page and "<footer>" in page


def routed_views(patterns):
    for pattern in patterns:
        if isinstance(pattern, URLResolver):
            yield from routed_views(pattern.url_patterns)
        else:
            yield getattr(pattern.callback, "cls", None) or pattern.callback


def subclasses(base):
    for subclass in base.__subclasses__():
        yield subclass
        yield from subclasses(subclass)


def out_of_place(things, place):
    """Those of ours that are neither in the module ``cedrs.APP.place`` nor in such a package."""
    ours = {(one.__module__, one.__name__) for one in things if one.__module__.startswith("cedrs.")}
    assert ours, "Nothing was found to check."
    usual = re.compile(rf"cedrs\.common\..+|cedrs\.\w+\.{place}(\.\w+)?")
    return sorted(f"{module}.{name}" for module, name in ours if not usual.fullmatch(module))


def test_every_routed_view_is_in_views():
    views = list(routed_views(get_resolver().url_patterns))
    of_api = [view for view in views if isinstance(view, type) and issubclass(view, APIView)]
    assert out_of_place(of_api, r"api\.views") == []
    assert out_of_place({*views} - {*of_api}, "views") == []


@pytest.mark.parametrize(
    ("base", "place"), [(BaseForm, "forms"), (BaseSerializer, r"api\.serializers")]
)
def test_every_form_and_serializer_is_in_its_usual_place(base, place):
    # A form or serializer that no route reaches has no use, so the routes load them all.
    assert get_resolver().url_patterns
    assert out_of_place(subclasses(base), place) == []


def test_one_module_declares_a_free_form_json_type():
    alias = re.compile(r"^\w*json\w*\b.*= (dict|Mapping)\[str, (Any|object)\]", re.I | re.M)
    declaring = [
        path.relative_to(ROOT).as_posix()
        for folder in (*PRODUCT, "benchmarks", "scripts")
        for path in (ROOT / folder).rglob("*.py")
        if alias.search(path.read_text(encoding="utf-8"))
    ]
    assert declaring == ["assessment/json_types.py"], "Declare the keys in a TypedDict."
