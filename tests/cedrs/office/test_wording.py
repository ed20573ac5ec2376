"""The office's pages put stored messages and errors into the reader's language."""

import pytest
from django.utils.html import escape

from assessment.messages import Message
from cedrs.accounts.models import User
from cedrs.common.models import reason_of
from cedrs.jobs.models import Job
from cedrs.stocks.models import Run
from cedrs.surveys.models import Catch, LandingDay, Trip
from tests.support import RELEASES
from tests.support.commands import run, scope
from tests.support.district import logged_in
from tests.support.office_pages import as_shown, correct, rule

LEFT_IN_ENGLISH = '<span lang="en">'


def speaking(client, language):
    client.cookies["django_language"] = language
    return client


def enter_trip(office, district, **typed):
    blank = office.get("/sheets/trip/", {"site": district.site.pk, "date": "2024-03-01"})
    return office.post("/sheets/trip/", as_shown(blank, **typed), follow=True)


@pytest.mark.parametrize(
    ("language", "remedy"),
    [
        ("en-gb", "Correct it, or ask the administrator to add it."),
        ("si", "එය නිවැරදි කරන්න, නැතහොත් එය එක් කරන ලෙස පරිපාලකගෙන් ඉල්ලන්න."),
        ("ta", "அதைத் திருத்துங்கள், அல்லது அதைச் சேர்க்குமாறு நிர்வாகியிடம் கேளுங்கள்."),
    ],
)
def test_paper_entry_with_an_unknown_species_is_sent_to_the_administrator(
    office, district, language, remedy
):
    typed = {"rows__0__species": "Qqq", "rows__0__weight_kg": "2"}
    page = enter_trip(speaking(office, language), district, **typed)
    [error] = page.context["form"].rows[0].errors["species"]
    assert '"Qqq"' in error and error.endswith(remedy) and "table" not in error
    assert ("is not known" in error) == (language == "en-gb")
    assert (page.status_code, escape(error) in page.text) == (400, True)
    assert not Trip.objects.exists()


def test_a_doubt_is_translated_wherever_it_is_shown(office, district):
    saved = enter_trip(speaking(office, "ta"), district, crew="200", caught_nothing="on")
    trip = Trip.objects.get()
    assert trip.doubts == "A crew of 200 is unlikely."
    for page in (saved, office.get("/review/"), office.get(f"/records/trip/{trip.pk}/")):
        assert "200 ஆட்கள் வழமைக்கு மாறானது." in page.text and "unlikely" not in page.text


def test_the_offices_reasons_have_codes_and_a_persons_note_is_never_translated(office, district):
    enter_trip(office, district, crew="200", caught_nothing="on")
    rule(office, Trip.objects.get(), "accept")
    # A person happens to write what the checks write.
    correct(office, "trip", Trip.objects.get(), crew="3", reason="Flagged by the checks")
    trip = Trip.objects.get()
    reasons = [reason_of(version) for version in trip.history.order_by("history_id")]
    assert (reasons[0].code, reasons[-2].code) == ("paper_entry", "accepted_in_review")
    page = speaking(office, "ta").get(f"/records/trip/{trip.pk}/").text
    assert "Paper sheet" not in page and "Accepted in review" not in page
    assert page.count("Flagged by the checks") == 1


def test_the_history_shows_a_changed_doubt_but_not_its_wording(office, tablet, other_tablet):
    tablet.send(tablet.trip(crew=200), tablet.record("count", trips_landed=12))
    other_tablet.send(other_tablet.record("count", no_fishing="weather"))
    assert LandingDay.objects.get().dispute_wording
    trip, day = (
        [
            what
            for change in office.get(f"/records/{kind}/{model.objects.get().pk}/").context[
                "history"
            ]
            for what in change.what
        ]
        for kind, model in (("trip", Trip), ("count", LandingDay))
    )
    assert "State: accepted → flagged; Doubts: – → A crew of 200 is unlikely." in trip
    assert any("Doubts" in what for what in day)
    assert [what for what in trip + day if "wording" in what or "pattern" in what] == []


def test_an_error_in_the_query_is_translated_with_its_period(office, district):
    query = {"from": "2024-01", "to": "2024-03", "month": "2025-01"}
    page = speaking(office, "ta").get(f"/reservoirs/{district.reservoir.pk}/days/", query)
    assert page.context["error"].message.code == "month_outside_period"
    assert "2024-01 – 2024-03" in page.text and LEFT_IN_ENGLISH not in page.text


@pytest.mark.django_db(transaction=True)
@pytest.mark.one_database
def test_a_new_verdict_and_a_failed_job_are_translated_from_their_wording(district, tablet):
    tablet.send(tablet.trip(lengths=[{"species": "TLM", "length_cm": 20}]))
    run("assess", *scope())
    [stock] = Run.objects.get().result["stocks"]
    job = Job.objects.get()
    job.state, job.message = Job.State.FAILED, Message("unknown", "No site has this id.")
    job.save()
    office, reservoir = speaking(logged_in(district.officer), "ta"), district.reservoir.pk
    for path in ("", f"stocks/{stock['species_id']}/"):
        page = office.get(f"/reservoirs/{reservoir}/{path}").text
        assert stock["summary"] not in page and job.message not in page
        assert "இந்த அடையாள எண்ணுள்ள இறங்குதுறை இல்லை." in page


@pytest.mark.django_db(transaction=True)
@pytest.mark.one_database
def test_what_the_first_release_stored_is_still_shown_in_tamil():
    """The expected texts are those that release 0.1.0 showed for this database."""
    [release] = (folder for folder in RELEASES if folder.name == "0.1.0")
    run("restore", release / "backup.zip")
    office = speaking(logged_in(User.objects.get(username="administrator")), "ta")
    assessed, corrected = Run.objects.get(), Catch.objects.get(trip__craft="ඔරුව", state="accepted")
    stock, reservoir = assessed.result["stocks"][0], f"/reservoirs/{assessed.reservoir_id}/"
    assert "summary_wording" not in stock and corrected.source.description_wording is None
    verdict = "இனப்பெருக்க ஆற்றல், மீன்பிடி இல்லாதபோது உள்ள அளவின் சுமார் 39% (95% எல்லைகள் 23% – 61%)"
    warning = "மீன்களில் 100% செவுள் வலைகளிலிருந்தோ பதியாத உபகரணத்திலிருந்தோ வந்தவை."
    expected = {
        f"/records/trip/{corrected.trip_id}/": ["colleague இன் களப் பதிவு"],
        f"{reservoir}?from=2023-01&to=2024-12&figures=released": [
            verdict,
            warning,
            "ஹெக்டேயருக்கான விளைச்சல் முழு நீர்மட்டப் பரப்பைப் பயன்படுத்துவதால்",
            "மீன்வள மதிப்பீடும் அறிக்கையும், 2023-01 – 2024-12",
        ],
        f"{reservoir}stocks/{stock['species_id']}/": [
            verdict,
            warning,
            "ELEFAN இன் K, 0.40 க்குப் பதிலாக 0.25; மரபு வீதங்கள் அதற்கேற்ப மாறும்",
            "பிடி வளையி. நிரப்பிய புள்ளிகளூடான சாய்வு மொத்த இறப்பு.",
        ],
    }
    for path, texts in expected.items():
        page = office.get(path).text
        assert [text for text in texts if text not in page] == [], path
        assert LEFT_IN_ENGLISH not in page, path
