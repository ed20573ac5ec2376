"""The stocks at a glance, each with a gauge of its spawning."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from django.utils.translation import gettext as _
from reportlab.lib.colors import HexColor
from reportlab.platypus import Flowable

from cedrs.common.display import UNKNOWN
from cedrs.common.drawing import ACCENT, DARK, LIGHT
from cedrs.reports import layout
from cedrs.reports.markup import clipped
from cedrs.reports.sections.trust import VERDICTS
from cedrs.stocks.tables import has_failed, status_words, stock_name

if TYPE_CHECKING:
    from assessment.stock import StockJson


_MOST_LISTED, _LONGEST_NAME = 6, 34
_WIDTHS = [share * layout.WIDTH for share in (0.32, 0.21, 0.12, 0.15, 0.20)]
_PADDING = 4


def status_table(stocks: Sequence[StockJson], shares: dict[str | None, float]) -> list[Flowable]:
    """If there are too many, those in the worst state are listed."""
    order = (*VERDICTS, "uncertain", "insufficient_data")
    worst = sorted(range(len(stocks)), key=lambda at: order.index(stocks[at]["status"]))
    listed = [stocks[at] for at in sorted(worst[:_MOST_LISTED])]
    amount = _("Share of the catch") if shares else _("Fish measured")
    labels = [_("Species"), _("Status"), amount, _("Spawning, % of unfished")]
    rooms = [width - 2 * _PADDING for width in (*_WIDTHS[:3], sum(_WIDTHS[3:]))]
    header = [
        layout.text(words, "bold cell", room) for words, room in zip(labels, rooms, strict=True)
    ]
    grid = layout.columns(
        [[*header, ""], *(_row(stock, shares) for stock in listed)],
        _WIDTHS,
        *layout.padding(_PADDING, 1.5),
        ("VALIGN", (0, 1), (-1, -1), "MIDDLE"),
        ("SPAN", (3, 0), (4, 0)),
        *layout.rules(),
        spaceAfter=3,
    )
    notes = []
    if any(map(_spr_range, listed)):
        notes.append(
            _(
                "Spawning is compared with that of a stock that nobody fishes. The bar shows its "
                "95% limits, on a scale of 0 to 100. The solid line is the safe limit, and the "
                "dotted line the target."
            )
        )
    if more := len(stocks) - len(listed):
        notes.append(_("Further stocks in the full report: %(count)s.") % {"count": more})
    return [grid, *([layout.text(" ".join(notes), "caption")] if notes else [])]


def _row(stock: StockJson, shares: dict[str | None, float]) -> list[Any]:
    names = dict.fromkeys(filter(None, [stock.get("common_name"), stock_name(stock)]))
    share = shares.get(stock["species"])
    spawning = UNKNOWN
    if spr := _spr_range(stock):
        spawning = f"{100 * spr.lower:.0f}–{100 * spr.upper:.0f}"
        if stock["status"] in VERDICTS:
            spawning = f"{100 * spr.value:.0f} ({spawning})"
    emphasis = "alarm" if stock["status"] == "overexploited" else "strong"
    return [
        [
            layout.text(clipped(name, _LONGEST_NAME), style, _WIDTHS[0] - 2 * _PADDING)
            for name, style in zip(names, ("plain", "label"), strict=False)
        ],
        layout.text(status_words(stock), emphasis, _WIDTHS[1] - 2 * _PADDING),
        layout.text(_percent(share) if shares else f"{stock['fish_measured']:,}", "plain"),
        layout.text(spawning, "plain"),
        _Gauge(stock, spr) if spr else "",
    ]


def _percent(share: float | None) -> str:
    return UNKNOWN if not share else f"{share:.0%}" if share >= 0.01 else "<1%"


class _Range(NamedTuple):
    value: float
    lower: float
    upper: float


def _spr_range(stock: StockJson) -> _Range | None:
    """The limits of a fit that failed are not to be believed."""
    value, lower, upper = stock["spr"]["value"], stock["spr"]["lower"], stock["spr"]["upper"]
    if value is None or lower is None or upper is None or has_failed(stock):
        return None
    return _Range(value, lower, upper)


class _Gauge(Flowable):
    def __init__(self, stock: StockJson, spr: _Range) -> None:
        super().__init__()
        self._stock, self._spr = stock, spr
        self.width, self.height = _WIDTHS[-1] - 2 * _PADDING, 14

    def draw(self) -> None:
        canvas, stock, width = self.canv, self._stock, self.width
        value, lower, upper = (width * spr for spr in self._spr)
        canvas.setFillColor(HexColor(LIGHT))
        canvas.rect(0, 3, width, 8, stroke=0, fill=1)
        canvas.setStrokeColor(HexColor(ACCENT))
        for line, dashes in ((stock["spr_target"], [1, 1.2]), (stock["spr_limit"], [])):
            canvas.setDash(dashes)
            canvas.line(width * line, 0, width * line, self.height)
        canvas.setFillColor(HexColor(DARK))
        canvas.rect(lower, 5.5, upper - lower, 3, stroke=0, fill=1)
        if stock["status"] in VERDICTS:
            canvas.setFillGray(1)
            canvas.setStrokeColor(HexColor(DARK))
            canvas.circle(value, 7, 2.6, fill=1)
