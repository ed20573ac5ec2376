"""Released in 0.1.0. The code is in cedrs.stocks.templatetags.stock_advice."""

from cedrs.stocks.templatetags.stock_advice import register

__all__ = ["register"]
