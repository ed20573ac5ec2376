"""A scientist's data frames give the stock that an import of the same tables gives."""

import io

import pandas as pd

from assessment.months import Period
from assessment.stock import StockInput
from cedrs.estimates.reading import estimate_reservoir
from cedrs.registry.models import Gear, Reservoir, Species
from cedrs.stocks.inputs import stock_input


def csv(header, rows):
    return "\n".join([header, *rows])


def test_gears_stages_and_rulings_mean_the_same_in_a_frame_as_in_the_database(load):
    gears = [*Gear.objects.values_list("name", flat=True), ""]
    rulings = ("accepted", "flagged", "rejected", "returned")
    # Each kind of row gets each ruling on a trip of its own.
    cases = [{"gear": gear} for gear in gears]
    cases += [{"trip": ruling} for ruling in rulings]
    cases += [{row: ruling} for row in ("net", "catch", "other", "fish") for ruling in rulings[1:3]]
    plain = {"gear": "gillnet"} | dict.fromkeys(
        ("trip", "net", "catch", "other", "fish"), "accepted"
    )
    trips = {f"t{n:02}": plain | case for n, case in enumerate(cases)}
    stages = ("3", "4", "III", "iv", "mature", "immature", "")
    tables = {
        "landing_days": "reservoir,site,date,trips_landed\nTissawewa,Dam,2024-03-01,30",
        "trips": csv(
            "trip_id,reservoir,site,date,gear,review",
            (f"{t},Tissawewa,Dam,2024-03-01,{c['gear']},{c['trip']}" for t, c in trips.items()),
        ),
        "nets": csv(
            "trip_id,mesh_mm,pieces,review",
            (f"{t},76,4,accepted\n{t},89,2,{c['net']}" for t, c in trips.items()),
        ),
        "catches": csv(
            "trip_id,species,weight_kg,review",
            (f"{t},TLM,5,{c['catch']}\n{t},TLN,2,{c['other']}" for t, c in trips.items()),
        ),
        "lengths": csv(
            "trip_id,species,length_cm,sex,maturity_stage,review",
            (f"{t},TLM,18,F,{stages[n % 7]},{c['fish']}" for n, (t, c) in enumerate(trips.items())),
        ),
    }
    load(**tables)
    reservoir, march = Reservoir.objects.get(), Period.parse("2024-03", "2024-03")
    estimate = estimate_reservoir(reservoir, march)
    stored, _ = stock_input(reservoir, march, Species.objects.get(code="TLM"), estimate)

    del tables["landing_days"]
    frames = {name: pd.read_csv(io.StringIO(text)) for name, text in tables.items()}
    framed = StockInput.from_frame(**frames, species="TLM")
    assert len(framed.trips) == len(trips) - 2
    assert framed.trips == stored.trips
    assert framed.lengths.to_json() == stored.lengths.to_json()
    assert framed.gillnet_share == stored.gillnet_share
