"""The demo's reservoirs.

Areas and the main stock's growth and mortality are published values: Bandara et al. (2020) for the
Kala Oya reservoirs and Pet (1995) for Tissawewa.
Sites, fleets, gear, the minor species and all records are invented.
So is Rajanganaya's tilapia, to show an overfished stock that a wider mesh would help.
"""

from __future__ import annotations

from dataclasses import dataclass

from assessment.months import Period
from cedrs.demo.population import Life

PERIOD = Period.parse("2024-01", "2025-12")


@dataclass(frozen=True, kw_only=True)
class Stock:
    species: str
    life: Life
    fish_per_trip: float
    maturity_cm: float | None = None
    measured: bool = True
    studied: bool = False


@dataclass(frozen=True, kw_only=True)
class Water:
    """No ``meshes_mm`` means that the fleet uses beach seines.

    With ``research``, it also has a level–area table, old totals and experimental nets.
    """

    name: str
    district: str
    area_ha: float
    craft_by_site: dict[str, int]
    days_a_month: int
    meshes_mm: tuple[float, ...]
    stocks: tuple[Stock, ...]
    dry: Period | None = None
    unvisited: tuple[str, ...] = ()
    uncounted: tuple[str, ...] = ()
    research: bool = False


_SNAKEHEAD = Stock(
    species="FSS", life=Life(linf_cm=60, k=0.45, m=0.85, f=0.4), fish_per_trip=4, measured=False
)
_OLIVE_BARB = Stock(species="PUS", life=Life(linf_cm=32, k=0.7, m=1.4, f=0.6), fish_per_trip=0.5)


def _nile_tilapia(linf_cm: float, k: float, m: float, f: float, *, studied: bool = False) -> Stock:
    life = Life(linf_cm=linf_cm, k=k, m=m, f=f)
    return Stock(
        species="TLN", life=life, fish_per_trip=45, maturity_cm=round(linf_cm / 2), studied=studied
    )


WATERS = [
    Water(
        name="Rajanganaya",
        district="Anuradhapura",
        area_ha=1599,
        craft_by_site={"Dam": 70, "East shore": 45},
        days_a_month=3,
        meshes_mm=(69, 76, 84, 89),
        stocks=(_nile_tilapia(37, 0.5, 1.0, 2.9, studied=True), _SNAKEHEAD, _OLIVE_BARB),
        research=True,
    ),
    Water(
        name="Kalawewa",
        district="Anuradhapura",
        area_ha=1980,
        craft_by_site={"North shore": 55, "Sluice": 40, "Spillway": 30},
        days_a_month=2,
        meshes_mm=(76, 84, 89, 102),
        stocks=(_nile_tilapia(51.5, 0.27, 0.64, 1.42), _SNAKEHEAD),
        uncounted=("2025-06",),
    ),
    Water(
        name="Ibbankatuwa",
        district="Matale",
        area_ha=405,
        craft_by_site={"Dam": 24},
        days_a_month=2,
        meshes_mm=(),
        stocks=(_nile_tilapia(46.2, 0.24, 0.61, 0.10, studied=True), _SNAKEHEAD),
    ),
    Water(
        name="Kandalama",
        district="Matale",
        area_ha=736,
        craft_by_site={"Dam": 42},
        days_a_month=1,
        meshes_mm=(84, 89, 102),
        stocks=(_nile_tilapia(51.3, 0.28, 0.66, 0.59), _OLIVE_BARB),
        unvisited=("2025-04",),
    ),
    Water(
        name="Tissawewa",
        district="Hambantota",
        area_ha=200,
        craft_by_site={"Dam": 11},
        days_a_month=4,
        meshes_mm=(64, 70, 76),
        stocks=(
            Stock(
                species="TLM",
                life=Life(linf_cm=26, k=0.75, m=1.9, f=1.7),
                fish_per_trip=150,
                maturity_cm=16,
            ),
            _SNAKEHEAD,
        ),
        dry=Period.parse("2025-07", "2025-10"),
    ),
]
