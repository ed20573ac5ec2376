"""The name under which a stock is listed."""

from __future__ import annotations

from typing import TYPE_CHECKING

from django.utils.translation import gettext as _

if TYPE_CHECKING:
    from assessment.stock import StockJson


def stock_name(stock: StockJson) -> str:
    return stock.get("scientific_name") or stock["species"] or _("Unnamed stock")
