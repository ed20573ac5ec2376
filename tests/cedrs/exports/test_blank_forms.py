import re
from datetime import date

import openpyxl
import pytest
from django.core.management import CommandError

from cedrs.exchange.schema import TABLES
from cedrs.office.forms.paper_entry import CountForm, FrameForm
from cedrs.registry.models import Reservoir
from cedrs.surveys.models import LandingDay, NoFishing
from tests.support import pdf_pages
from tests.support.commands import run, run_json
from tests.support.district import logged_in
from tests.support.export_reading import tables_in
from tests.support.small_survey import march_kg


@pytest.fixture
def blank(district, tmp_path):
    run("export_form", "workbook", path := tmp_path / "blank.xlsx", "--reservoir", "Tissawewa")
    return path


def examples_in(book):
    examples = {}
    for row in list(book["examples"].values)[2:]:
        if row[0] in TABLES:
            rows = examples[row[0]] = []
        elif any(row):
            rows.append(row)
    return {name: rows[1:] for name, rows in examples.items()}


def offered(book, sheet, cell):
    rule = next(r for r in book[sheet].data_validations.dataValidation if cell in r.sqref)
    return [row[0].value for row in book["lists"][re.search(r"lists!([$\w:]+)", rule.formula1)[1]]]


def test_a_workbook_filled_from_its_lists_imports(blank):
    book = openpyxl.load_workbook(blank)
    (reservoir,), (site,) = offered(book, "trips", "B2"), offered(book, "trips", "C2")
    gears, species = offered(book, "trips", "E900"), offered(book, "catches", "B2")
    assert (reservoir, site, len(gears), len(species)) == ("Tissawewa", "Dam", 7, 22)
    book["landing_days"].append([reservoir, site, date(2024, 3, 15), 10])
    book["trips"].append(["007", reservoir, site, date(2024, 3, 15), gears[0]])
    for name in species:
        book["catches"].append(["007", name, 1])
    book.save(blank)
    summary = run_json("import_data", blank)
    assert (summary["created"], summary["warnings"]) == ({}, [])
    assert march_kg() == 20 * 10 * len(species)


def test_no_example_can_be_imported_until_it_is_rewritten(blank, tmp_path):
    assert not any(tally["added"] for tally in run_json("import_data", blank)["tables"].values())
    with pytest.raises(CommandError):
        run("import_data", blank, "--sheet", "examples")
    examples = examples_in(book := openpyxl.load_workbook(blank))
    assert len(examples) == 10
    for name, rows in examples.items():
        alone = openpyxl.Workbook()
        alone.active.title = name
        for row in [next(book[name].values), *rows]:
            alone.active.append(row)
        alone.save(pasted := tmp_path / "pasted.xlsx")
        with pytest.raises(CommandError, match=r"20YY|no trip"):
            run("import_data", pasted)
        for row in rows:
            book[name].append([c.replace("20YY", "2024") if isinstance(c, str) else c for c in row])
    assert not Reservoir.objects.filter(name="Example Wewa").exists()
    book.save(blank)
    assert run_json("import_data", blank)["flagged"] == 0
    assert LandingDay.objects.count() == 2


def test_a_filled_workbook_is_not_overwritten(blank):
    with pytest.raises(CommandError, match="--overwrite"):
        run("export_form", "workbook", blank)
    with pytest.raises(CommandError, match=r"\.pdf"):
        run("export_form", "paper", blank, "--overwrite")


@pytest.mark.one_database
@pytest.mark.parametrize("language", ["en", "si", "ta"])
def test_each_paper_form_fits_its_page(district, office, language):
    Reservoir.objects.filter(name="Tissawewa").update(name="<b>Tissa</b> පරාක්‍රම සමුද්‍රය " * 5)
    pdf = office.get("/downloads/forms/", {"kind": "paper", "language": language}).content
    day, more, lengths, frame, species = (
        " ".join(page.replace("ﬁ", "fi").split()) for page in pdf_pages(pdf)
    )
    assert "<b>Tissa</b>" in day
    assert str(CountForm.base_fields["trips_landed"].label) in day
    assert all(str(reason) in day for reason in NoFishing.labels)
    assert more.count("Caught nothing") == 3
    assert "43.5" in lengths
    assert str(FrameForm.base_fields["active_craft"].label) in frame
    assert "Oreochromis niloticus" in species


@pytest.mark.parametrize("kind", ["workbook", "odk"])
def test_forms_list_only_the_users_own_places(district, kind):
    response = logged_in(district.outsider).get("/downloads/forms/", {"kind": kind})
    text = str(tables_in(response.content))
    assert "Sluice" in text
    assert "Tissawewa" not in text
