"""The charts and tables of a reservoir's pages, as files."""

from __future__ import annotations

import hashlib
import json
import re
from dataclasses import replace
from typing import Any

from django.core.cache import cache
from django.http import Http404, HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.text import slugify
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from cedrs import __version__
from cedrs.accounts.access import visible_reservoir
from cedrs.common.problems import InputError
from cedrs.common.spreadsheets import Rows, csv_bytes, download, xlsx_bytes
from cedrs.estimates.columns import FigureTable
from cedrs.estimates.detail_tables import detail_tables
from cedrs.estimates.reading import SIMULATED
from cedrs.estimates.tables import catch_tables, notes
from cedrs.office.query_params import Selection, bad_selection, selection_from
from cedrs.office.tables import RECORD_TABLES
from cedrs.registry.models import Reservoir
from cedrs.reports.charts.catch import HALF_WIDTH, figure_charts
from cedrs.stocks.models import Run
from cedrs.stocks.tables import long_rows
from cedrs.yearbook.releases import standing_of

_Json = dict[str, Any]
_KEPT_SECONDS = 600
_LONGEST_NAME_IN_FILE = 40
_STOCK_HEADER = ["species", "status", "fish_measured", "quantity", "value", "se", "lower", "upper"]


def page_tables(figures: _Json) -> dict[str, FigureTable]:
    return catch_tables(figures, most_species=None) | detail_tables(figures)


def keep_for_charts(reservoir: Reservoir, figures: _Json) -> str:
    """Spare a page's charts from estimating again. The stamp changes whenever they would."""
    drawn: _Json = figures | {"sites": []}
    content = json.dumps([__version__, get_language(), drawn])
    stamp = hashlib.sha256(content.encode()).hexdigest()[:24]
    cache.set(_key(reservoir, stamp), drawn, _KEPT_SECONDS)
    return stamp


@require_safe
def chart(request: HttpRequest, reservoir_id: int, chart_name: str) -> HttpResponse:
    reservoir = visible_reservoir(request, reservoir_id)
    stamp = asked = request.GET.get("v", "")
    figures = cache.get(_key(reservoir, asked)) if re.fullmatch("[0-9a-f]{24}", asked) else None
    if figures is None:
        try:
            figures = selection_from(request, reservoir).figures()
        except InputError as error:
            raise Http404 from error
        stamp = keep_for_charts(reservoir, figures)
    if not (found := figure_charts(figures).get(chart_name)):
        raise Http404
    if "narrow" in request.GET:
        found = replace(found, size_inches=HALF_WIDTH)
    lifetime = "max-age=2592000, immutable" if stamp == asked else "no-store"
    headers = {"Cache-Control": f"private, {lifetime}"}
    return HttpResponse(found.svg(), content_type="image/svg+xml", headers=headers)


@require_safe
def table(request: HttpRequest, reservoir_id: int, table_name: str, file_type: str) -> HttpResponse:
    """One table, or in a workbook ``all`` those of the reservoir's page."""
    reservoir = visible_reservoir(request, reservoir_id)
    if file_type != "xlsx" and (file_type != "csv" or table_name == "all"):
        raise Http404
    try:
        selection = selection_from(request, reservoir)
        selection = selection.of_today() if table_name in RECORD_TABLES else selection
        sheets, remarks = _sheets(request, selection, table_name)
    except InputError as error:
        return bad_selection(request, reservoir, request.GET, error)
    if file_type == "csv":
        content = csv_bytes(sheets[table_name])
    else:
        run = selection.run() if table_name == "stocks" else selection.released
        content = xlsx_bytes(sheets | {"about": _about(selection, run, remarks)})
    return download(content, f"{_file_stem(selection, table_name)}.{file_type}")


def _key(reservoir: Reservoir, stamp: str) -> str:
    return f"figures:{reservoir.pk}:{stamp}"


def _sheets(
    request: HttpRequest, selection: Selection, name: str
) -> tuple[dict[str, Rows], list[str]]:
    """The rows by sheet, and what a reader must know of them."""
    if name in RECORD_TABLES:
        records = RECORD_TABLES[name](request, selection)
        return {name: records.cells}, [records.title, records.note]
    if name == "stocks" and (run := selection.run()):
        stocks = run.result["stocks"]
        rows = [_STOCK_HEADER, *(row for stock in stocks for row in long_rows(stock))]
        return {name: rows}, [
            f"{one['species']}: {words}" for one in stocks for words in notes(one)
        ]
    figures = selection.figures()
    tables = {key: one for key, one in page_tables(figures).items() if name in (key, "all")}
    if not tables and name != "all":
        raise Http404
    remarks = notes(figures) + (notes(figures["change"]) if "change" in tables else [])
    remarks += [f"{key}: {one.title}. {one.note}".strip() for key, one in tables.items()]
    return {key: one.cells for key, one in tables.items()}, remarks


def _about(selection: Selection, run: Run | None, remarks: list[str]) -> Rows:
    """``run`` is the one that the figures are from, unless they are today's."""
    reservoir, standing = selection.reservoir, standing_of(run) if run else None
    read_on = timezone.localdate(run.created_at if run else None)
    released = standing and standing.release
    remarks = [standing.caution, *remarks] if standing else remarks
    filters = zip((_("Site"), _("Gear"), _("Species")), selection.part, strict=True)
    return [
        [_("Reservoir"), reservoir.name],
        [_("Period"), str(selection.period)],
        *([label, name or _("All")] for label, name in filters),
        [_("Figures"), _("Released") if released else _("Not released")],
        [_("Records as they stood on"), read_on],
        *(
            [_("Note"), words]
            for words in [SIMULATED.message] * reservoir.simulated + remarks
            if words
        ),
    ]


def _file_stem(selection: Selection, name: str) -> str:
    """A CSV has no other place to say what it is of."""
    names = [selection.reservoir.name, *filter(None, selection.part)]
    parts = [slugify(one, allow_unicode=True)[:_LONGEST_NAME_IN_FILE] for one in names]
    if selection.reservoir.simulated and "simulated" not in parts[0]:
        parts.append("simulated")
    parts += [name, slugify(str(selection.period)), "released" if selection.released else ""]
    return "-".join(filter(None, parts))
