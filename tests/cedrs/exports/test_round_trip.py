"""Export, import into an empty installation, and export again."""

import pytest
from django.db import transaction

from cedrs.exchange.schema import TABLES
from cedrs.exports import formats
from cedrs.registry.models import Reservoir, Site
from cedrs.surveys.models import Catch, LandingDay, Length, Trip
from cedrs.surveys.review import record_label, rule_on
from tests.support.commands import run, run_json
from tests.support.device import Device
from tests.support.district import logged_in, make_district
from tests.support.export_reading import column, tables_in
from tests.support.office_pages import rule
from tests.support.small_survey import SMALL, march_kg

AWKWARD = ["=1+1", "007", "'quoted", "'=1+1", 'a,"b";c', "-5", "පරාක්‍රම", "குளம்", "_x0041_"]
AWKWARD += ["NA", "-", "do", "Total", "??"]
MORE = {
    "reservoirs": "reservoir,district,area_ha,temperature_c,min_mesh_mm,rest_days_per_month\n"
    "Tissawewa,Hambantota,200,28.5,85,3\nNA,,1.234,,,",
    "sites": "reservoir,site,opened_on,closed_on\nNA,NA,2020-02-01,2030-01-02",
    "species": "scientific_name,common_name,max_length_cm,spr_limit\nPuntius novus,Barb,30,0.25",
    "species_names": "species,name,language\nPuntius novus,පෙතියා,si",
    "species_priors": "species,quantity,value,sd,source\nPuntius novus,linf_cm,20,0.1,A study",
    "gears": "gear,lets_large_fish_through,max_catch_kg\nlift net,no,50",
    "meshes_on_sale": "mesh_mm\n127",
    "stocks": "reservoir,species,weight_a,weight_b,lengths_at_age_cm,sex,pool_years\n"
    "Tissawewa,TLM,0.00001234,3.125,12 19.5 24.125,F,yes",
    "water_levels": "reservoir,date,level_m,area_ha\nTissawewa,2024-03-02,-1.5,150",
    "level_areas": "reservoir,level_m,area_ha,volume_mcm\nTissawewa,-2,140,1.5",
    "past_totals": "reservoir,month,catch_kg,species,trips\nNA,1999-01,5,,2\nNA,1999-01,3,TLM,",
    "catches": f"{SMALL['catches']}\nc,Puntius novus,0.30000000000000004",
    "length_samples": "reservoir,date,species,length_cm,count,class_width_cm,gear\n"
    "NA,2024-03-05,TLM,10,4,2,lift net\nNA,2024-03-05,TLM,300,1,,",
    "experimental_nets": "panel_id,reservoir,date,zone,time_of_day,mesh_mm,panel_length_m,hours\n"
    "007,Tissawewa,2024-03-04,shore,night,50,30,12",
    "experimental_lengths": "panel_id,species,length_cm,count\n007,TLM,12.5,2",
}


def fill_installation(load):
    district = make_district()
    load(**MORE)
    tablet, office = Device(district.enumerator, district.site), logged_in(district.officer)
    fish = {"species": "TLM", "length_cm": 20, "mesh_mm": 89, "sex": "F", "weight_g": 150.5}
    nets = [{"mesh_mm": 89, "pieces": 4}]
    trips = {
        "plain": tablet.trip(nets=nets, lengths=[fish, fish], crew=2, hours=7.25, repeat_trip=True),
        "nothing": tablet.trip(catches=[]),
        "flagged": tablet.trip(kg=50_000),
        "accepted": tablet.trip(kg=40, hours=300),
        "rejected": tablet.trip(kg=30),
        "returned": tablet.trip(kg=20),
        "withdrawn": tablet.trip(kg=9, date="2024-03-09"),
        "twice": tablet.trip(kg=3, craft="007"),
    }
    sent = tablet.send(
        *(tablet.trip(craft=name, fishing_area=name) for name in AWKWARD),
        *trips.values(),
        tablet.record("count", date="2024-03-01", trips_landed=10),
        tablet.record("count", date="2024-03-20", no_fishing="weather"),
        tablet.record("count", date="2024-03-24", no_fishing="rest_day"),
        tablet.record("count", date="2024-03-25", trips_landed=30),
        tablet.trip(date="2024-03-27"),
        tablet.record("frame", active_craft=9, nets=[*nets, {"mesh_mm": 3, "pieces": 1}]),
    )
    assert set(sent) == {"stored"}
    load(
        landing_days="reservoir,site,date,trips_landed\nTissawewa,Dam,2024-03-01,20",
        trips=None,
        catches=None,
        lengths=None,
    )
    stored = {name: Trip.objects.get(reference=trip["id"]) for name, trip in trips.items()}
    for name, action in [("accepted", "accept"), ("rejected", "reject"), ("returned", "return")]:
        rule(office, stored[name], action, "Checked")
    tablet.send(tablet.edited(trips["withdrawn"]) | {"withdrawn": True})
    for day in ("2024-03-25", "2024-03-27"):
        rule_on(label=record_label(LandingDay.objects.get(date=day)), accept=False, reason="Seen")
    for record in (Length.objects.last(), Catch.objects.get(trip__reference="d")):
        rule_on(label=record_label(record), accept=False, reason="Checked")
    for name in AWKWARD:
        Site.objects.get_or_create(
            reservoir=Reservoir.objects.get_or_create(name=name)[0], name=name
        )
    assert set(Trip.objects.values_list("state", flat=True)) == {
        *("accepted", "flagged", "rejected", "returned", "withdrawn")
    }


def estimates():
    return run_json("estimate", "--all", "--from", "2024-02", "--to", "2024-04")


@pytest.mark.parametrize("name", ["out.zip", "out.xlsx"])
def test_the_tables_and_estimates_come_back_the_same(load, tmp_path, monkeypatch, name):
    monkeypatch.setattr(formats, "SHEET_ROWS", 16)
    first, second = tmp_path / "first" / name, tmp_path / "second" / name
    with transaction.atomic():
        fill_installation(load)
        counts, before = run_json("export_data", first)["tables"], estimates()
        again = run_json("import_data", first)["tables"]
        transaction.set_rollback(True)
    assert all(counts[table] for table in TABLES)
    assert {table: tally["unchanged"] for table, tally in again.items()} == counts
    assert not Reservoir.objects.exists()

    run("import_data", first)
    run("export_data", second)
    assert tables_in(second) == tables_in(first)
    assert estimates() == before
    assert march_kg() > 0
    assert set(AWKWARD) <= set(Trip.objects.values_list("craft", flat=True))
    assert set(AWKWARD) <= set(Site.objects.values_list("name", flat=True))
    assert Catch.objects.filter(weight_kg=0.1 + 0.2).exists()
    assert "weather" in column(tables_in(second)["landing_days"], "no_fishing")
