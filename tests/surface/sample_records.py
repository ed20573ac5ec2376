"""Simulated records for the tables that the first release's database leaves empty.

Stored surfaces hold the keys that these records bring out, so add to them but take none away.
"""

import csv
import math

from tests.support import DATA

_PLACE = {"reservoir": "B"}


def write_tables(folder):
    panels = list(_panels())
    tables = {
        "level_areas": [
            _PLACE | {"level_m": level, "area_ha": 40 * level, "volume_mcm": level**2 / 5}
            for level in (2, 6, 10)
        ],
        "water_levels": [
            _PLACE | {"date": f"{year}-{month:02}-15", "level_m": 6 + month % 4}
            for year in (2023, 2024)
            for month in range(1, 13)
        ],
        "past_totals": list(_past_totals()),
        "frame_nets": [
            _PLACE | {"site": "Main", "date": "2024-06-01", "mesh_mm": mesh, "pieces": 100}
            for mesh in (76, 89)
        ],
        "experimental_nets": panels,
        "experimental_lengths": list(_panel_fish(panels)),
    }
    for name, rows in tables.items():
        _write(folder / f"{name}.csv", rows)


def write_length_table(path):
    """A year of measured fish from the same reservoir, as `assess_file` takes them."""
    with (DATA / "known-stocks" / "lengths.csv").open(encoding="utf-8") as file:
        fish = [row for row in csv.DictReader(file) if row["trip_id"].startswith("B-2024")]
    with (DATA / "known-stocks" / "trips.csv").open(encoding="utf-8") as file:
        dates = {row["trip_id"]: row["date"] for row in csv.DictReader(file)}
    rows = [
        {"date": dates[row["trip_id"]], "length_cm": row["length_cm"], "count": row["count"]}
        for row in fish
    ]
    _write(path, rows)


def _past_totals():
    """A Schaefer stock that is fished down and recovers, so that both models give a yield."""
    biomass_kg = unfished_kg = 200_000
    for year in range(2000, 2020):
        trips = 700 * min(year - 1999, 2021 - year)
        catch_kg = 5e-5 * trips * biomass_kg * (1 + 0.03 * math.sin(year))
        biomass_kg += 0.6 * biomass_kg * (1 - biomass_kg / unfished_kg) - catch_kg
        for month in range(1, 13):
            totals = {"catch_kg": round(catch_kg / 12), "trips": round(trips / 12)}
            yield _PLACE | {"month": f"{year}-{month:02}"} | totals


def _panels():
    for month in range(1, 9):
        for zone in ("inshore", "offshore"):
            for time_of_day in ("day", "night"):
                for mesh in (50, 60, 76):
                    yield _PLACE | {
                        "panel_id": f"{month}-{zone}-{time_of_day}-{mesh}",
                        "date": f"2024-{month:02}-10",
                        "zone": zone,
                        "time_of_day": time_of_day,
                        "mesh_mm": mesh,
                        "panel_length_m": 25,
                        "hours": 6,
                    }


def _panel_fish(panels):
    for number, panel in enumerate(panels):
        for species, zone in (("TLM", "inshore"), ("TLN", "offshore")):
            most = 3 + number % 5 + 4 * (panel["zone"] == zone)
            for length in range(8, 28):
                if count := round(most * math.exp(-((length - panel["mesh_mm"] / 4) ** 2) / 8)):
                    fish = {"species": species, "length_cm": length, "count": count}
                    yield {"panel_id": panel["panel_id"]} | fish


def _write(path, rows):
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
