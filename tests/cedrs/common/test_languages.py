"""Pages in three languages, and all that must be the same in each."""

import re
from datetime import date
from io import BytesIO
from zipfile import ZipFile

import pytest
from django.template import Context, Template
from django.test import Client
from django.utils import translation
from django.utils.formats import get_format

from assessment.results import Notice, Quantity
from assessment.status import status_from_exploitation, status_from_spr
from cedrs.common.drawing import Chart
from cedrs.common.recognising import translated
from cedrs.field.counts import recount
from cedrs.field.models import Entry
from cedrs.surveys.models import LandingDay, Trip
from scripts import translations
from tests.support.office_pages import correct, rule

LETTERS = {"si": "[\u0d80-\u0dff]", "ta": "[\u0b80-\u0bff]"}
MARCH = "from=2024-03&to=2024-03"
in_each_script = pytest.mark.parametrize("language", LETTERS)


def speaking(client, language):
    client.post("/language/", {"language": language})
    return client


@pytest.fixture(scope="module")
def marked_words():
    return translations.marked_words()


@pytest.mark.one_database
@in_each_script
def test_every_marked_word_is_translated_and_compiled(marked_words, language):
    """`python -m scripts.translations` brings the catalogues up to date."""
    catalogue = translations.read_catalogue(language)
    assert "Raise the smallest mesh to %(mesh)s mm." in marked_words
    assert list(translations.faults(marked_words, catalogue)) == []
    for domain in translations.DOMAINS:
        shipped = translations.catalogue_path(language, domain).with_suffix(".mo")
        source = translations.read_catalogue(language, domain)
        assert shipped.read_bytes() == translations.compiled(source)


@pytest.mark.parametrize(
    ("english", "text", "fault"),
    [
        ("Save", "", "no translation"),
        ("Save", "சேமி", "the letters of another language"),
        ("Trip of %(craft)s", "%(boat)s", "other placeholders"),
        ("%(mesh)g mm", "%(mesh)s mm", "other placeholders"),
        ("%(count)s in all", "%(count)s, 5% ක්", "a % that should be %%"),
        ("Use the <b>API</b>", "<i>API</i>", "other markup"),
        ("Save", 'සුරකින්න" onclick="', "other markup"),
    ],
)
def test_a_faulty_translation_is_named(english, text, fault):
    words, catalogue = translations.Catalog(), translations.Catalog("si")
    words.add(english, locations=[("page.html", 0)])
    catalogue.add(english, text)
    assert list(translations.faults(words, catalogue)) == [f"{fault}: {english!r} in page.html"]


def test_the_switch_works_before_the_login_and_is_remembered(db):
    client = Client()
    assert '<html lang="en">' in client.get("/login/").text
    switched = client.post("/language/", {"language": "ta", "next": "/login/?next=/review/"})
    assert switched.url == "/login/?next=/review/"
    assert switched.cookies["django_language"]["max-age"] > 300 * 86_400
    page = client.get("/login/").text
    assert '<html lang="ta">' in page and "கடவுச்சொல்" in page
    assert "இயந்திரத்தால்" in page.partition("<footer>")[2]
    assert "මුරපදය" in Client(headers={"Accept-Language": "si-LK"}).get("/login/").text


@in_each_script
def test_every_verdict_keeps_its_figures_and_loses_its_english(language):
    limits = [(0.05, 0.1, 0.15), (0.1, 0.15, 0.3), (0.15, 0.3, 0.38), (0.25, 0.3, 0.45)]
    limits += [(0.3, 0.45, 0.6), (0.1, 0.3, 0.7), (0.55, 0.6, 0.7), (0.4, 0.5, 0.6)]
    verdicts = {
        judge(Quantity(value, 0.1, lower, upper), warnings)[1]
        for judge in (status_from_spr, status_from_exploitation)
        for lower, value, upper in limits
        for warnings in ([], [Notice("gear_unknown", "")], [Notice("poor_fit", "")])
    }
    assert len(verdicts) > 25
    with translation.override(language):
        for english in verdicts:
            text = translated(english)
            assert not re.search("[a-z]", text), text
            assert sorted(re.findall(r"\d+%", text)) == sorted(re.findall(r"\d+%", english))


def test_an_unknown_sentence_stays_english_and_names_stay_text():
    stored = "The frame survey for <b>A & B</b> is more than a year old. Ask <i>Nimal</i>."
    with translation.override("ta"):
        shown = Template("{{ text|translated }}").render(Context({"text": stored}))
    assert shown == (
        "&lt;b&gt;A &amp; B&lt;/b&gt; க்கான சட்டகக் கணக்கெடுப்பு ஓராண்டுக்கும் பழையது. "
        '<span lang="en">Ask &lt;i&gt;Nimal&lt;/i&gt;.</span>'
    )


@in_each_script
def test_a_flag_is_shown_translated_and_stored_in_english(office, tablet, language):
    tablet.send(tablet.trip(12_000.5, crew=200))
    speaking(office, language)
    page = office.get("/review/").text
    assert re.search(f"12,000.5 kg {LETTERS[language]}", page) and "unlikely" not in page
    correct(office, "trip", Trip.objects.get(), crew="300", date="3/4/2024")
    trip = Trip.objects.get()
    assert trip.landing_day.date == date(2024, 4, 3)
    assert trip.doubts == "A crew of 300 is unlikely."
    rule(office, trip, "accept")
    assert trip.history.latest().history_change_reason == "Accepted in review"
    with translation.override(language):
        assert get_format("DATE_INPUT_FORMATS")[0] == "%d/%m/%Y"


def test_a_dispute_is_stored_in_english(tablet, other_tablet):
    tablet.send(tablet.record("count", trips_landed=12))
    other_tablet.send(other_tablet.record("count", no_fishing="weather"))
    with translation.override("si"):
        recount(Entry.objects.first(), None, LandingDay.objects.get().source)
    assert "no fishing (bad weather)" in LandingDay.objects.get().dispute


def test_what_programs_read_is_the_same_in_every_language(district, office, load):
    load(water_levels="reservoir,date,level_m\nTissawewa,2024-03-01,3.5")
    reservoir = f"reservoirs/{district.reservoir.pk}"
    urls = [
        f"/api/v1/{reservoir}/estimate/?{MARCH}",
        f"/api/v1/{reservoir}/figures/?{MARCH}",
        f"/api/v1/{reservoir}/figures/?{MARCH}&site=Nowhere",
        "/api/v1/yearbook/?year=2024",
        f"/{reservoir}/tables/months.csv?{MARCH}",
        f"/{reservoir}/tables/all.xlsx?{MARCH}",
        "/downloads/records/?file_type=zip",
    ]

    def read(url):
        content = office.get(url).getvalue()
        if not content.startswith(b"PK"):
            return content
        with ZipFile(BytesIO(content)) as archive:
            return [archive.read(name) for name in archive.namelist() if "docProps" not in name]

    english = list(map(read, urls))
    assert b"no_level_table" in english[0] and any(b"Tissawewa" in table for table in english[-1])
    speaking(office, "ta")
    assert list(map(read, urls)) == english
    page = office.get(f"/{reservoir}/?{MARCH}").text
    assert "நீர் மட்டங்கள் பதிவில் உள்ளன" in page and ">800<" in page


@in_each_script
def test_a_chart_carries_its_own_letters(language, recwarn):
    chart = Chart("", lambda axes: axes.set(xlabel=translation.gettext("Year")), (2, 1))
    with translation.override(language):
        svg = chart.svg().decode()
    assert "<text" not in svg and {"si": "NotoSansSinhala", "ta": "NotoSansTamil"}[language] in svg
    assert not [warning for warning in recwarn if "Glyph" in str(warning.message)]
