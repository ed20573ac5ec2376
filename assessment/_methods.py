"""The results of a stock's many methods, any of which may lack the data to run."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, TypedDict

from assessment import growth, lengths, population, selectivity, yields
from assessment.results import InsufficientDataError, Notice


class BootstrapJson(TypedDict):
    """The classic chain's answer for each resampling of the fish that it could fit."""

    linf_cm: list[float]
    k: list[float]
    z: list[float]
    m: list[float]
    e: list[float]


class MethodResults(TypedDict, total=False):
    """By the method's name. ``natural_mortality`` holds M per year by the name of the formula."""

    length_weight: lengths.LengthWeightFit
    maturity: lengths.Maturity
    gulland_holt: growth.GullandHolt
    rapid_selection: selectivity.GillnetCurve
    size_shares: yields.SizeShares
    holt: selectivity.HoltFit
    select: selectivity.SelectFit
    fleet_selection: selectivity.FleetCurve
    growth_lengths: lengths.LengthFrequency
    powell_wetherall: growth.PowellWetherall
    response_surface: growth.ResponseSurface
    k_scan: growth.KScan
    bootstrap: BootstrapJson
    recruitment: population.RecruitmentPattern
    cohort_analysis: population.Population
    length_vpa: population.Population
    isopleths: yields.Isopleths
    knife_edge: yields.PerRecruitCurves
    pauly_soriano: yields.PerRecruitCurves
    natural_mortality: dict[str, float]


class MethodResultsJson(TypedDict, total=False):
    length_weight: lengths.LengthWeightFitJson
    maturity: lengths.MaturityJson
    gulland_holt: growth.GullandHoltJson
    rapid_selection: selectivity.GillnetCurveJson
    size_shares: yields.SizeSharesJson
    holt: selectivity.HoltFitJson
    select: selectivity.SelectFitJson
    fleet_selection: selectivity.FleetCurveJson
    growth_lengths: lengths.LengthFrequencyJson
    powell_wetherall: growth.PowellWetherallJson
    response_surface: growth.ResponseSurfaceJson
    k_scan: growth.KScanJson
    bootstrap: BootstrapJson
    recruitment: population.RecruitmentPatternJson
    cohort_analysis: population.PopulationJson
    length_vpa: population.PopulationJson
    isopleths: yields.IsoplethsJson
    knife_edge: yields.PerRecruitCurvesJson
    pauly_soriano: yields.PerRecruitCurvesJson
    natural_mortality: dict[str, float]


@dataclass
class Methods:
    results: MethodResults = field(default_factory=MethodResults)
    skipped: dict[str, Notice] = field(default_factory=dict)

    @contextmanager
    def attempt(self, name: str) -> Iterator[MethodResults]:
        """Gives the results to add to. If the data are too few, the reason is kept instead."""
        try:
            yield self.results
        except InsufficientDataError as error:
            self.skipped[name] = error.notice


def methods_json(results: MethodResults) -> MethodResultsJson:
    stored: MethodResultsJson = {}
    if "length_weight" in results:
        stored["length_weight"] = results["length_weight"].to_json()
    if "maturity" in results:
        stored["maturity"] = results["maturity"].to_json()
    if "gulland_holt" in results:
        stored["gulland_holt"] = results["gulland_holt"].to_json()
    if "rapid_selection" in results:
        stored["rapid_selection"] = results["rapid_selection"].to_json()
    if "size_shares" in results:
        stored["size_shares"] = results["size_shares"].to_json()
    if "holt" in results:
        stored["holt"] = results["holt"].to_json()
    if "select" in results:
        stored["select"] = results["select"].to_json()
    if "fleet_selection" in results:
        stored["fleet_selection"] = results["fleet_selection"].to_json()
    if "growth_lengths" in results:
        stored["growth_lengths"] = results["growth_lengths"].to_json()
    if "powell_wetherall" in results:
        stored["powell_wetherall"] = results["powell_wetherall"].to_json()
    if "response_surface" in results:
        stored["response_surface"] = results["response_surface"].to_json()
    if "k_scan" in results:
        stored["k_scan"] = results["k_scan"].to_json()
    if "bootstrap" in results:
        stored["bootstrap"] = results["bootstrap"]
    if "recruitment" in results:
        stored["recruitment"] = results["recruitment"].to_json()
    if "cohort_analysis" in results:
        stored["cohort_analysis"] = results["cohort_analysis"].to_json()
    if "length_vpa" in results:
        stored["length_vpa"] = results["length_vpa"].to_json()
    if "isopleths" in results:
        stored["isopleths"] = results["isopleths"].to_json()
    if "knife_edge" in results:
        stored["knife_edge"] = results["knife_edge"].to_json()
    if "pauly_soriano" in results:
        stored["pauly_soriano"] = results["pauly_soriano"].to_json()
    if "natural_mortality" in results:
        stored["natural_mortality"] = results["natural_mortality"]
    # Release 0.1.0 also stored what a script had added under a name of its own.
    added: Any = {name: result for name, result in results.items() if name not in stored}
    for name, result in added.items():
        added[name] = result if isinstance(result, dict) else result.to_json()
    stored.update(added)
    return stored
