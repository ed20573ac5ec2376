"""Run the methods for one stock and return one result."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from assessment._classic import ClassicFit, fit_classic
from assessment._growth_search import large_fish_cm
from assessment.advice import status_from_exploitation
from assessment.lengths import LengthFrequency, LengthRecords, plausible_length_range
from assessment.results import InsufficientDataError, Notice
from assessment.stock import Settings, Status, StockInput, StockResult

__all__ = ["assess_stock"]

_FEWEST_CLASSES = 6
_MONTHS_FOR_A_YEAR = 9
_LONG_SERIES_YEARS = 3
_MOST_FAILED_SHARE = 0.2
_LINF_FITS = (0.85, 3.0)  # In multiples of a large fish.


def assess_stock(
    stock: StockInput,
    settings: Settings | None = None,
    *,
    on_progress: Callable[[float], None] = lambda share: None,
) -> StockResult:
    """Assess a stock from its lengths, unattended.

    Too little data is an answer, not an error: the status is then ``insufficient_data`` and the
    summary says what to collect. ``on_progress`` is called with the share of the work done.
    """
    settings = settings or Settings()
    plausible, warnings = _without_implausible(stock)
    known: dict[str, Any] = {
        "species": stock.species,
        "fish_measured": round(plausible.fish),
        "given": tuple(name for name in ("linf_cm", "k", "m") if getattr(stock, name)),
        "immature_share": _immature_share(plausible, stock.maturity_cm),
    }
    lengths = None
    try:
        records, dropped = _full_samples(plausible, stock, settings)
        warnings += dropped
        lengths = _grouped(records)
        fit = fit_classic(stock, records, lengths, settings, on_progress)
    except InsufficientDataError as error:
        return StockResult(
            **known,
            status=Status.INSUFFICIENT_DATA,
            summary=error.notice.message,
            warnings=[error.notice, *warnings],
            lengths=lengths,
        )
    warnings = [*_about_fit(stock, fit), *_about_data(stock, lengths), *warnings]
    status, summary = status_from_exploitation(fit.result.e, warnings)
    return StockResult(
        **known,
        status=status,
        summary=summary,
        warnings=warnings,
        classic=fit.result,
        lengths=lengths,
        catch_curve=fit.catch_curve,
    )


def _without_implausible(stock: StockInput) -> tuple[LengthRecords, list[Notice]]:
    records = stock.lengths.select(stock.lengths.counts > 0)
    kept = records.lengths_cm > 0
    if not stock.screened:
        low_cm, high_cm = plausible_length_range(records.lengths_cm, records.counts)
        kept &= (records.lengths_cm >= low_cm) & (records.lengths_cm <= high_cm)
    if kept.all():
        return records, []
    out = records.select(~kept)
    examples = ", ".join(f"{length:g}" for length in np.unique(out.lengths_cm)[:8])
    message = (
        f"{out.fish:,.0f} fish far outside the range of the rest are left out ({examples} cm)."
    )
    return records.select(kept), [Notice("lengths_left_out", message)]


def _immature_share(records: LengthRecords, maturity_cm: float | None) -> float | None:
    if not (maturity_cm and records.fish):
        return None
    return records.select(records.lengths_cm < maturity_cm).fish / records.fish


def _full_samples(
    records: LengthRecords, stock: StockInput, settings: Settings
) -> tuple[LengthRecords, list[Notice]]:
    per_sample = settings.fewest_fish_per_sample
    remedy = f"Measure at least {per_sample} fish every month for a year."
    if not records.fish:
        raise InsufficientDataError("no_lengths", f"No fish were measured. {remedy}")
    samples = records.sample_numbers
    full = np.bincount(samples, records.counts) >= per_sample
    kept = records.select(full[samples])
    # With growth given, only the catch curve is fitted, and that needs no series.
    fewest_samples = 1 if stock.linf_cm and stock.k else settings.fewest_samples
    if full.sum() < fewest_samples:
        raise InsufficientDataError(
            "too_few_samples",
            f"Months with {per_sample} or more measured fish: {full.sum()}. The assessment needs "
            f"{fewest_samples}. {remedy}",
        )
    if kept.fish < settings.fewest_fish:
        raise InsufficientDataError(
            "too_few_fish",
            f"The usable months hold {kept.fish:,.0f} fish, and the assessment needs "
            f"{settings.fewest_fish}. {remedy}",
        )
    if full.all():
        return kept, []
    message = (
        f"Months with fewer than {per_sample} fish are left out: {(~full).sum()} of {len(full)}, "
        f"holding {records.fish - kept.fish:,.0f} fish."
    )
    return kept, [Notice("small_samples", message)]


def _grouped(records: LengthRecords) -> LengthFrequency:
    lengths = records.by_month(records.suitable_class_width_cm())
    if (classes := np.count_nonzero(lengths.fish_per_class)) < _FEWEST_CLASSES:
        raise InsufficientDataError(
            "too_few_classes",
            f"Length classes with fish: {classes}. The assessment needs {_FEWEST_CLASSES}. "
            "Measure fish of all sizes, to the half centimetre.",
        )
    return lengths


def _about_fit(stock: StockInput, fit: ClassicFit) -> Iterator[Notice]:
    result = fit.result
    if result.f.value is None:
        yield Notice(
            "z_below_m",
            "Total mortality came out below natural mortality, so one of them is wrong. Fishing "
            "mortality has limits but no estimate.",
        )
    if "k" in fit.at_bound and not fit.no_cohorts:
        yield Notice(
            "growth_at_bound",
            "The search for K ended at its edge, so the edge decided it and not the data. Enter "
            "growth from a study of this stock if there is one.",
        )
    if "linf_cm" in fit.at_bound and not fit.no_cohorts:
        yield Notice(
            "linf_at_bound",
            "L∞ ended at the edge of the range that the largest fish suggest, so that range "
            "decided it and not the growth fit.",
        )
    if fit.failed_share > _MOST_FAILED_SHARE:
        yield Notice(
            "unstable_fit",
            f"The fit failed in {fit.failed_share:.0%} of the resamples. Measure more fish.",
        )
    if fit.no_cohorts:
        yield Notice(
            "no_cohorts",
            "No cohorts can be followed from month to month: the samples fit no better than with "
            "random dates. K and every rate are therefore guesses, and only their limits mean "
            "anything. Enter growth from a study of aged or tagged fish.",
        )
    elif not (stock.linf_cm or stock.k):
        yield Notice(
            "growth_from_lengths",
            "Lengths alone fix L∞ poorly, which widens all limits. Growth and natural mortality "
            "from a study of this stock would narrow them.",
        )
    if result.lc_cm.value is None:
        yield Notice(
            "no_capture_length",
            "Too few small fish were measured to give the length at first capture or the yield "
            "per recruit. Measure whole catches.",
        )
    if stock.gillnet_share is None:
        yield Notice(
            "gear_unknown",
            "The gear is not stated. If it was gillnets, which let large fish through, mortality "
            "and the exploitation rate may be far too high.",
        )
    elif stock.from_gillnets:
        yield Notice(
            "gillnet_bias",
            f"{stock.gillnet_share:.0%} of the fish came from gillnets or unrecorded gear. The "
            "catch curve reads the large fish that escape such nets as dead, so mortality and the "
            "exploitation rate may be far too high, and their lower limits allow for no fishing.",
        )


def _about_data(stock: StockInput, lengths: LengthFrequency) -> Iterator[Notice]:
    if (months := len({day.month for day in lengths.dates})) < _MONTHS_FOR_A_YEAR:
        yield Notice(
            "few_months",
            f"The samples cover {months} of the 12 calendar months, so a season may pass for the "
            "whole year. Measure fish every month.",
        )
    if (years := float(np.ptp(lengths.years))) > _LONG_SERIES_YEARS:
        yield Notice(
            "long_series",
            f"The samples span {math.ceil(years)} years, so the rates are an average over them. "
            "Assess the last two years to see the present state.",
        )
    large_cm = large_fish_cm(lengths)
    if stock.linf_cm and not _LINF_FITS[0] <= stock.linf_cm / large_cm <= _LINF_FITS[1]:
        yield Notice(
            "given_linf_implausible",
            f"The given L∞ of {stock.linf_cm:g} cm does not fit these fish, the larger of which "
            f"reach {large_cm:.0f} cm. Check its value and its unit.",
        )
    if not (stock.m or stock.temperature_c):
        yield Notice(
            "no_temperature",
            "No water temperature is given, so natural mortality comes from the formula of Then "
            "et al. (2015) and not Pauly's.",
        )
