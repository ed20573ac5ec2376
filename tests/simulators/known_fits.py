"""Stored results as a fit would give them for a stock of the independent simulator.

They scatter a little around the truth, so that the advice is tested apart from the fit.
"""

from dataclasses import asdict

import numpy as np

from assessment.forecast import Fishery
from assessment.results import Quantity
from assessment.status import status_from_spr
from tests.simulators.fishery import Stock, after_change

MESH_SHARES = {64: 0.4, 69: 0.4, 76: 0.2}
DRAWS = 40


class KnownStock:
    def __init__(self, species, *, linf_cm, k, m, maturity_cm, f, gear="gillnet", **result):
        stock = Stock(linf_cm=linf_cm, k=k, m=m, l50_cm=maturity_cm, target_spr=0, linf_cv=0.08)
        self.traits = asdict(stock) | {"gear": gear, "mesh_shares": MESH_SHARES}
        self.f, self.spr = f, after_change(self.traits, f)[0]
        scatter = np.exp(np.linspace(-0.15, 0.15, DRAWS))
        spr = Quantity(self.spr, 0.01, self.spr / 1.15, self.spr * 1.15)
        self.result = {
            "species": species,
            "status": status_from_spr(spr)[0].value,
            "warnings": [],
            "spr": spr.to_json(),
            "spr_limit": 0.2,
            "spr_target": 0.4,
            "classic": {},
            "gear_fit": {
                "gear": "meshes" if gear == "gillnet" else "retaining",
                "fleet_is_guessed": False,
                "selection_factor": {"value": 0.25 if gear == "gillnet" else None},
            },
        } | result
        curve = {"factor": 0.25, "cv": 0.1, "skew": 1, "bend": 1, "tangled": 0, "power": 0}
        curve = curve if gear == "gillnet" else {"l50_cm": 18, "width": 0.2}
        values = {"linf_cm": linf_cm, "k": k, "m": m, "f": f, "maturity_cm": maturity_cm}
        values |= {"linf_cv": 0.08, "m_exponent": 0} | {f"curve_{n}": v for n, v in curve.items()}
        self.diagnostics = {
            "gear_fit": {
                "draws": {name: [value] * DRAWS for name, value in values.items()}
                | {"spr": (self.spr * scatter).tolist()},
                "meshes_mm": list(MESH_SHARES),
                "fleet_shares": list(MESH_SHARES.values()),
                "recruits_by_month": [1 / 12] * 12,
                "weight_b": 3,
            }
        }

    def truth(self, min_mesh_mm=None, effort=1):
        """SPR, and the catch over today's."""
        return after_change(self.traits, self.f, min_mesh_mm, effort)


def fishery_of(*stocks, shares=None):
    return Fishery([s.result for s in stocks], [s.diagnostics for s in stocks], shares)


def small_tilapia(f, **options):
    return KnownStock("TLM", linf_cm=30, k=0.65, m=1.1, maturity_cm=16.5, f=f, **options)


def late_spawner(f, **options):
    """It matures above the lengths that any mesh on sale takes."""
    return KnownStock("CTT", linf_cm=55, k=0.3, m=0.5, maturity_cm=33, f=f, **options)
