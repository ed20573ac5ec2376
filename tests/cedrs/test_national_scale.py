"""What keeps a whole country quick. benchmarks/national has the timings."""

import math

from django.db import connection
from django.test.utils import CaptureQueriesContext

from cedrs.estimates import reading
from cedrs.registry.models import Species
from cedrs.surveys.models import State, Trip
from cedrs.surveys.norms import Norms
from cedrs.surveys.review import hold_back
from tests.support.commands import run_json, scope


def country(numbers):
    """Tank n lands 10 trips of n kg on each of two days, and n of its trips are implausible.

    So are the mesh counts of one of its frame surveys, and one without a survey.
    """
    tables = {
        "reservoirs": ["reservoir,district"],
        "fishing_days": ["reservoir,month,fishing_days"],
        "landing_days": ["reservoir,site,date,trips_landed"],
        "frame": ["reservoir,site,date,active_craft"],
        "frame_nets": ["reservoir,site,date,mesh_mm,pieces"],
        "trips": ["trip_id,reservoir,site,date,gear"],
        "catches": ["trip_id,species,weight_kg"],
    }
    for n in numbers:
        tables["reservoirs"].append(f"Tank {n},Hambantota")
        tables["fishing_days"].append(f"Tank {n},2024-03,20")
        tables["frame"].append(f"Tank {n},Dam,2024-03-01,10")
        tables["frame"].append(f"Tank {n},Dam,2020-03-01,10")
        tables["frame_nets"] += [f"Tank {n},Dam,{year}-03-01,3,10" for year in (2020, 2021)]
        tables["landing_days"] += [f"Tank {n},Dam,2024-03-{day},10" for day in (14, 15)]
        for trip, (day, kg) in enumerate([(14, n), (15, n)] + [(15, 90_000)] * n):
            tables["trips"].append(f"{n}/{trip},Tank {n},Dam,2024-03-{day},gillnet")
            tables["catches"].append(f"{n}/{trip},TLM,{kg}")
    return {name: "\n".join(rows) for name, rows in tables.items()}


def test_the_list_and_the_queue_ask_no_more_queries_of_more_data(load, office):
    def counts(numbers):
        load(country(numbers))
        for n in numbers:
            trip = Trip.objects.get(reference=f"{n}/0")
            hold_back(record=trip, state=State.RETURNED, reason="Unreadable")
        found = []
        for url in ("/", "/review/"):
            with CaptureQueriesContext(connection) as queries:
                page = office.get(url)
            assert f"Tank {numbers[-1]}" in page.text and "15 Mar 2024" in page.text
            found.append(len(queries))
        return found, page.context

    few, _ = counts([1])
    many, queue = counts([2, 3, 4])
    assert many == few
    assert [len(queue[name]) for name in ("flagged_rows", "loose_rows", "returned")] == [
        10 + 4,
        4,
        4,
    ]
    assert sorted(day.interviews for day in queue["days"]["page"]) == [1, 1, 1, 1, 2, 3, 4, 5]


def test_reservoirs_estimated_together_keep_their_own_records(load, monkeypatch):
    load(country([1, 2, 3]))
    monkeypatch.setattr(reading, "_RESERVOIRS_AT_ONCE", 2)
    together = run_json("estimate", "--all", "--from", "2024-03", "--to", "2024-03")
    assert len(together) == 3
    for n, estimate in enumerate(together, start=1):
        assert estimate["total"]["catch_kg"]["value"] == n * 10 * 20
        [held] = (one for one in estimate["warnings"] if one["code"] == "records_flagged")
        assert held["message"].endswith(f": {n}.")
        assert [estimate] == run_json("estimate", *scope(f"Tank {n}"))


def test_a_tablet_is_judged_by_the_newest_fish_alone(load):
    rows = ["a,TLM,40"] * 30 + ["a,TLM,10"] * 10
    load(lengths="\n".join(["trip_id,species,length_cm", *rows]))
    tilapia = Species.objects.get(code="TLM").pk
    assert Norms(9).usual_range_cm(tilapia) == (0, math.inf)
    assert Norms(10).usual_range_cm(tilapia) == (0.15 * 10, 2.5 * 10)
    assert Norms(41).usual_range_cm(tilapia) == (0.15 * 40, 2.5 * 40)
