from functools import partial

import pytest
from django.core.management import CommandError
from pyxform.xls2xform import convert

from cedrs.registry.models import Site, Species
from cedrs.surveys.models import Catch, FrameNet, LandingDay, Length, Net, Trip
from cedrs.surveys.review import record_label, rule_on
from tests.support import codes
from tests.support.commands import run, run_json
from tests.support.odk_servers import Form
from tests.support.small_survey import march_kg

SITE = "Left_bank-2A. වැව ${x}"
PLACE = {"reservoir": "Tissawewa", "site": "Dam", "date": "2024-03-01"}
LAYOUTS = {
    "central": ("central", "zip", {}),
    "central without groups": ("central", "zip", {"groups": False}),
    "kobo": ("kobo", "xlsx", {}),
    "kobo with groups": ("kobo", "xlsx", {"groups": True}),
    "kobo in English": ("kobo", "xlsx", {"language": "English (en)", "groups": True}),
    "kobo in Sinhala": ("kobo", "xlsx", {"language": "Sinhala (si)"}),
    "kobo in Tamil": ("kobo", "xlsx", {"language": "Tamil (ta)"}),
}


def catch(kg, species="Nile", **more):
    return {"species": species, "weight_kg": kg, **more}


def trip(name, *catches, **more):
    answers = {"record_id": name, "kind": "Trip", "gear": "Cast net", "repeat_trip": "No"}
    return PLACE | answers | {"caught": "Yes" if catches else "No", "catches": catches} | more


def count(landed, **more):
    return PLACE | {"record_id": "n", "kind": "The day's", "trips_landed": landed} | more


@pytest.fixture
def form(district, tmp_path):
    run("export_form", "odk", tmp_path / "form.xlsx")
    return Form(tmp_path / "form.xlsx")


def importer(form, folder, layout):
    server, suffix, options = LAYOUTS[layout]
    write = partial(getattr(form, server), folder / f"export.{suffix}", **options)
    return lambda *submissions, flags=(), **more: run_json(
        "import_data", write(submissions, **more), *flags
    )


@pytest.fixture(params=["central", "kobo"])
def send(request, form, tmp_path):
    return importer(form, tmp_path, request.param)


def states():
    return dict(Trip.objects.values_list("reference", "state"))


def test_the_form_is_valid_with_awkward_names(district, tmp_path):
    for name in (SITE, "=1+1", "Sluice", "a b", "a_b"):
        Site.objects.create(reservoir=district.reservoir, name=name)
    Species.objects.create(scientific_name="Puntius sp. (A)")
    run("export_form", "odk", path := tmp_path / "form.xlsx")
    result = convert(path, validate=False)
    assert result.warnings == []
    for words in ("Nile tilapia (TLN)", "නයිල් තිලාපියා (TLN)", "நைல் திலாப்பியா (TLN)", "=1+1"):
        assert words in result.xform
    assert 'constraint=". &lt;= today()"' in result.xform


def test_a_form_needs_a_site(db, tmp_path):
    with pytest.raises(CommandError, match="Add one first"):
        run("export_form", "odk", tmp_path / "form.xlsx")


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_records(district, tmp_path, layout):
    odd = Site.objects.create(reservoir=district.reservoir, name=SITE, opened_on="2024-04-01")
    run("export_form", "odk", tmp_path / "form.xlsx")
    fish = [
        {"length_cm": 20.5, "count": 3},
        {},
        {"length_cm": 22, "sex": "Female", "fish_mesh_mm": 89},
    ]
    nets = [{"mesh_mm": 89, "pieces": 4, "length_m": 50}, {}]
    frame = {"record_id": "f", "kind": "Frame", "site": "Left", "date": "2024-04-02"}
    frame |= {"active_craft": 9, "frame_nets": [{"frame_mesh_mm": 76, "frame_pieces": 40}]}
    summary = importer(Form(tmp_path / "form.xlsx"), tmp_path, layout)(
        trip("junk", catch("junk"), status="rejected"),
        trip("a", catch("1.250", "Rohu"), catch(4.75, lengths=fish), nets=nets, craft="007"),
        trip("b", status="approved"),
        trip("held", catch(90), status="hasIssues"),
        count(10),
        count(0, date="2024-03-24", no_fishing="Poya"),
        PLACE | frame,
    )
    assert states() == {"odk-a": "accepted", "odk-b": "accepted", "odk-held": "flagged"}
    # Two usable trips of 6 and 0 kg, ten landings a day and twenty days.
    assert march_kg() == 600
    columns = ("trip__craft", "species__code", "length_cm", "count", "sex", "mesh_mm")
    assert sorted(Length.objects.values_list(*columns)) == [
        ("007", "TLN", 20.5, 3, "", None),
        ("007", "TLN", 22, 1, "F", 89),
    ]
    assert Net.objects.values_list("mesh_mm", "pieces", "length_m").get() == (89, 4, 50)
    assert FrameNet.objects.values_list("site", "mesh_mm", "pieces").get() == (odd.pk, 76, 40)
    assert LandingDay.objects.get(date="2024-03-24").no_fishing == "rest_day"
    assert summary["created"] == {}
    assert codes(summary["warnings"]) == {
        "submissions_rejected",
        "submissions_held",
        "flagged",
    }


def test_an_edit_updates_its_trip(send):
    first = trip("a", catch(2, lengths=[{"length_cm": 20}]), catch(4, "Rohu"))
    send(first, count(10))
    assert send(first, count(10))["import_id"] is None
    send(trip("a", catch(3), edits=1), count(10))
    assert (states(), march_kg()) == ({"odk-a": "accepted"}, 600)
    assert Length.objects.get().state == "withdrawn"
    send(trip("a", edits=2), count(10))
    assert not Catch.objects.exclude(state="withdrawn")

    moved = trip("a", catch(3), edits=3, date="2024-03-02"), count(5, date="2024-03-02")
    with pytest.raises(CommandError, match="--move-trips"):
        send(*moved)
    send(*moved, flags=["--move-trips"])
    assert (states(), march_kg()) == ({"odk-a": "accepted"}, 300)


def test_a_later_rejection_takes_effect_and_can_be_taken_back(send):
    good, bad = trip("a", catch(2)), trip("b", catch(10))
    send(good, bad, count(10))
    assert march_kg() == 1200
    summary = send(good, bad | {"status": "rejected"}, count(10))
    assert "rejected_since" in codes(summary["warnings"])
    assert march_kg() == 400
    assert "no_longer_rejected" in codes(send(good, bad, count(10))["warnings"])
    assert states()["odk-b"] == "flagged"
    send(good, bad | {"status": "approved"}, count(10))
    assert march_kg() == 1200

    send(good, bad, count(10, status="rejected"))
    assert LandingDay.objects.get().state == "rejected"
    send(good, bad, count(10, status="rejected"), count(5))
    assert march_kg() == 600
    changed_too = send(good, bad, count(7, status="rejected"))
    assert "rejected_but_stored" in codes(changed_too["warnings"])


def test_an_officers_ruling_outlasts_the_next_import(send):
    submissions = trip("a", catch(2), status="hasIssues"), trip("b", catch(2), status="approved")
    send(*submissions)
    for name, accept in (("odk-a", True), ("odk-b", False)):
        rule_on(label=record_label(Trip.objects.get(reference=name)), accept=accept, reason="Seen")
    send(*submissions)
    assert states() == {"odk-a": "accepted", "odk-b": "rejected"}


def test_what_has_gone_from_the_server_is_named(send):
    send(trip("a", catch(2)), trip("b", catch(2)), count(10))
    warnings = {w["code"]: w["message"] for w in send(trip("a", catch(2)))["warnings"]}
    assert "trip odk-b of 2024-03-01, Count of trips at Dam" in warnings["submissions_missing"]


def test_doubtful_submissions_wait_for_review(send):
    send(
        trip("a", catch(2)),
        trip("a", catch(2)),
        trip("twice", catch(2, number=1), catch(3, number=2)),
        trip("skipped", caught="Yes"),
        count(10),
        count(12),
    )
    assert [name for name, state in states().items() if state == "accepted"] == ["odk-a"]
    assert len(states()) == 4
    assert Catch.objects.values_list("weight_kg", "number").get(trip__reference="odk-twice") == (
        5,
        3,
    )
    assert LandingDay.objects.values_list("trips_landed", "state").get() == (12, "flagged")


def test_an_export_of_only_rejections_says_so(send):
    assert codes(send(trip("a", status="rejected"))["warnings"]) == {"submissions_rejected"}
    assert not states()


@pytest.mark.parametrize(
    ("layout", "without", "message"),
    [
        ("central", "form-lengths", "lacks its lengths"),
        ("central", "form", "lacks its submissions"),
        ("kobo", "catches", "lacks its catches"),
        ("kobo", None, r"sheet catches, row 2, column weight_kg: .~30. is not a number"),
    ],
)
def test_faults_name_their_place_and_store_nothing(form, tmp_path, layout, without, message):
    with pytest.raises(CommandError, match=message):
        importer(form, tmp_path, layout)(trip("a", catch("~30")), without=without)
    assert not states()


def test_another_forms_rejected_rows_stay_out(district, tmp_path):
    (path := tmp_path / "own.csv").write_text(
        "reservoir,site,date,trips_landed,KEY,ReviewState\n"
        "Tissawewa,Dam,2024-03-01,4,uuid:1,\nTissawewa,Dam,2024-03-02,5,uuid:2,rejected"
    )
    assert "submissions_rejected" in codes(run_json("import_data", path)["warnings"])
    assert LandingDay.objects.get().trips_landed == 4
