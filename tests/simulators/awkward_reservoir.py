"""Exchange tables for two simulated years of a reservoir with awkward names."""

from itertools import product

import numpy as np

BOLD, FORMULA, LONG = "<b>A & B</b>", "=1+1", "Longname" * 24
YEAR = {"from": "2024-01", "to": "2024-12"}


def awkward_tables(species=200, months=range(1, 13), sites=(FORMULA, LONG)):
    """Each site has two days a month, of three interviews, but nothing in May 2024."""
    rng = np.random.default_rng(0)
    names = [BOLD, FORMULA, LONG, *(f"Piscis {number}" for number in range(species))][:species]
    rows = {
        "reservoirs": ["reservoir,district,area_ha,min_mesh_mm", f"{BOLD},Hambantota,200,85"],
        "species": ["scientific_name", *names],
        "stocks": ["reservoir,species,maturity_cm", f"{BOLD},{BOLD},19"],
        "frame": ["reservoir,site,date,registered_craft,active_craft"],
        "frame_nets": ["reservoir,site,date,mesh_mm,pieces"],
        "water_levels": ["reservoir,date,level_m,area_ha"],
        "landing_days": ["reservoir,site,date,trips_landed"],
        "trips": ["trip_id,reservoir,site,date,gear,craft"],
        "nets": ["trip_id,mesh_mm,pieces"],
        "catches": ["trip_id,species,weight_kg"],
        "lengths": ["trip_id,species,length_cm,count"],
    }
    for site in sites:
        rows["frame"].append(f"{BOLD},{site},2024-01-02,20,12")
        rows["frame_nets"] += [f"{BOLD},{site},2024-01-02,{mm},{mm // 3}" for mm in (76, 89)]
    for month in months:
        rows["water_levels"].append(f"{BOLD},2024-{month:02}-01,{5 - month / 6},{200 - 5 * month}")
    trip = 0
    for year, month, site, day in product((2023, 2024), months, sites, (3, 17)):
        if (year, month) == (2024, 5):
            continue
        place = f"{BOLD},{site},{year}-{month:02}-{day:02}"
        rows["landing_days"].append(f"{place},{rng.integers(8, 14)}")
        for gear in ("gillnet", "cast net", rng.choice(["gillnet", ""])):
            trip += 1
            name = f"{site[:4]} {year}-{month}-{day} {trip % 3}"
            rows["trips"].append(f"{name},{place},{gear},Nimal {trip}")
            rows["nets"].append(f"{name},{rng.choice([64, 76, 89, 102])},{rng.integers(3, 9)}")
            others = {names[1 + (2 * trip + one) % (species - 1)] for one in (0, 1)} | {FORMULA}
            rows["catches"].append(f"{name},{BOLD},{rng.uniform(4, 9):.1f}")
            rows["catches"] += [f"{name},{one},{rng.uniform(1, 3):.1f}" for one in sorted(others)]
            rows["lengths"].append(f"{name},{BOLD},{rng.normal(20, 2):.0f},3")
    return {name: "\n".join(lines) for name, lines in rows.items()}
