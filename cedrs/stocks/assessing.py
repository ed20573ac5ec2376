"""Assess the stocks of one reservoir."""

from __future__ import annotations

import logging
from collections.abc import Callable
from dataclasses import replace

from django.utils import timezone

from assessment.forecast import AssessedStock
from assessment.messages import Message, phrase
from assessment.months import Period
from assessment.pipeline import assess_stock
from assessment.results import Notice
from assessment.stock import Settings, Status, StockInput, StockResult
from cedrs import __version__
from cedrs.estimates.details import reservoir_figures
from cedrs.estimates.reading import SIMULATED
from cedrs.jobs.running import Progress
from cedrs.registry.models import Reservoir, Species
from cedrs.stocks.advice import advice_and_scenarios, context_of
from cedrs.stocks.inputs import main_species, stock_input
from cedrs.stocks.models import Run
from cedrs.stocks.shapes import RunResultJson, RunStockJson

__all__ = ["assess_reservoir"]

_logger = logging.getLogger(__name__)
_STOCKS_SHARE = 0.75


def assess_reservoir(
    reservoir: Reservoir,
    period: Period,
    *,
    species: Species | None = None,
    progress: Progress = lambda share, step: None,
) -> Run:
    """Estimate the catch and assess the main stocks, or only ``species``. The run is not saved."""
    progress(0, Message("estimating_catch", "Estimating the catch"))
    settings = Settings()
    estimate = reservoir_figures(reservoir, period)
    chosen = [species] if species else main_species(reservoir, period, estimate)
    # All records are read before the slow part, so that the run describes one moment.
    inputs = [stock_input(reservoir, period, one, estimate) for one in chosen]
    context = context_of(reservoir, estimate)

    results = []
    for done, (one, (stock, notices)) in enumerate(zip(chosen, inputs, strict=True)):

        def report(share: float, done: int = done, name: str = one.scientific_name) -> None:
            step = Message("assessing_stock", "Assessing %(species)s", species=name)
            progress(_STOCKS_SHARE * (done + share) / len(chosen), step)

        result = _assess_or_explain(stock, settings, report)
        results.append(replace(result, warnings=result.warnings + notices))

    warnings = [SIMULATED] if reservoir.simulated else []
    if not chosen:
        cause = phrase(
            "No named species is a main catch or was measured in %(period)s, so no stock was "
            "assessed.",
            period=period,
        )
        remedy = phrase("Record catches by species, and measure fish.")
        warnings.append(Notice("no_stocks", cause.with_remedy(remedy)))
    assessed = list(zip(chosen, results, strict=True))
    stocks = [
        AssessedStock.from_result(
            result, scientific_name=one.scientific_name, common_name=one.common_name
        )
        for one, result in assessed
    ]
    progress(_STOCKS_SHARE, Message("trying_scenarios", "Trying other meshes and effort"))
    stored: RunResultJson = {
        "reservoir": estimate["reservoir"],
        "from": estimate["from"],
        "to": estimate["to"],
        "simulated": estimate["simulated"],
        "warnings": [warning.to_json() for warning in warnings],
        "stocks": [_with_names(result, one) for one, result in assessed],
        **advice_and_scenarios(stocks, context),
    }
    return Run(
        reservoir=reservoir,
        first_month=period.first.first_day,
        last_month=period.last.first_day,
        created_at=timezone.now(),
        software_version=__version__,
        settings=settings.to_json(),
        inputs=[stock.to_json() for stock, _ in inputs],
        estimate=estimate,
        result=stored,
        diagnostics=[result.diagnostics_json() for result in results],
    )


def _with_names(result: StockResult, species: Species) -> RunStockJson:
    return {
        **result.to_json(),
        "scientific_name": species.scientific_name,
        "common_name": species.common_name,
        "species_id": species.pk,
    }


def _assess_or_explain(
    stock: StockInput, settings: Settings, report: Callable[[float], None]
) -> StockResult:
    """A fault in one stock's arithmetic must not cost the reservoir its report."""
    try:
        return assess_stock(stock, settings, on_progress=report)
    except (ArithmeticError, ValueError):
        _logger.exception("The assessment of %s failed", stock.species)
        notice = Notice(
            "assessment_failed",
            phrase("The calculation failed for this stock. The worker's log has the details."),
        )
        return StockResult(
            species=stock.species,
            status=Status.UNCERTAIN,
            summary=notice.message,
            fish_measured=round(stock.lengths.fish),
            warnings=[notice],
        )
