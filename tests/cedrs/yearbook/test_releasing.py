import hashlib
import threading
from datetime import date

import pytest
from django.db import IntegrityError, connection, transaction

from assessment.months import Period
from cedrs.common.problems import InputError
from cedrs.registry.models import Gear, Reservoir, Site, Species, SpeciesPrior, StockParameters
from cedrs.reports import pdf
from cedrs.reports.models import Report
from cedrs.stocks.models import Run
from cedrs.surveys.models import Catch, FrameNet, LandingDay, Length, Source, Trip
from cedrs.yearbook.models import Change, Draft, Release
from cedrs.yearbook.releases import release_run, released_run, standing_of
from cedrs.yearbook.triggers import install_triggers, remove_triggers
from cedrs.yearbook.write_counts import Writes, fold_writes
from tests.support import pdf_pages
from tests.support.annual_reports import YEAR, produce, survey, without_layout
from tests.support.district import logged_in

pytestmark = pytest.mark.django_db(transaction=True)

TISSAWEWA = ("Tissawewa", "Hambantota", 200, {2024: 1})


@pytest.fixture(autouse=True)
def quick_pdfs():
    real = pdf.reservoir_pdf
    with without_layout():
        yield real


@pytest.fixture
def draft(district, load):
    load(survey(TISSAWEWA))
    return produce(district.reservoir)


def urls(run):
    start = f"/reservoirs/{run.reservoir_id}/assessments/{run.job_id}/"
    return f"{start}release/", f"{start}report.pdf"


def correct_a_catch(kg=9):
    Catch.objects.filter(trip__reference="Tissawewa 2024-06-05 3", species__code="TLM").update(
        weight_kg=kg
    )


def state_after(change, run):
    with transaction.atomic():
        change()
        state = standing_of(run).state
        transaction.set_rollback(True)
    return state


def test_a_release_is_signed_frozen_superseded_and_replaced(district, load, office, quick_pdfs):
    load(survey(TISSAWEWA))
    pdf.reservoir_pdf = quick_pdfs
    draft = produce(district.reservoir)
    page, download = urls(draft)
    assert all("DRAFT" in text for text in pdf_pages(office.get(download).content))
    assert "Release the report" in office.get(page).text
    assert "Release the report" not in logged_in(district.scientist).get(page).text
    assert released_run(district.reservoir) is None

    district.officer.first_name = "<b>A & B</b>"
    district.officer.save()
    for _ in range(2):
        assert "&lt;b&gt;A &amp; B&lt;/b&gt; released this" in office.post(page, follow=True).text
    release, signed = Release.objects.get(), office.get(download).content
    assert (release.user, release.pdf_sha256) == (
        district.officer,
        hashlib.sha256(signed).hexdigest(),
    )
    pages = pdf_pages(signed)
    assert "Released by <b>A & B</b> on" in pages[0]
    assert "DRAFT" not in " ".join(pages)
    assert released_run(district.reservoir) == released_run(district.reservoir, YEAR) == draft
    assert released_run(district.reservoir, Period.parse("2024-01", "2024-06")) is None

    for tampering in (
        lambda: Report.objects.update(pdf=b"other"),
        lambda: Run.objects.update(estimate={}),
        lambda: Draft.objects.update(totals={}),
        lambda: Release.objects.update(released_by="Somebody"),
        *(model.objects.all().delete for model in (Release, Report, Draft, Run)),
    ):
        with pytest.raises(IntegrityError), transaction.atomic():
            tampering()

    correct_a_catch()
    text = office.get(page).text
    assert "Superseded" in text
    assert "changed since it was made: catches." in text
    assert ">18,000<" in text

    with without_layout():
        newer = produce(district.reservoir)
        assert released_run(district.reservoir, YEAR) == draft
        office.post(urls(newer)[0])
    assert released_run(district.reservoir, YEAR) == newer
    assert [standing_of(run).state for run in (draft, newer)] == ["replaced", "released"]
    assert page in office.get(urls(newer)[0]).text
    assert office.get(download).content == signed


def test_whatever_a_release_rests_on_supersedes_it_by_any_door(district, draft, load):
    release_run(run=draft, user=district.officer)
    reservoir, tilapia = district.reservoir, district.species["TLM"]
    trip, source = Trip.objects.earliest("pk"), Source.objects.first()
    fish = Length(trip=trip, species_id=tilapia, length_cm=20, source=source)
    nets = FrameNet(site=district.site, date="2022-05-01", mesh_mm=80, pieces=5, source=source)
    changes = {
        "import": lambda: load(
            {}, trips="trip_id,reservoir,site,date\nlate,Tissawewa,Dam,2024-02-05"
        ),
        "bulk insert": lambda: Length.objects.bulk_create([fish]),
        "update": correct_a_catch,
        "SQL": lambda: connection.cursor().execute("DELETE FROM surveys_catch WHERE weight_kg = 1"),
        "ruling": lambda: Trip.objects.filter(pk=trip.pk).update(state="rejected"),
        "moved away": lambda: LandingDay.objects.filter(date="2024-03-05").update(
            site=district.far_site
        ),
        "fishing days": lambda: reservoir.fishing_days.update(fishing_days=21),
        "water": lambda: reservoir.water_levels.create(date="2024-05-01", area_ha=150),
        "area": lambda: Reservoir.objects.update(area_ha=300),
        "old mesh count": nets.save,
        "parameters": lambda: StockParameters.objects.create(
            reservoir=reservoir, species_id=tilapia, k=0.5
        ),
        "limit": lambda: Species.objects.filter(pk=tilapia).update(spr_limit=0.25),
        "prior": lambda: SpeciesPrior.objects.update_or_create(
            species_id=tilapia, name="linf_cm", defaults={"value": 31.5, "sd": 0.1}
        ),
        "gear": lambda: Gear.objects.update(lets_large_fish_through=False),
    }
    for name, change in changes.items():
        assert state_after(change, draft) == "superseded", name

    harmless = {
        "the same import": lambda: load(survey(TISSAWEWA)),
        "another reservoir": lambda: load(survey(("Kalawewa", "North", 90, {2024: 2}))),
        "the next year": lambda: load(survey((*TISSAWEWA[:3], {2025: 2}))),
        "another species": lambda: Species.objects.filter(code="GIP").update(spr_limit=0.3),
        "a new site": lambda: Site.objects.create(
            reservoir=reservoir, name="New", opened_on="2026-01-01"
        ),
        "a craft's name": lambda: Trip.objects.update(craft="HB-7"),
        "a change undone": lambda: (correct_a_catch(), standing_of(draft), correct_a_catch(3)),
    }
    for name, change in harmless.items():
        assert state_after(change, draft) == "released", name


def test_a_correction_in_a_month_that_was_borrowed_from_supersedes(district, load):
    tables = survey((*TISSAWEWA[:3], {2024: 1, 2025: 1}))
    for name in ("landing_days", "trips", "catches"):
        tables[name] = "\n".join(r for r in tables[name].splitlines() if "2024-12-" not in r)
    load(tables)
    run = produce(district.reservoir)
    assert run.estimate["months"][11]["basis"] == "imputed"
    release_run(run=run, user=district.officer)

    def recount(day):
        return lambda: LandingDay.objects.filter(date=day).update(trips_landed=30)

    assert state_after(recount("2025-01-05"), run) == "superseded"
    assert state_after(recount("2025-09-05"), run) == "released"


def test_landings_after_the_report_was_made_are_no_correction(district, load, monkeypatch):
    tables = survey(TISSAWEWA)
    for name in ("landing_days", "trips", "catches"):
        tables[name] = "\n".join(r for r in tables[name].splitlines() if "2024-12-" not in r)
    load(tables)
    with monkeypatch.context() as clock:
        clock.setattr("django.utils.timezone.localdate", lambda *_: date(2024, 12, 31))
        run = produce(district.reservoir)
    load(survey((*TISSAWEWA[:3], {2025: 2})))
    assert standing_of(run).state == "draft"


def test_only_a_current_draft_of_all_stocks_can_be_released(district, draft, office):
    single = produce(district.reservoir, species=Species.objects.get(code="TLM"))
    refusal = office.post(urls(single)[0])
    assert (refusal.status_code, "one species only" in refusal.text) == (409, True)

    assert state_after(Draft.objects.all().delete, draft) == "outdated"

    def corrected_meanwhile(run, **signature):
        correct_a_catch()
        return b"%PDF"

    pdf.reservoir_pdf = corrected_meanwhile
    with pytest.raises(InputError, match="out of date"):
        release_run(run=draft, user=district.officer)
    refusal = office.post(urls(draft)[0])
    assert (refusal.status_code, "Release the report" in refusal.text) == (409, False)
    assert not Release.objects.exists()

    correct_a_catch(8)
    assert standing_of(produce(district.reservoir)).state == "outdated"


def test_no_write_goes_uncounted(district, load):
    load(survey(TISSAWEWA))

    def count():
        return Writes([district.reservoir.pk]).bearing_on(district.reservoir.pk, YEAR)

    def in_another_connection(write):
        thread = threading.Thread(target=lambda: (write(), connection.close()))
        thread.start()
        thread.join()

    counts = [count()]
    remove_triggers()
    correct_a_catch()
    install_triggers()
    counts.append(count())
    with transaction.atomic():
        correct_a_catch(7)
        if connection.vendor == "postgresql":
            # A later transaction ends first, and does not wait for this one.
            in_another_connection(lambda: LandingDay.objects.update(trips_landed=12))
        in_another_connection(lambda: counts.append(count()))
    assert counts[0] < counts[1] <= counts[2] < (last := count())
    fold_writes()
    assert (count(), Change.objects.filter(is_running_total=None).count()) == (last, 0)
