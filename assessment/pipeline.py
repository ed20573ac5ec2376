"""Run the methods for one stock and return one result."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from assessment._biology import with_own_measurements
from assessment._classic import fit_classic
from assessment._fleet import classic_selection, of_main_gear
from assessment._methods import Methods
from assessment._samples import Samples
from assessment._stock_structure import describe_structure
from assessment._stock_warnings import (
    about_classic_fit,
    about_data,
    about_gear_fit,
    about_given_rates,
)
from assessment.gear_aware import fit_gear_aware
from assessment.lengths import LengthFrequency, LengthRecords, plausible_length_range
from assessment.messages import Message, as_message, joined, phrase
from assessment.results import InsufficientDataError, Notice
from assessment.status import FAILED_FIT_CODES, compare_methods, status_from_spr
from assessment.stock import GIVEN_NAMES, Settings, Status, StockInput, StockResult
from assessment.yields import size_shares

__all__ = ["assess_stock"]

_FEWEST_CLASSES = 6
_FIT_SHARE = 0.7


def assess_stock(
    stock: StockInput,
    settings: Settings | None = None,
    *,
    on_progress: Callable[[float], None] = lambda share: None,
) -> StockResult:
    """Assess a stock from its lengths, unattended.

    Too little data is an answer, not an error: the status is then ``insufficient_data`` and the
    summary says what to collect.

    Args:
        stock: The measured fish, the trips, and what is known of the species.
        settings: The seed, the number of resamples and the assumed errors. Without it, the defaults
            are used.
        on_progress: Called with the share of the work that is done, from 0 to 1.

    Returns:
        The status and its reason, the gear-aware fit, the classic chain's result, the results of
        the other methods, and the warnings.
    """
    settings, methods = settings or Settings(), Methods()
    given = tuple(name for name in GIVEN_NAMES if getattr(stock, name))
    plausible, warnings = _without_implausible(stock)
    stock = with_own_measurements(replace(stock, lengths=plausible), methods)
    if stock.choices.sex:
        stock = _of_one_sex(stock)
        female = stock.choices.sex == "F"
        code, sex = ("one_sex", phrase("female")) if female else ("males_only", phrase("male"))
        warnings.append(
            Notice(code, phrase("Only the fish recorded as %(sex)s are used.", sex=sex))
        )
    known: dict[str, Any] = {
        "species": stock.species,
        "fish_measured": round(stock.lengths.fish),
        "given": given,
        "immature_share": _immature_share(stock.lengths, stock.maturity_cm),
        "choices": stock.choices,
        "methods": methods.results,
        "skipped": methods.skipped,
    }
    try:
        full, dropped = _full_samples(stock.lengths, stock, settings)
        lengths = _grouped(full)
    except InsufficientDataError as error:
        return StockResult(
            **known,
            status=Status.INSUFFICIENT_DATA,
            summary=Message.from_json(error.notice.to_json()),
            warnings=[error.notice, *warnings],
        )

    main, about_gear = of_main_gear(stock)
    fit = fit_gear_aware(main, settings, on_progress=lambda share: on_progress(_FIT_SHARE * share))
    warnings = [
        *about_gear_fit(main, fit),
        *about_given_rates(main, fit),
        *about_gear,
        *about_data(stock, lengths),
        *dropped,
        *warnings,
    ]
    assert fit.linf_cm.value and fit.m.value and fit.k.value
    life = {"linf_cm": fit.linf_cm.value, "m_over_k": fit.m.value / fit.k.value}
    with methods.attempt("size_shares") as results:
        results["size_shares"] = size_shares(lengths, maturity_cm=stock.maturity_cm, **life)

    selection = classic_selection(main, lengths.class_width_cm, methods)
    samples = Samples.of(stock, lengths.class_width_cm, selection, settings)
    try:
        classic = fit_classic(
            stock,
            samples,
            settings,
            methods,
            lambda s: on_progress(_FIT_SHARE + (1 - _FIT_SHARE) * s),
        )
    except InsufficientDataError as error:
        warnings.append(_classic_failure(error.notice))
    else:
        describe_structure(stock, samples, classic, methods)
        warnings += about_classic_fit(stock, classic)
        known |= {"classic": classic.result, "catch_curve": classic.catch_curve}
        # A fit that failed is no ground for dismissing what the classic chain finds.
        if FAILED_FIT_CODES.isdisjoint(warning.code for warning in warnings):
            known["comparison"] = compare_methods(fit, classic.result, stock.choices)
    status, summary = status_from_spr(fit.spr, warnings, stock.choices)
    return StockResult(
        **known, status=status, summary=summary, warnings=warnings, lengths=lengths, gear_fit=fit
    )


def _classic_failure(notice: Notice) -> Notice:
    reason = as_message(notice.message)
    message = joined([phrase("The classic chain could not run."), reason.cause])
    return Notice(notice.code, message.with_remedy(reason.remedy) if reason.remedy else message)


def _of_one_sex(stock: StockInput) -> StockInput:
    """Catches are not weighed by sex, so they no longer fit the lengths."""
    return replace(
        stock,
        lengths=stock.lengths.of_sex(female=stock.choices.sex == "F"),
        trips=[replace(trip, catch_kg=None) for trip in stock.trips],
        catch_kg={},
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
    message = phrase(
        "%(fish)s fish far outside the range of the rest are left out (%(lengths)s cm).",
        fish=f"{out.fish:,.0f}",
        lengths=examples,
    )
    return records.select(kept), [Notice("lengths_left_out", message)]


def _immature_share(records: LengthRecords, maturity_cm: float | None) -> float | None:
    if not (maturity_cm and records.fish):
        return None
    return records.select(records.central_lengths_cm < maturity_cm).fish / records.fish


def _full_samples(
    records: LengthRecords, stock: StockInput, settings: Settings
) -> tuple[LengthRecords, list[Notice]]:
    per_sample = settings.fewest_fish_per_sample
    remedy = phrase("Measure at least %(fewest)s fish every month for a year.", fewest=per_sample)
    if not records.fish and stock.choices.sex:
        raise InsufficientDataError(
            "no_lengths",
            phrase("No fish of the chosen sex are recorded."),
            remedy=phrase("Record the sex, or assess both."),
        )
    if not records.fish:
        raise InsufficientDataError("no_lengths", phrase("No fish were measured."), remedy=remedy)
    samples = records.sample_numbers
    full = np.bincount(samples, records.counts) >= per_sample
    kept = records.select(full[samples])
    # With growth given, only the catch curve is fitted, and that needs no series.
    fewest_samples = 1 if stock.linf_cm and stock.k else settings.fewest_samples
    if full.sum() < fewest_samples:
        raise InsufficientDataError(
            "too_few_samples",
            phrase(
                "Months with %(fewest_fish)s or more measured fish: %(months)s. The assessment "
                "needs %(fewest_months)s.",
                fewest_fish=per_sample,
                months=full.sum(),
                fewest_months=fewest_samples,
            ),
            remedy=remedy,
        )
    if kept.fish < settings.fewest_fish:
        raise InsufficientDataError(
            "too_few_fish",
            phrase(
                "The usable months hold %(fish)s fish, and the assessment needs %(fewest)s.",
                fish=f"{kept.fish:,.0f}",
                fewest=settings.fewest_fish,
            ),
            remedy=remedy,
        )
    if full.all():
        return kept, []
    message = phrase(
        "Months with fewer than %(fewest)s fish are left out of ELEFAN: %(left_out)s of "
        "%(months)s, holding %(fish)s fish.",
        fewest=per_sample,
        left_out=(~full).sum(),
        months=len(full),
        fish=f"{records.fish - kept.fish:,.0f}",
    )
    return kept, [Notice("small_samples", message)]


def _grouped(records: LengthRecords) -> LengthFrequency:
    lengths = records.by_month(records.suitable_class_width_cm())
    if (classes := np.count_nonzero(lengths.fish_per_class)) < _FEWEST_CLASSES:
        raise InsufficientDataError(
            "too_few_classes",
            phrase(
                "Length classes with fish: %(classes)s. The assessment needs %(fewest)s.",
                classes=classes,
                fewest=_FEWEST_CLASSES,
            ),
            remedy=phrase("Measure fish of all sizes, to the half centimetre."),
        )
    return lengths
