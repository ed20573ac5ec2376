"""The report's section on the records behind it, and on the estimate's warnings."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from cedrs.common.display import Table
from cedrs.estimates.detail_tables import detail_tables
from cedrs.estimates.tables import notes
from cedrs.reports.document import Document
from cedrs.reports.sections.catch import MOST_SPECIES
from cedrs.stocks.tables import extra_warnings

if TYPE_CHECKING:
    from assessment.stock import StockJson
    from cedrs.estimates.shapes import ReservoirFiguresJson


_BASES = {
    "sampled": "Months sampled and counted",
    "frame": "Months with effort from a frame survey",
    "imputed": "Months imputed, in whole or in part",
    "no_effort": "Months with no count of trips",
    "no_data": "Months with too few records or none",
    "closed": "Months closed or dry",
}


def data_quality(
    document: Document, estimate: ReservoirFiguresJson, stocks: Sequence[StockJson]
) -> None:
    total, lengths = estimate["total"], detail_tables(estimate).get("lengths")
    document.section("Data quality")
    warnings = notes(estimate) or ["The catch estimate carries no warning."]
    if any(map(extra_warnings, stocks)):
        warnings.append("The warnings about each stock stand with its findings, in section 3.")
    document.bullets(warnings)
    if total["days_sampled"]:
        months = Counter(month["basis"] for month in estimate["months"])
        counts = {
            "Landing sites covered": len(estimate["sites"]),
            "Days sampled": total["days_sampled"],
            "Trips interviewed": total["trips_interviewed"],
            **{words: months[basis] for basis, words in _BASES.items()},
            "Fish measured apart from any trip": estimate.get("fish_without_trips"),
        }
        rows = [[words, f"{count:,}"] for words, count in counts.items() if count]
        document.table(Table("The records behind this report", ["Records", "Number"], rows))
    if lengths and (more := len(lengths.rows[MOST_SPECIES:])):
        note = f"{lengths.note} Species with fewer fish, not listed: {more:,}."
        lengths = replace(lengths, rows=lengths.rows[:MOST_SPECIES], note=note)
    document.table(lengths)
