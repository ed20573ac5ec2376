"""The fit's unknowns. Each is a standard normal number, which its prior turns into a value."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from assessment._arrays import Floats
from assessment._at_length import MeshCurve, RetainingCurve
from assessment._natural_mortality import predicted_natural_mortality
from assessment.gear_aware._data import Gear, GearData
from assessment.messages import phrase
from assessment.priors import Prior
from assessment.stock import StockInput

_ASSUMED = phrase("a wide assumption")
_MATURITY_OVER_LINF = Prior(0.57, 0.1, _ASSUMED)
_USUAL_K, _PHI_PRIME_SD = 0.7, 0.45
_LARGE_FISH = 0.995
_OLDEST_COHORT_YEARS, _COHORT_STEP_YEARS = 3, 0.5
# Narrower than the formula's error: what lengths say of M rests on the least sure part of the
# selection curve. Settings.spr_logit_sd gives the lost width back to the limits of SPR.
_M_LOG_SD = 0.2
_YEAR_CLASS_SD = 0.3
_USUAL_M_EXPONENT, _USUAL_BEND = 0.2, 0.6
_SET_POWER_SD, _FREE_POWER_SD = 0.04, 2.0
# A factor that is a few percent off can turn the verdict, and twine alone moves it by ten.
_GIVEN_SD = {"selection_factor": 0.07, "selection_cv": 0.25}
_SEASON_SD = (1.5, 1.5, 0.8, 0.8)
# Median and SD of the logarithm, for what no species data speak of.
_WEAK = {
    "f_over_m": (1.0, 1.2),
    "linf_cv": (0.09, 0.25),
    "tangled": (0.005, 1.5),
    "m_decline": (1.0, 0.2),
    "bend": (1.0, 0.5),
    "power": (1.0, 0.1),
    "width": (0.25, 0.6),
}
_CV = {Gear.MESHES: (0.11, 0.3), Gear.GILLNET: (0.14, 0.35), Gear.UNKNOWN: (0.18, 0.5)}
_SKEW = {Gear.MESHES: (1.1, 0.25), Gear.GILLNET: (1.7, 0.4), Gear.UNKNOWN: (3.0, 0.9)}


@dataclass(frozen=True, eq=False, kw_only=True, slots=True)
class Stock:
    """One possible stock and fishery.

    ``f`` is at the length that the fleet takes best, and ``m`` at the length at maturity. M falls
    with length to the power ``m_exponent``, unless it was given.
    """

    linf_cm: float
    k: float
    m: float
    m_exponent: float
    f: float
    linf_cv: float
    maturity_cm: float
    curve: MeshCurve | RetainingCurve
    season: Floats
    year_classes: Floats
    set_powers: Floats


class Parameters:
    """``priors`` holds the scalar unknowns, in the order in which a vector starts."""

    def __init__(self, stock: StockInput, data: GearData, *, free_power: bool = False) -> None:
        self._stock, self._gear = stock, data.gear
        self.cohort_years = np.arange(
            data.years.min() - _OLDEST_COHORT_YEARS,
            data.years.max() + _COHORT_STEP_YEARS,
            _COHORT_STEP_YEARS,
        )
        self.priors = _life_priors(stock, data) | _gear_priors(stock, data)
        # Without catches by mesh, nothing shows that all the counted nets fish for this species.
        if data.gear is Gear.MESHES and (free_power or not data.pieces.any()):
            self.priors["power"] = Prior(1.0, _FREE_POWER_SD, _ASSUMED)
        self._medians = np.array([prior.value for prior in self.priors.values()])
        self._sds = np.array([prior.sd for prior in self.priors.values()])
        sets = len(data.sets) if data.pieces.any() else 0
        self._ends = np.cumsum([len(self.priors), len(_SEASON_SD), len(self.cohort_years), sets])
        self.size = int(self._ends[-1])
        self.season = slice(*self._ends[:2])

    def position(self, name: str) -> int:
        return list(self.priors).index(name)

    def stock_at(self, vector: Floats) -> Stock:
        stock, (scalars, season, cohorts, _) = self._stock, self._ends
        drawn = (self._medians * np.exp(self._sds * vector[:scalars])).tolist()
        values = dict(zip(self.priors, drawn, strict=True))
        linf_cm = stock.linf_cm or values["linf_cm"]
        k = stock.k or values["growth_index"] / linf_cm**2
        m = stock.m or values["m_over_predicted"] * predicted_natural_mortality(
            linf_cm, k, stock.temperature_c
        )
        return Stock(
            linf_cm=linf_cm,
            k=k,
            m=m,
            m_exponent=0.0 if stock.m else _USUAL_M_EXPONENT + math.log(values["m_decline"]),
            f=m * values["f_over_m"],
            linf_cv=values["linf_cv"],
            maturity_cm=stock.maturity_cm or values["maturity_over_linf"] * linf_cm,
            curve=self._curve(values),
            season=vector[scalars:season] * _SEASON_SD,
            year_classes=vector[season:cohorts] * _YEAR_CLASS_SD,
            set_powers=vector[cohorts:] * _SET_POWER_SD,
        )

    def _curve(self, values: dict[str, float]) -> MeshCurve | RetainingCurve:
        if self._gear is Gear.RETAINING:
            return RetainingCurve(values["l50_cm"], values["width"])
        return MeshCurve(
            factor=values["selection_factor"],
            cv=values["selection_cv"],
            skew=values["skew"],
            bend=_USUAL_BEND + math.log(values["bend"]),
            tangled=values["tangled"],
            power=math.log(values.get("power", 1.0)),
        )


def _weak(*names: str) -> dict[str, Prior]:
    return {name: Prior(*_WEAK[name], _ASSUMED) for name in names}


def _life_priors(stock: StockInput, data: GearData) -> dict[str, Prior]:
    known, priors = stock.priors, _weak("f_over_m", "linf_cv")
    maturity = known.get("maturity_over_linf", _MATURITY_OVER_LINF)
    if not stock.maturity_cm:
        priors["maturity_over_linf"] = maturity
    if not stock.linf_cm:
        large = Prior(
            1.25 * data.length_quantile_cm(_LARGE_FISH), 0.25, phrase("the largest measured fish")
        )
        priors["linf_cm"] = known.get("linf_cm", large)
        if stock.maturity_cm:
            source = phrase(
                "the length at maturity, and its share of L∞ (%(source)s)", source=maturity.source
            )
            by_maturity = Prior(stock.maturity_cm / maturity.value, maturity.sd, source)
            # Of two sources, the surer one is used. Where they tie, this stock's own maturity wins.
            priors["linf_cm"] = min(by_maturity, priors["linf_cm"], key=lambda prior: prior.sd)
    if not stock.k:
        # Without species data, φ′ is set for a usual K, whatever the size of the animal.
        linf_cm = stock.linf_cm or priors["linf_cm"].value
        generic = Prior(max(math.log10(_USUAL_K * linf_cm**2), 0.01), _PHI_PRIME_SD, _ASSUMED)
        phi = known.get("phi_prime", generic)
        priors["growth_index"] = Prior(10**phi.value, phi.sd * math.log(10), phi.source)
    if not stock.m:
        formula = (
            phrase("Pauly's formula")
            if stock.temperature_c
            else phrase("the formula of Then et al.")
        )
        around = Prior(1.0, _M_LOG_SD, formula)
        priors["m_over_predicted"] = known.get("m_over_predicted", around)
        priors |= _weak("m_decline")
    return priors


def _gear_priors(stock: StockInput, data: GearData) -> dict[str, Prior]:
    if data.gear is Gear.RETAINING:
        return {"l50_cm": Prior(data.length_quantile_cm(0.25), 0.4, _ASSUMED), **_weak("width")}
    typical_mm = float(data.fish.sum(axis=(0, 2)) @ data.sets @ data.meshes_mm / data.fish.sum())
    priors = {
        "selection_factor": Prior(data.length_quantile_cm(0.5) / typical_mm, 0.25, _ASSUMED),
        "selection_cv": Prior(*_CV[data.gear], _ASSUMED),
        "skew": Prior(*_SKEW[data.gear], _ASSUMED),
        **_weak("tangled", "bend"),
    }
    if data.gear is Gear.MESHES:
        priors |= _weak("power")
        priors["selection_factor"] = stock.priors.get(
            "selection_factor", priors["selection_factor"]
        )
        for name, sd in _GIVEN_SD.items():
            if given := getattr(stock, name):
                priors[name] = Prior(given, sd, phrase("the value given for this stock"))
    return priors
