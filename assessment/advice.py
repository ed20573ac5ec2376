"""Mesh advice for assessed stocks, in one call.

The statuses were released here in 0.1.0, and their code is in ``assessment.status``. Import them
from there, because this module loads the forecast.
"""

from __future__ import annotations

from collections.abc import Sequence

from assessment.forecast import AdviceJson, Fishery, advise
from assessment.status import (
    FAILED_FIT_CODES,
    compare_methods,
    status_from_exploitation,
    status_from_spr,
)
from assessment.stock import StockResult

__all__ = [
    "FAILED_FIT_CODES",
    "compare_methods",
    "management_advice",
    "status_from_exploitation",
    "status_from_spr",
]


def management_advice(stocks: Sequence[StockResult]) -> AdviceJson:
    """``assessment.forecast.advise`` for ``stocks`` of equal weight, with Sri Lanka's meshes."""
    return advise(Fishery.from_results(stocks))
