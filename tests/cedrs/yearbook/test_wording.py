"""The summary holds English with its patterns, and is put into a language when it is shown."""

import csv
import io
import re
from unittest.mock import patch

import pytest
from django.conf import settings
from django.utils import translation

from assessment.forecast import Setting, advise
from cedrs.common.wording import in_words
from cedrs.jobs.models import Job
from cedrs.jobs.running import execute_job
from cedrs.registry.models import Reservoir
from cedrs.reports.producing import request_assessment
from cedrs.yearbook.condensed import findings_of
from cedrs.yearbook.models import Draft
from cedrs.yearbook.summary import year_summary
from cedrs.yearbook.tables import summary_tables
from tests.simulators.known_fits import fishery_of, small_tilapia
from tests.support.annual_reports import YEAR, produce, survey, without_layout

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.one_database]

ENGLISH = re.compile(r"\b(?:[Tt]he|These|is|are|No|and|more)\b")


@pytest.fixture
def draft(district, load):
    load(survey(("Tissawewa", "Hambantota", 200, {2024: 1})))
    with without_layout():
        return produce(district.reservoir)


@pytest.mark.parametrize("language", ["si", "ta"])
def test_caveats_and_reasons_are_made_in_english_and_shown_in_the_language(
    district, draft, office, language
):
    for number in range(14):
        Reservoir.objects.create(name=f"St. Anne {number}", district=district.officer.district)
    english = year_summary(2024, figures="drafts")
    with translation.override(language):
        assert year_summary(2024, figures="drafts") == english
        caveats = [in_words(warning) for warning in english["warnings"]]
        table = summary_tables(english)["reservoirs"]
    assert "St. Anne 0, St. Anne 1" in caveats[1]
    shown = [*caveats, table.note, *(row[1] for row in table.rows)]
    assert [words for words in shown if ENGLISH.search(words)] == []

    office.cookies[settings.LANGUAGE_COOKIE_NAME] = language
    page = office.get("/yearbook/?figures=drafts").text
    assert all(words in page for words in (caveats[0], table.note, table.rows[0][1]))
    assert not any(warning["message"][:30] in page for warning in english["warnings"])
    assert "Ask for one of" not in office.get("/yearbook/?figures=other").text
    notes = office.get("/yearbook/tables/notes.csv?figures=drafts").content.decode("utf-8-sig")
    header, first, *_ = csv.reader(io.StringIO(notes))
    assert header == ["code", "message", "year", "figures", "simulated", "updating"]
    assert first[:2] == ["drafts", english["warnings"][0]["message"]]


def test_a_draft_keeps_the_wording_of_its_advice_and_one_of_0_1_0_reads_the_same(draft):
    def shown():
        summary, words = year_summary(2024, figures="drafts"), []
        for language in ("en", "ta"):
            with translation.override(language):
                words.append(summary_tables(summary)["reservoirs"].rows[0][1])
        return summary["reservoirs"][0]["reasons"][0], words

    advice = draft.result["advice"] = advise(fishery_of(small_tilapia(f=4.2)), Setting())
    findings = findings_of(draft)
    Draft.objects.update(findings=findings)
    reason, (english, tamil) = shown()
    assert reason == advice["headline_wording"] | {"code": "raise_mesh"}
    assert english.startswith(advice["headline"])
    with translation.override("ta"):
        assert tamil.startswith(translation.gettext("The report advises a larger minimum mesh."))
    assert not ENGLISH.search(tamil)

    del findings["advice"]["headline_wording"]
    Draft.objects.update(findings=findings)
    assert shown() == ({"code": "raise_mesh", "message": advice["headline"]}, [english, tamil])


@pytest.mark.parametrize("query", ["year=1", "figures=other"])
def test_the_api_refuses_a_bad_parameter_with_the_code_of_0_1_0(office, query):
    assert office.get(f"/api/v1/yearbook/?{query}").json()["code"] == "parse_error"


def test_the_district_page_shows_why_a_report_failed_in_the_language(district, load, office):
    load(survey(("Tissawewa", "Hambantota", 200, {2024: 1})))
    with patch("cedrs.reports.pdf.reservoir_pdf", side_effect=MemoryError):
        execute_job(request_assessment(reservoir=district.reservoir, period=YEAR).pk)
    job, home = Job.objects.get(), f"/districts/{district.officer.district_id}/"
    assert "An internal error stopped" in office.get(home).text
    office.cookies[settings.LANGUAGE_COOKIE_NAME] = "ta"
    page = office.get(home).text
    assert (str(job.pk) in page, "An internal error stopped" in page) == (True, False)
