"""What the upload page tells its user to do, for new previews and for those of release 0.1.0."""

import ast
import json
import re

import pytest
from django.db import transaction

from cedrs.exchange.models import Import, Upload
from cedrs.exchange.uploads.shapes import PreviewJson
from cedrs.surveys.models import Trip
from tests.support import DATA, ROOT
from tests.support.shapes import assert_shape
from tests.support.upload_cases import CASES, remarks, upload_case
from tests.support.upload_desk import SHEET, Desk

pytestmark = pytest.mark.one_database

RELEASED = json.loads((DATA / "uploads-0.1.0.json").read_bytes())
COMMAND_LINE = re.compile(r"(?<![\w-])--[a-z%]|\s--$|`cedrs ")
TAMIL = re.compile("[\u0b80-\u0bff]")


@pytest.fixture
def desk(district):
    return Desk(district.officer)


def waiting():
    return Upload.objects.filter(imported_at=None)


@pytest.mark.parametrize("case", RELEASED)
def test_the_page_gives_its_own_remedy_in_the_words_of_the_first_release(desk, case):
    before = RELEASED[case]["shown"]
    upload_case(desk, case)
    assert remarks(desk, "en") == before["en"]
    assert_shape(waiting().get().preview, PreviewJson)

    tamil = remarks(desk, "ta")
    assert tamil["faults"] == before["ta"]["faults"]
    assert len(tamil["warnings"]) == len(before["ta"]["warnings"])
    for warning in tamil["warnings"]:
        assert TAMIL.search(warning)
        assert not re.search(r"\b(the|is|are|was|were|use)\b", warning)
        assert not COMMAND_LINE.search(warning)


def test_no_remedy_on_the_page_names_a_flag_or_a_command(desk):
    """It also fails for a new text that names one, until a case brings that text up."""
    said = ""
    for case in CASES:
        with transaction.atomic():
            assert not COMMAND_LINE.search(upload_case(desk, case).text), case
            stored = waiting().get().preview
            said += "\n".join(one["message"] for one in stored["problems"] + stored["warnings"])
            transaction.set_rollback(True)
    texts = {text for text in texts_of_the_reader() if COMMAND_LINE.search(text)}
    assert len(texts) > 15
    # Only assess_file, which has no page, picks one species from a table.
    texts.remove("Choose one with --species.")
    unseen = [text for text in texts if not all(p in said for p in re.split(r"%\(\w+\)s", text))]
    assert unseen == []


def texts_of_the_reader():
    """Every string but the docstrings, in the code that an upload runs."""
    no_upload = {"commands.py", "management", "length_table.py", "withdrawing.py", "review.py"}
    paths = [
        path for app in ("exchange", "surveys") for path in (ROOT / "cedrs" / app).rglob("*.py")
    ]
    for path in paths:
        if no_upload & set(path.relative_to(ROOT).parts) and path.parent.name != "odk":
            continue
        nodes = list(ast.walk(ast.parse(path.read_bytes())))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        for node in set(nodes) - docstrings:
            if isinstance(node, ast.Constant) and isinstance(node.value, str):
                yield node.value


def test_the_previews_of_the_first_release_read_as_they_did(desk):
    desk.upload(june_csv=SHEET)
    for case, released in RELEASED.items():
        assert_shape(released["preview"], PreviewJson)
        waiting().update(preview=released["preview"])
        for language, shown in released["shown"].items():
            assert remarks(desk, language) == shown, case
        listed = desk.client.get(f"{desk.url}faults.csv").content.decode()
        assert len(listed.splitlines()) == 1 + len(released["preview"]["problems"])
        assert not COMMAND_LINE.search(listed)


@pytest.mark.parametrize("case", ["date_order", "correction"])
def test_a_preview_of_the_first_release_can_still_be_confirmed(desk, case):
    upload_case(desk, case)
    waiting().update(preview=RELEASED[case]["preview"])
    assert "The files are imported." in desk.reload().press("import").text


def test_a_preview_made_in_one_language_is_confirmed_in_another(desk):
    desk.client.cookies["django_language"] = "ta"
    upload_case(desk, "date_order")
    assert TAMIL.search(desk.text)
    desk.client.cookies["django_language"] = "en"
    assert "The files are imported." in desk.press("import").text
    assert Trip.objects.count() == 1


def test_a_fault_is_stored_alike_in_every_language(desk):
    sites = "reservoir,site,opened_on,closed_on\nTissawewa,Dam,2021-06-02,2021-06-01"
    english = desk.upload(sites_csv=sites).page.context["upload"].preview
    assert "The site closes before it opens. Correct the dates." in desk.text
    desk.client.cookies["django_language"] = "ta"
    assert desk.press("check").page.context["upload"].preview == english
    assert TAMIL.search(remarks(desk, "ta")["faults"][0])


def test_an_import_and_its_withdrawal_are_described_in_the_readers_language(desk):
    desk.upload(june_csv=f"Reservoir: Tissawewa\n{SHEET}".replace("Dam", "St. Anne"))
    desk.press("import").client.cookies["django_language"] = "ta"
    url = f"/imports/{Import.objects.get().pk}/"
    page = desk.client.post(url, {"reason": "A slip"}, follow=True).text
    assert "june.csv இறக்குமதி" in page
    assert re.search(f"<li>{TAMIL.pattern}.*St. Anne", page)
