import pytest
from django.contrib import admin
from django.urls import reverse

from cedrs.accounts.models import User
from cedrs.jobs.models import Job
from cedrs.jobs.running import execute_job
from cedrs.office.api.shapes import AssessmentJobJson, ReservoirJson
from cedrs.registry.models import District, Reservoir
from tests.support import pdf_pages
from tests.support.commands import run, run_json, scope
from tests.support.shapes import assert_shape
from tests.support.small_survey import SMALL

pytestmark = pytest.mark.django_db(transaction=True)
MARCH = {"from": "2024-03", "to": "2024-03"}


@pytest.fixture
def reservoir(load):
    load()
    return Reservoir.objects.get()


@pytest.fixture
def officer(client, reservoir):
    client.force_login(
        User.objects.create(username="o", role="officer", district=reservoir.district)
    )
    return client


def test_enumerators_and_officers_without_a_place_see_nothing(load):
    load({"trips": SMALL["trips"]})
    enumerator = User.objects.create(username="e", role="enumerator")
    assert not User.objects.create(username="o", role="officer").visible_reservoirs()
    assert not enumerator.visible_reservoirs()
    enumerator.reservoirs.add(Reservoir.objects.get())
    assert enumerator.visible_reservoirs().get().name == "Tissawewa"


def test_the_api_gives_what_the_commands_print(officer, reservoir):
    estimate = officer.get(reverse("api-estimate", args=[reservoir.pk]), MARCH).json()
    assert [estimate] == run_json("estimate", *scope())
    job = officer.post(reverse("api-assess", args=[reservoir.pk]), MARCH, "application/json").json()
    assert (job["state"], job["result"]) == ("queued", None)
    assert_shape(job, AssessmentJobJson)
    execute_job(job["id"])
    assert_shape(officer.get(job["url"]).json(), AssessmentJobJson)
    assert_shape(officer.get(reverse("api-reservoirs")).json()["results"][0], ReservoirJson)
    assert [officer.get(job["url"]).json()["result"]] == run_json("assess", *scope())


def test_page_and_report_show_the_same_figure(officer, reservoir):
    run("assess", *scope())
    page = officer.get(reverse("reservoir", args=[reservoir.pk])).text
    report = officer.get(reverse("report", args=[reservoir.pk, Job.objects.get().pk]))
    assert 'filename="tissawewa-2024-03-to-2024-03.pdf"' in report["Content-Disposition"]
    # By hand: SE = √(36,000 + 7,800) and t = 12.7; 26 kg were weighed.
    assert "800 (30–3,460)" in page
    assert "800 (30–3,460)" in " ".join(pdf_pages(report.content))
    assert "simulated" not in page


def test_a_failed_job_shows_its_reason_and_can_be_started_again(officer, reservoir):
    officer.post(reverse("assess", args=[reservoir.pk]), MARCH)
    Job.objects.update(state="failed", message="The worker stopped.")
    page = officer.get(reverse("reservoir", args=[reservoir.pk])).text
    assert "The worker stopped." in page
    assert "Start the assessment" in page


def test_names_and_queries_stay_text(officer, reservoir):
    Reservoir.objects.update(name="<b>A & B</b>")
    url = reverse("reservoir", args=[reservoir.pk])
    bad_period = officer.get(url, {"from": '"><b>', "to": "2024-03"})
    for response in (officer.get("/"), officer.get(url), bad_period):
        assert "&lt;b&gt;A &amp; B" in response.text
        assert "<b>" not in response.text
    assert (bad_period.status_code, "YYYY-MM" in bad_period.text) == (400, True)


@pytest.mark.parametrize("body", [{}, [], {"from": 5, "to": None}])
def test_the_api_explains_a_bad_period(officer, reservoir, body):
    response = officer.post(reverse("api-assess", args=[reservoir.pk]), body, "application/json")
    assert (response.status_code, "YYYY-MM" in response.json()["detail"]) == (400, True)


def test_administration_opens_and_records_who_changed_what(admin_client, reservoir):
    for model in admin.site._registry:
        for view in ("changelist", "add")[: 1 if model._meta.app_label == "axes" else 2]:
            name = f"admin:{model._meta.app_label}_{model._meta.model_name}_{view}"
            assert admin_client.get(reverse(name)).status_code == 200
    url = reverse("admin:registry_district_change", args=[reservoir.district_id])
    admin_client.post(url, {"name": "South"})
    changes = [(h.name, str(h.history_user)) for h in District.objects.get().history.all()]
    assert changes == [("South", "admin"), ("Hambantota", "None")]
    twin = admin_client.post(reverse("admin:registry_district_add"), {"name": "SOUTH"})
    assert "already in use" in twin.text


@pytest.mark.parametrize(
    ("model", "typed"),
    [
        ("species", {"scientific_name": "oreochromis  niloticus"}),
        ("species", {"scientific_name": "Another fish", "code": "tln"}),
        ("gear", {"name": "Cast nets"}),
    ],
)
def test_a_second_spelling_cannot_take_over_a_species_or_gear(admin_client, model, typed):
    usual = {"spr_limit": 0.2, "spr_target": 0.4, "mature_from_stage": 4, "max_catch_kg": 5}
    refusal = admin_client.post(reverse(f"admin:registry_{model}_add"), usual | typed)
    assert "already in use" in refusal.text
