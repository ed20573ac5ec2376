"""The report, the brief and the summaries."""

import io
import re
import uuid
from copy import deepcopy
from unittest.mock import patch

import pytest
from django.utils import timezone, translation
from openpyxl import load_workbook
from pypdf import PdfReader
from pytest import approx
from reportlab.platypus import PageBreak

from assessment.forecast import Setting, advise, describe
from assessment.months import Period
from assessment.scenario import Scenario
from assessment.sentences import sentence, species_names
from assessment.stock import Status, StockResult
from cedrs.common.display import Table
from cedrs.common.drawing import Chart
from cedrs.estimates.reading import estimate_reservoir
from cedrs.registry.models import District, Reservoir
from cedrs.reports import layout
from cedrs.reports.brief import brief_pdf
from cedrs.reports.document import Document
from cedrs.reports.pages import build_pdf
from cedrs.reports.pdf import reservoir_pdf, stock_pdf
from cedrs.stocks.models import Run
from cedrs.surveys.models import Catch
from cedrs.yearbook.releases import release_run
from tests.simulators.awkward_reservoir import BOLD, FORMULA, LONG, awkward_tables
from tests.simulators.known_fits import fishery_of, small_tilapia
from tests.support import pdf_pages
from tests.support.annual_reports import YEAR, produce, survey, without_layout
from tests.support.district import logged_in
from tests.support.pdf_reading import (
    bookmarks,
    charts_by_page,
    glyphs_of_charts,
    outside_the_margins,
)

pytestmark = pytest.mark.one_database
with_jobs = pytest.mark.django_db(transaction=True)

MARCH = Period.parse("2024-03", "2024-03")


def start_of(stored):
    return f"/reservoirs/{stored.reservoir_id}/assessments/{stored.job_id}/"


def unassessed(name):
    status = Status.INSUFFICIENT_DATA
    stock = StockResult(species=name, status=status, summary="Few.", fish_measured=7, warnings=[])
    return stock.to_json() | {"scientific_name": name, "common_name": ""}


def unsaved_run(result):
    """With only the estimate's own keys, as the first release stored it."""
    return Run(
        job_id=uuid.uuid4(),
        created_at=timezone.now(),
        software_version="0.0.7",
        settings={"seed": 0},
        estimate=estimate_reservoir(Reservoir.objects.get(name="Tissawewa"), MARCH),
        result=result,
        diagnostics=[{}] * len(result["stocks"]),
    )


def one_page(*parts, mark=None):
    return build_pdf(list(parts), title="", footer=[mark or ""], stamp=mark, watermark=mark)


@with_jobs
def test_one_figure_is_the_same_everywhere_and_a_release_draws_nothing_again(
    district, load, office
):
    # By hand, 18,000 kg × 1.5 on 200 ha.
    load(survey(("Tissawewa", "Hambantota", 200, {2024: 1.5})))
    draft, place = produce(district.reservoir), f"/reservoirs/{district.reservoir.pk}/"
    year = {"from": "2024-01", "to": "2024-12"}
    catch = office.get(f"/api/v1{place}figures/", year).json()["total"]["catch_kg"]
    assert catch["value"] == approx(27_000)
    book = load_workbook(io.BytesIO(office.get(f"{place}tables/all.xlsx", year).content))
    total = next(row for row in book["months"].values if row[0] == "Period")
    assert all(approx(catch[part]) in total for part in ("value", "lower", "upper"))
    limits = f"{round(catch['lower'], -2):,.0f}–{round(catch['upper'], -2):,.0f}"
    assert f"27,000 ({limits})" in office.get(place, year).text

    drafted = office.get(f"{start_of(draft)}report.pdf").content
    assert all("DRAFT" in page for page in pdf_pages(summary(office, figures="drafts")))
    with patch.object(Chart, "pdf", side_effect=AssertionError), translation.override("ta"):
        release_run(run=draft, user=district.officer)
    report = office.get(f"{start_of(draft)}report.pdf").content
    assert charts_by_page(report) == charts_by_page(drafted)
    assert any(charts_by_page(report))
    assert f"Period 27,000 ({limits})" in " ".join(pdf_pages(report))
    assert f"Run {draft.job_id}" in pdf_pages(report)[-1]

    brief = office.get(f"{start_of(draft)}brief-en.pdf").content
    for pdf in (report, brief, summary(logged_in(district.ministry))):
        first, *others = pdf_pages(pdf)
        assert f"Catch, kg 27,000 95%: {limits}" in first
        assert "Yield, kg per ha 135 " in first
        assert "DRAFT" not in " ".join([first, *others])


def line_chart(label):
    def draw(axes):
        axes.plot([1, 2], [3, 4], "o-")
        axes.set(xlabel=label)

    return Chart("A line.", draw)


def with_charts(*pages, earlier=b""):
    """A page for each mapping of names to charts."""
    document = Document(earlier)
    for charts in pages:
        document.text("Words")
        document.charts(charts, *charts)
        document.add(PageBreak())
    return document.pdf(title="", footer=[], stamp=None, watermark=None)


def test_charts_are_vectors_on_their_own_pages_and_share_their_glyphs():
    one, two, three = ({word: line_chart(word)} for word in ("Mesh", "Month", "Length"))
    pdf = with_charts(one, {}, two | three)
    assert [len(charts) for charts in charts_by_page(pdf)] == [1, 0, 2]
    words = [re.findall("Mesh|Month|Length", page) for page in pdf_pages(pdf)]
    assert words == [["Mesh"], [], ["Month", "Length"]]
    for chart in (chart for page in charts_by_page(pdf) for chart in page):
        assert re.search(rb"[\d.]+ [\d.]+ m\s+[\d.]+ [\d.]+ l\s+S", chart)
    assert not any(page.images for page in PdfReader(io.BytesIO(pdf)).pages)
    glyphs = glyphs_of_charts(pdf)
    assert len(set(glyphs.values())) == len(glyphs) > 10


@pytest.mark.parametrize(
    ("language", "word", "font"), [("si", "මස", "NotoSansSinhala"), ("ta", "மணல", "NotoSansTamil")]
)
def test_a_chart_carries_its_script_as_text_with_the_font(language, word, font):
    with translation.override(language):
        pdf = with_charts({"one": line_chart(word)})
    assert word in pdf_pages(pdf)[0]
    outlines = [drawn for (name, _), drawn in glyphs_of_charts(pdf).items() if font in name]
    assert len(outlines) >= len(word)
    assert all(b" c" in drawn for drawn in outlines)


def test_a_chart_is_a_flowable_that_any_number_of_pdfs_can_hold():
    chart = Document().drawings.of("one", line_chart("Mesh"))
    for _ in range(2):
        pdf = one_page(chart, PageBreak(), chart)
        assert ["Mesh" in page for page in pdf_pages(pdf)] == [True, True]


def test_a_chart_keeps_its_picture_and_a_damaged_draft_is_drawn_again():
    charts = {"grid": Chart("A grid.", lambda axes: axes.imshow([[0, 1], [2, 3]]))}

    def picture(pdf):
        [image] = PdfReader(io.BytesIO(pdf)).pages[0].images
        return image.image.tobytes()

    draft, expected = with_charts(charts), picture(charts["grid"].pdf())
    for earlier in (b"", draft, draft[: len(draft) // 2], draft.replace(b"/BBox", b"("), b"No PDF"):
        assert picture(with_charts(charts, earlier=earlier)) == expected


def summary(client, **query):
    return client.get("/yearbook/summary.pdf", {"year": 2024} | query).content


@with_jobs
def test_awkward_names_stay_text_within_the_margins_of_every_pdf(district, load, office):
    load(awkward_tables())
    reservoir = Reservoir.objects.get(name=BOLD)
    District.objects.filter(name="Hambantota").update(name=LONG[:100])
    Reservoir.objects.filter(name="Tissawewa").update(name=LONG)
    stored = produce(reservoir, YEAR)
    report, brief = (
        office.get(f"{start_of(stored)}{name}.pdf").content for name in ("report", "brief-en")
    )
    table = stock_pdf(unassessed(BOLD), {}, source_name=f"{FORMULA} {LONG}.csv")
    totals = summary(office, figures="drafts")
    for pdf in (report, brief, totals, table):
        text = " ".join(pdf_pages(pdf))
        assert (BOLD in text, FORMULA in text, "Nimal" in text) == (True, True, False)
        assert outside_the_margins(pdf) == []
    assert len(pdf_pages(brief)) == 1
    assert LONG in "".join(pdf_pages(report)).replace(" ", "")
    caught = set(stored.estimate["species_names"].values())
    assert len(caught) == 200
    assert "175 more" in " ".join(pdf_pages(report))
    assert set(re.findall(r"Piscis \d+", " ".join(pdf_pages(totals)))) == caught - {
        BOLD,
        FORMULA,
        LONG,
    }


def test_the_first_page_holds_the_worst_of_200_stocks_and_the_contents_are_true(load):
    load()
    known = small_tilapia(f=4.2, common_name=LONG)
    others = [unassessed(f"Piscis {number}") for number in range(199)]
    fishery = fishery_of(known)
    advice = advise(fishery, Setting(annual_catch_kg=50_000, legal_mesh_mm=85))
    scenario = Scenario(effort=0.5)
    saved = {"name": BOLD, "scenario": scenario.to_json(), "outcome": describe(fishery, scenario)}
    stock = unassessed("TLM") | known.result | {"gear_fit": None, "classic": others[0]["classic"]}
    stored = unsaved_run({"stocks": [*others, stock], "advice": advice, "scenarios": [saved]})
    stored.estimate["reservoir"] = f"කලා වැව {LONG}"
    pdf = reservoir_pdf(stored)
    pages = pdf_pages(pdf)

    loss = 1 - advice["outcome"]["years"][0]["catch"]["value"]
    for words in (
        "Catch, kg 800 95%: 30–3,460",
        f"TLM Overexploited 78% {100 * known.spr:.0f} (",  # By hand: 62.5 of 80 kg.
        "Further stocks in the full report: 194.",
        advice["headline"],
        f"In the first year the catch would fall by about {loss:.0%}.",
        "The forecast assumes that all fishers follow the advice",
    ):
        assert words in pages[0]
    assert "Contents" in pages[1]
    assert len(bookmarks(pdf)) == 10
    for title, page in bookmarks(pdf):
        assert f"{title} {page}" in pages[1]
        assert title in pages[page - 1] or title == "Summary"
    assert f"Scenario: {BOLD}" in dict(bookmarks(pdf))
    assert all(f"Page {n} of {len(pages)}" in page for n, page in enumerate(pages, start=1))
    for words in ("Legal minimum 85 mm", "If one value were a tenth", "Long-run catch, as %"):
        assert words in " ".join(pages)
    assert outside_the_margins(pdf) == []

    before = deepcopy(stored.result)
    with translation.override("ta"):
        [tamil] = pdf_pages(brief_pdf(stored, local_names={"TLM": "Kannan"}))
    in_sentences = sum("TLM" in one["species"] for one in advice["sentences"])
    assert (tamil.count("Kannan"), "first year" in tamil) == (1 + in_sentences, False)
    assert stored.result == before


def test_a_brief_lists_several_species_by_their_local_names_and_with_no_english(load):
    load()
    stocks = [unassessed("TLM"), unassessed("CTT")]
    both = sentence(
        "keep_measuring",
        "The state of %(species)s is still uncertain. Go on measuring every month, and record "
        "each fish's mesh and maturity.",
        **species_names(stocks),
    )
    advice = advise(fishery_of(), Setting())
    advice["sentences"].append(both.to_json())
    stored = unsaved_run({"stocks": stocks, "advice": advice})
    assert "TLM and CTT is still" in pdf_pages(brief_pdf(stored))[0]
    with translation.override("ta"):
        [tamil] = pdf_pages(brief_pdf(stored, local_names={"TLM": "Kannan"}))
    assert ("Kannan, CTT" in tamil, "uncertain" in tamil) == (True, False)


def test_a_run_of_the_first_release_still_gets_a_report_and_a_brief(load):
    load()
    advice = {"min_mesh_mm": None, "summary": "Fishing should not grow."}
    stored = unsaved_run({"stocks": [unassessed("TLM")], "advice": advice})
    pages = pdf_pages(reservoir_pdf(stored))
    assert "Assess the reservoir again" in " ".join(pages)
    for page in (pages[0], *pdf_pages(brief_pdf(stored))):
        assert "Fishing should not grow." in page
        assert "CEDRS 0.0.7" in page


@with_jobs
def test_the_brief_says_how_its_report_stands_and_keeps_its_figures(district, load, office):
    def brief(language="en"):
        [page] = pdf_pages(office.get(f"{start_of(stored)}brief-{language}.pdf").content)
        return page

    load()
    with without_layout():
        stored = produce(district.reservoir, MARCH)
        assert "DRAFT" in brief()
        release_run(run=stored, user=district.officer)
    Catch.objects.filter(weight_kg=12).update(weight_kg=20)
    superseded = brief()
    for words in ("Released by officer on", "SUPERSEDED", "Catch, kg 800 "):
        assert words in superseded
    assert "machine-made" not in superseded
    for language, letters in (("si", "[\u0d80-\u0dff]"), ("ta", "[\u0b80-\u0bff]")):
        page = brief(language)
        assert "800" in page
        assert re.search(letters, page)
        assert re.findall(r"\b(?:[Tt]he|is|of|by|and|brief)\b", page) == []
        assert f"brief-{language}.pdf" in office.get(f"{start_of(stored)}release/").text
    assert office.get(f"{start_of(stored)}brief-fr.pdf").status_code == 404


@pytest.mark.parametrize(("typed", "drawn"), [("කෙ", "ෙක"), ("கெ", "ெக")], ids=["si", "ta"])
def test_a_vowel_sign_is_drawn_before_its_letter_in_tables_margins_and_charts(typed, drawn):
    table = layout.table(Table(typed, [typed], [[f"{typed} 5"]], note=f"({typed})"))
    assert pdf_pages(one_page(*table, mark=typed))[0].count(drawn) == 7
    chart = Chart("", lambda axes: axes.set(title=typed, xticks=[], yticks=[]))
    with translation.override("si"):
        assert drawn in pdf_pages(chart.pdf())[0].replace(" ", "")


def test_a_table_too_wide_for_the_page_goes_on_below_with_its_labels():
    figures = [f"{1_000_000 + column:,}" for column in range(30)]
    pdf = one_page(*layout.table(Table("", ["Name", *"x" * 30], [["Catch", *figures]])))
    [page] = pdf_pages(pdf)
    assert re.findall(r"1,000,\d+", page) == figures
    assert page.count("Catch") > 1
    assert outside_the_margins(pdf) == []
    assert outside_the_margins(one_page(layout.columns([["W" * 99]], [50]))) != []


def test_a_row_taller_than_a_page_goes_on_overleaf():
    names = [f"Piscis{number}" for number in range(1500)]
    pdf = one_page(*layout.table(Table("", ["Reasons", "Catch"], [[" ".join(names), "5"]])))
    assert len(pdf_pages(pdf)) > 1
    assert re.findall(r"Piscis\d+", " ".join(pdf_pages(pdf))) == names
