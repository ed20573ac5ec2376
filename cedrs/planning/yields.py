"""A reservoir's long-term yield. Old totals and the survey's estimates are never joined."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from assessment.catch import Basis, estimate_catch
from assessment.messages import phrase
from assessment.months import Month, Period
from assessment.results import InsufficientDataError, Notice
from assessment.surplus import (
    MOST_MONTHS_FILLED,
    YearTotal,
    annual_totals,
    fit_surplus,
    longest_run,
)
from cedrs.estimates.reading import SIMULATED, catch_survey, recorded_period
from cedrs.planning.shapes import SeriesJson, SurplusProductionJson
from cedrs.registry.models import Reservoir, Species

__all__ = ["surplus_production"]

_Series = tuple[list[YearTotal], list[Notice]]
_FIRM = (Basis.SAMPLED, Basis.FRAME, Basis.CLOSED)


def surplus_production(
    reservoir: Reservoir,
    *,
    species: Species | None = None,
    first_year: int = 1900,
    last_year: int = 2199,
) -> SurplusProductionJson:
    """The result as JSON, with an entry in ``series`` for each source that has records."""
    wanted = range(first_year, last_year + 1)
    sources = {
        "past_totals": _past_totals(reservoir, species, wanted),
        "survey": _survey_totals(reservoir, species, wanted),
    }
    notices = [SIMULATED] * reservoir.simulated
    notices += _overlap(sources["past_totals"][0], sources["survey"][0])
    return {
        "reservoir": reservoir.name,
        "simulated": reservoir.simulated,
        "species": species.key if species else None,
        "warnings": [notice.to_json() for notice in notices],
        "series": [_fitted(source, *series) for source, series in sources.items() if series[0]],
    }


def _fitted(source: str, years: list[YearTotal], notices: list[Notice]) -> SeriesJson:
    run = longest_run(years)
    fits = []
    try:
        fits = [fit_surplus(run, "schaefer"), fit_surplus(run, "fox")]
    except InsufficientDataError as error:
        notices = [error.notice, *notices]
    notices += _about_years(years, run)
    if len({fit.determined for fit in fits}) > 1:
        words = phrase(
            "Only one of the two models gives a yield, so it rests on the choice of model."
        )
        notices.append(Notice("models_disagree", words))
    return {
        "source": source,
        "years": [
            {
                "year": year.year,
                "catch_kg": year.catch_kg,
                "effort": year.effort,
                "months_missing": year.months_missing,
                "cpue_kg": year.cpue_kg,
                "used": bool(fits) and year in run,
            }
            for year in years
        ],
        "fits": [fit.to_json() for fit in fits],
        "warnings": [notice.to_json() for notice in notices],
    }


def _about_years(years: list[YearTotal], run: list[YearTotal]) -> Iterator[Notice]:
    """Which years have no total, which were filled in, and which lie outside the fitted run."""
    if unknown := [year for year in years if year.catch_kg is None]:
        yield Notice(
            "years_incomplete",
            phrase(
                "Too many months are missing to give a total for %(years)s.", years=_listed(unknown)
            ),
        )
    if filled := [year for year in run if year.months_missing]:
        yield Notice(
            "years_filled",
            phrase("A few missing months are filled in for %(years)s.", years=_listed(filled)),
        )
    if cut_off := [year for year in years if year.catch_kg is not None and year not in run]:
        yield Notice(
            "years_cut_off",
            phrase(
                "The model needs an unbroken run of catches, so it leaves out %(years)s.",
                years=_listed(cut_off),
            ),
        )


def _listed(years: list[YearTotal]) -> str:
    return ", ".join(str(year.year) for year in years)


def _past_totals(reservoir: Reservoir, species: Species | None, wanted: range) -> _Series:
    rows = reservoir.past_totals.filter(month__year__gte=wanted.start, month__year__lt=wanted.stop)
    catches: dict[Month, dict[int | None, float]] = defaultdict(dict)
    effort: dict[Month, float] = {}
    for day, key, kg, trips in rows.values_list("month", "species", "catch_kg", "trips"):
        month = Month.of(day)
        catches[month][key] = kg
        # Every row gives the whole fleet's effort, so the rows of a month do not add up.
        if trips is not None:
            effort[month] = max(trips, effort.get(month, 0))
    notices = []
    if species is None:
        monthly = {month: kg.get(None, sum(kg.values())) for month, kg in catches.items()}
        if len({None in kg for kg in catches.values()}) > 1:
            words = phrase(
                "Some months have a total, and others only the sum of their listed species. Check "
                "that both cover the whole catch."
            )
            notices.append(Notice("mixed_totals", words))
    else:
        # A species is a zero only in a year whose other months list it.
        listed = {month.year for month, kg in catches.items() if species.pk in kg}
        monthly = {
            month: kg.get(species.pk, 0.0)
            for month, kg in catches.items()
            if month.year in listed and (set(kg) != {None} or not kg[None])
        }
    closed = reservoir.fishing_days.filter(fishing_days=0).values_list("month", flat=True)
    words = phrase(
        "Old totals have no known precision. Those raised from the boat register can be more than "
        "twice too high, and the yield would be too high by as much."
    )
    notices.append(Notice("unchecked_totals", words))
    return annual_totals(monthly, effort, map(Month.of, closed)), notices


def _survey_totals(reservoir: Reservoir, species: Species | None, wanted: range) -> _Series:
    if not (recorded := recorded_period(reservoir)):
        return [], []
    survey = catch_survey(reservoir, recorded)
    years, sites, codes = [], set(), set()
    for year in range(
        max(recorded.first.year, wanted.start), min(recorded.last.year + 1, wanted.stop)
    ):
        estimate = estimate_catch(survey, Period(Month(year, 1), Month(year, 12)))
        total = estimate.total
        # One small site's gap marks a month as imputed, but does not make it a missing month.
        missing = sum(
            m.basis not in _FIRM and not m.figures.trips_interviewed for m in estimate.months
        )
        catch_kg = total.catch_kg.value
        if catch_kg is None or missing > MOST_MONTHS_FILLED:
            years.append(YearTotal(year, None, None, missing))
            continue
        if species:
            catch_kg = total.species[species.key].value if species.key in total.species else 0.0
        years.append(YearTotal(year, catch_kg, total.trips.value, missing))
        codes |= {warning.code for warning in estimate.warnings}
        sites.add(frozenset(site.site for site in estimate.sites))
    notices = []
    if "sites_left_out" in codes and len(sites) > 1:
        words = phrase(
            "The survey covered different landing sites in different years, which looks like a "
            "change in catch and effort. Choose years with the same sites."
        )
        notices.append(Notice("sites_changed", words))
    if "effort_from_frame" in codes:
        words = phrase(
            "Some months' effort comes from a frame survey, which hides its ups and downs."
        )
        notices.append(Notice("effort_from_frame", words))
    return years, notices


def _overlap(past: list[YearTotal], surveyed: list[YearTotal]) -> list[Notice]:
    past_kg = {year.year: year.catch_kg for year in past if year.catch_kg}
    both = [(past_kg[y.year], y.catch_kg) for y in surveyed if y.catch_kg and y.year in past_kg]
    if not both:
        return []
    ratio = sum(old for old, _new in both) / sum(new for _old, new in both)
    words = phrase(
        "In the years that have both, the old totals are %(ratio)s times the survey's.",
        ratio=f"{ratio:.1f}",
    )
    return [Notice("sources_overlap", words)]
