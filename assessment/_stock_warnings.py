"""What a reader of a stock's figures has to know."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from assessment._classic import ClassicFit
from assessment._growth_search import large_fish_cm
from assessment._natural_mortality import predicted_natural_mortality
from assessment.gear_result import GearFit, PriorUse
from assessment.growth import phi_prime
from assessment.lengths import LengthFrequency
from assessment.messages import Message, joined, phrase
from assessment.results import Notice
from assessment.stock import StockInput

_MONTHS_FOR_A_YEAR, _MONTHS_FOR_A_VERDICT = 9, 6
_LONG_SERIES_YEARS = 3
_MOST_FAILED_SHARE = 0.2
_LINF_FITS = (0.85, 3.0)  # In multiples of a large fish.
_MOST_M_RATIO = 2.5
_MOST_MISFIT = 0.05
_CHI_SQUARE_AT_5_PERCENT = 3.84
_MOST_SDS_FROM_A_PRIOR = 3
_WORDS = {
    "linf_cm": "L∞",
    "k": "K",
    "m": phrase("natural mortality"),
    "f": phrase("fishing mortality"),
    "maturity_cm": phrase("the length at maturity"),
    "selection_factor": phrase("the selection factor"),
    # The fit's lesser unknowns, which are named only when they end at a bound.
    "linf_cv": phrase("linf cv"),
    "m_decline": phrase("m decline"),
    "selection_cv": phrase("selection cv"),
    "skew": phrase("skew"),
    "tangled": phrase("tangled"),
    "bend": phrase("bend"),
    "power": phrase("power"),
    "l50_cm": phrase("l50 cm"),
    "width": phrase("width"),
}


def _prior_conflict(quantity: str, use: PriorUse) -> Notice:
    if use.sds_away > 0:
        cause = phrase(
            "The lengths put %(quantity)s far above what was expected from %(source)s.",
            quantity=quantity,
            source=use.source,
        )
    else:
        cause = phrase(
            "The lengths put %(quantity)s far below what was expected from %(source)s.",
            quantity=quantity,
            source=use.source,
        )
    return Notice("prior_conflict", cause.with_remedy(phrase("Check both.")))


def about_gear_fit(stock: StockInput, fit: GearFit) -> Iterator[Notice]:
    if fit.misfit > _MOST_MISFIT:
        yield Notice(
            "poor_fit",
            phrase(
                "The model puts %(share)s of the fish in the wrong length class.",
                share=f"{fit.misfit:.0%}",
            ).with_remedy(
                phrase(
                    "Check for mixed species, wrong meshes or given values, and fish that were "
                    "picked by size."
                )
            ),
        )
    if (fit.catch_rate_conflict or 0) > _CHI_SQUARE_AT_5_PERCENT:
        yield Notice(
            "catch_rate_conflict",
            phrase("The meshes' catches per piece do not agree with the lengths.").with_remedy(
                phrase(
                    "Check whether nets of some meshes are longer, deeper, or set longer or "
                    "elsewhere than the others."
                )
            ),
        )
    if fit.at_bound:
        names = joined((_WORDS.get(name, name) for name in fit.at_bound), ", ")
        yield Notice(
            "fit_at_bound",
            phrase("The fit ended at the edge of its range for %(quantities)s.", quantities=names),
        )
    for name, use in fit.priors.items():
        if abs(use.sds_away) > _MOST_SDS_FROM_A_PRIOR and name != "f":
            yield _prior_conflict(_WORDS[name], use)
    decided = [
        name
        for name in ("linf_cm", "k", "m", "f", "selection_factor")
        if name in fit.priors and fit.priors[name].decided
    ]
    if decided:
        listed = joined(
            (
                phrase(
                    "%(quantity)s (from %(source)s)",
                    quantity=_WORDS[name],
                    source=fit.priors[name].source,
                )
                for name in decided
            ),
            "; ",
        )
        yield Notice(
            "decided_by_prior",
            phrase(
                "Prior knowledge, more than these lengths, decided %(quantities)s.",
                quantities=listed,
            ),
        )
    if not stock.maturity_cm:
        yield Notice(
            "no_maturity",
            phrase("The length at maturity is not known, so it is guessed from L∞.").with_remedy(
                phrase(
                    "Record the maturity stage of at least 100 females of all sizes, or enter a "
                    "published value."
                )
            ),
        )
    if fit.gear == "unknown":
        yield Notice(
            "gear_unknown",
            phrase(
                "The gear is not stated. Gillnets let large fish through, which looks like heavy "
                "fishing."
            ).with_remedy(phrase("Record the gear, and the mesh of gillnets.")),
        )
    elif fit.gear == "gillnet":
        yield Notice(
            "no_meshes",
            phrase(
                "No mesh sizes are recorded, so fish that escape the nets cannot be told from fish "
                "that have died."
            ).with_remedy(phrase("Record each trip's nets.")),
        )
    elif fit.fleet_is_guessed:
        yield Notice(
            "fleet_unknown",
            phrase("The fleet's mix of meshes is guessed from the measured fish.").with_remedy(
                phrase("Record each trip's nets, or count the meshes in a frame survey.")
            ),
        )
    elif fit.catch_rate_conflict is None and len(fit.diagnostics["meshes_mm"]) > 1:
        yield Notice(
            "no_catch_rates",
            phrase(
                "The catch of each mesh is not known, so wide nets that are set for other species "
                "would look like a lack of large fish."
            ).with_remedy(phrase("Record each trip's nets and catch.")),
        )


def about_given_rates(stock: StockInput, fit: GearFit) -> Iterator[Notice]:
    """A pinned value has no prior to hold it back, so a slipped decimal mark would pass."""
    linf_cm, k = fit.linf_cm.value, fit.k.value
    assert linf_cm and k
    if stock.k and (
        doubt := _unlike_published(stock, phi_prime(linf_cm, k), _MOST_SDS_FROM_A_PRIOR)
    ):
        yield Notice(
            "given_values_conflict",
            phrase("The given K makes %(finding)s.", finding=doubt).with_remedy(
                phrase("Check it.")
            ),
        )
    predicted = predicted_natural_mortality(linf_cm, k, stock.temperature_c)
    if stock.m and not 1 / _MOST_M_RATIO < stock.m / predicted < _MOST_M_RATIO:
        yield Notice(
            "given_values_conflict",
            phrase(
                "The given M of %(given)s is far from the formula's %(predicted)s.",
                given=f"{stock.m:g}",
                predicted=f"{predicted:.2g}",
            ).with_remedy(phrase("Check it.")),
        )


def _unlike_published(stock: StockInput, phi: float, most_sds: float) -> Message | None:
    prior = stock.priors.get("phi_prime")
    if prior and abs(phi - prior.value) > most_sds * prior.sd:
        return phrase(
            "the growth index φ′ %(found)s, against %(expected)s in %(source)s",
            found=f"{phi:.2f}",
            expected=f"{prior.value:.2f}",
            source=prior.source,
        )
    return None


def about_classic_fit(stock: StockInput, fit: ClassicFit) -> Iterator[Notice]:
    result = fit.result
    if not stock.k and (doubt := _unlike_published(stock, fit.growth.phi_prime, 2)):
        yield Notice(
            "phi_prime_unusual", phrase("ELEFAN's curve makes %(finding)s.", finding=doubt)
        )
    if result.f.value is None:
        yield Notice(
            "z_below_m",
            phrase(
                "In the classic chain, total mortality came out below natural mortality, so one of "
                "them is wrong."
            ),
        )
        if stock.linf_cm and stock.k and stock.m:
            yield Notice(
                "given_values_conflict",
                phrase(
                    "More old fish are caught than the given growth and natural mortality allow, "
                    "even with no fishing."
                ).with_remedy(phrase("Check those values.")),
            )
    if fit.no_cohorts:
        yield Notice(
            "no_cohorts",
            phrase(
                "No cohorts are visible to ELEFAN: the samples fit no better than with random "
                "dates. The classic chain's K and rates are therefore guesses."
            ),
        )
    else:
        for name, code in (("k", "growth_at_bound"), ("linf_cm", "linf_at_bound")):
            if name in fit.at_bound:
                yield Notice(
                    code,
                    phrase(
                        "ELEFAN's %(quantity)s was decided by the edge of its search.",
                        quantity=_WORDS[name],
                    ),
                )
        if not (stock.linf_cm or stock.k):
            yield Notice(
                "growth_from_lengths",
                phrase("ELEFAN fixes L∞ poorly, which widens the classic chain's limits."),
            )
    if fit.failed_share > _MOST_FAILED_SHARE:
        yield Notice(
            "unstable_fit",
            phrase(
                "The classic chain failed in %(share)s of resamples.",
                share=f"{fit.failed_share:.0%}",
            ).with_remedy(phrase("Measure more fish.")),
        )
    if result.lc_cm.value is None:
        yield Notice(
            "no_capture_length",
            phrase(
                "Too few small fish were measured to give the classic length at first capture or "
                "the yield per recruit."
            ).with_remedy(phrase("Measure whole catches.")),
        )
    if stock.from_gillnets:
        yield Notice(
            "gillnet_bias",
            phrase(
                "%(share)s of the fish came from gillnets or unrecorded gear. The classic catch "
                "curve reads the large fish that escape them as dead, so its mortality may be far "
                "too high.",
                share=f"{stock.gillnet_share:.0%}",
            ),
        )


def about_data(stock: StockInput, lengths: LengthFrequency) -> Iterator[Notice]:
    if (months := len({day.month for day in lengths.dates})) < _MONTHS_FOR_A_YEAR:
        if months < _MONTHS_FOR_A_VERDICT:
            yield Notice(
                "one_season",
                phrase("Fish of fewer than half the year's months are no ground for a verdict."),
            )
        yield Notice(
            "few_months",
            phrase(
                "The samples cover %(months)s of the 12 calendar months, so a season may pass for "
                "the whole year.",
                months=months,
            ).with_remedy(phrase("Measure fish every month.")),
        )
    if (years := float(np.ptp(lengths.years))) > _LONG_SERIES_YEARS:
        yield Notice(
            "long_series",
            phrase(
                "The samples span %(years)s years, so the rates are an average over them.",
                years=math.ceil(years),
            ).with_remedy(phrase("Assess the last two years to see the present state.")),
        )
    large_cm = large_fish_cm(lengths)
    if stock.linf_cm and not _LINF_FITS[0] <= stock.linf_cm / large_cm <= _LINF_FITS[1]:
        yield Notice(
            "given_linf_implausible",
            phrase(
                "The given L∞ of %(given)s cm does not fit these fish, the larger of which reach "
                "%(length)s cm.",
                given=f"{stock.linf_cm:g}",
                length=f"{large_cm:.0f}",
            ).with_remedy(phrase("Check its value and its unit.")),
        )
    if not (stock.m or stock.temperature_c):
        yield Notice(
            "no_temperature",
            phrase(
                "No water temperature is given, so natural mortality comes from the formula of "
                "Then et al. (2015) and not Pauly's."
            ),
        )
