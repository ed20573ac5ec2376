"""A simulated experimental gillnet survey with known preferences. It shares no product code.

Fish are drawn one at a time: each meets a panel, and stays with the chance that its mesh gives.
"""

from dataclasses import dataclass, field
from datetime import date, timedelta

import numpy as np

FACTOR, CV = 0.273, 0.08
ZONES = ("Deep", "Open", "Shallow", "Weeds")
# Mesh (mm), panel length (m) and hours, as in Pet (1995, Table 4.1).
GANG = ((20, 10, 2), (25, 10, 2), (33, 15, 2), (37, 15, 2), (50, 15, 12), (60, 15, 12))
SMALL_BELOW_CM = 10


@dataclass(frozen=True)
class Netting:
    """``small`` and ``large`` are relative densities by zone. Scatter is the SD of a logarithm."""

    rounds: int = 11
    small: tuple = (1, 1, 1, 1)
    large: tuple = (1, 1, 1, 1)
    meetings_per_m_h: float = 1.0
    scatter: float = 0.6
    season: float = 0.5
    night: float | None = None
    hours_by_zone: tuple = (1, 1, 1, 1)
    missed: float = 0.0
    tangled: float = 0.0
    lacking: dict = field(default_factory=dict)
    species: tuple = ("TLM",)


def simulate_panels(netting, seed):
    """Tuples of date, zone, time of day, mesh, panel length, hours and (species, cm, count)."""
    rng = np.random.default_rng(seed)
    times = {"day": 1.0} | ({} if netting.night is None else {"night": netting.night})
    panels = []
    for month in range(netting.rounds):
        seasons = rng.lognormal(0, netting.season, len(netting.species))
        for zone, name in enumerate(ZONES[: len(netting.small)]):
            day = date(2023, 1, 3) + timedelta(30 * month + zone)
            for time_of_day, activity in times.items():
                if rng.random() < netting.missed:
                    continue
                patches = rng.lognormal(0, netting.scatter, (len(seasons), 2))
                densities = patches * (netting.small[zone], netting.large[zone])
                for mesh_mm, length_m, hours in GANG:
                    if mesh_mm in netting.lacking.get(name, ()):
                        continue
                    hours *= netting.hours_by_zone[zone]
                    meetings = netting.meetings_per_m_h * length_m * hours * activity
                    fish = [
                        (species, cm, count)
                        for species, season, density in zip(
                            netting.species, seasons, densities, strict=True
                        )
                        for cm, count in _catch(rng, netting, mesh_mm, meetings * season * density)
                    ]
                    panels.append((day, name, time_of_day, mesh_mm, length_m, hours, fish))
    return panels


def _catch(rng, netting, mesh_mm, meetings):
    small, large = rng.poisson(meetings * rng.lognormal(0, netting.scatter / 2) * (2, 0.3))
    cm = np.append(rng.uniform(4.5, SMALL_BELOW_CM, small), rng.uniform(SMALL_BELOW_CM, 19, large))
    held = np.exp(-0.5 * ((cm / (FACTOR * mesh_mm) - 1) / CV) ** 2)
    held = np.maximum(held, netting.tangled * (cm > FACTOR * mesh_mm))
    lengths, counts = np.unique(
        np.floor(2 * cm[rng.random(len(cm)) < held]) / 2, return_counts=True
    )
    return zip(lengths.tolist(), counts.tolist(), strict=True)
