"""The results of a stock's many methods, any of which may lack the data to run."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, TypedDict, cast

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
    by_name: Mapping[str, Any] = results
    stored = {name: r if isinstance(r, dict) else r.to_json() for name, r in by_name.items()}
    return cast(MethodResultsJson, stored)
