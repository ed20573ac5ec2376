"""Forms to print, which ask what the office's paper entry takes, in the same order."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from reportlab import platypus
from reportlab.lib.colors import HexColor
from reportlab.lib.units import mm
from reportlab.platypus import Flowable

from cedrs.common.display import Table
from cedrs.exchange.odk.choices import species_names
from cedrs.exchange.odk.words import said
from cedrs.registry.models import MeshOnSale, Reservoir
from cedrs.reports import layout
from cedrs.reports.pages import build_pdf
from cedrs.surveys.models import NoFishing

_TRIPS_ON_A_PAGE = (2, 3)
_CATCH_ROWS = 4
_TALLY_FROM_CM, _TALLY_ROWS, _TALLY_COLUMNS = 8, 24, 3
_LINE, _SHADE = HexColor("#444444"), HexColor("#eef4f6")


def paper_forms(reservoir: Reservoir | None, language: str) -> bytes:
    forms = _Forms(reservoir, language)
    pages = [forms.landing_day(), forms.more_trips(), forms.lengths(), forms.frame(), _species()]
    story = [part for page in pages for part in (platypus.PageBreak(), *page)][1:]
    footer = "CEDRS field forms · The Sinhala and Tamil are machine-made and unreviewed"
    stamp = "Simulated reservoir" if reservoir and reservoir.simulated else None
    return build_pdf(story, title="Field forms", footer=[footer], stamp=stamp)


class _Forms:
    """Each label is in English, and beside it in the chosen language."""

    def __init__(self, reservoir: Reservoir | None, language: str) -> None:
        self._reservoir, self._languages = reservoir, dict.fromkeys(["en", language])

    def landing_day(self) -> list[Flowable]:
        return [
            *self._head("landing_day"),
            self._boxes({"tally_of_trips": 4, "trips_landed": 1.3}, 20),
            self._note("count_all"),
            self._note("no_fishing"),
            self._ticks(*NoFishing.values),
            *(part for _ in range(_TRIPS_ON_A_PAGE[0]) for part in self._trip()),
            self._note("nets_how"),
            self._note("lengths_how"),
        ]

    def more_trips(self) -> list[Flowable]:
        trips = [part for _ in range(_TRIPS_ON_A_PAGE[1]) for part in self._trip()]
        return [*self._head("more_trips"), *trips]

    def lengths(self) -> list[Flowable]:
        header = [self._label(key) for key in ("cm", "tally", "count")] * _TALLY_COLUMNS
        rows: list[list[Any]] = [
            [
                cell
                for column in range(_TALLY_COLUMNS)
                for cm in [_TALLY_FROM_CM + (column * _TALLY_ROWS + row) / 2]
                for cell in (layout.text(f"{cm:g}"), "", "")
            ]
            for row in range(_TALLY_ROWS)
        ]
        single = dict.fromkeys(["length_cm", "count", "sex", "weight_g", "maturity_stage"], 1.0)
        return [
            *self._head("length_tally"),
            self._boxes({"craft": 2, "species": 2, "mesh_mm": 1.4}),
            self._note("measure_how"),
            _grid([header, *rows], [1.1, 2.6, 1.5] * _TALLY_COLUMNS, 5.7, has_header=True),
            self._note("other_fish"),
            self._list(single, [[]] * 5, 6),
        ]

    def frame(self) -> list[Flowable]:
        meshes = [[layout.text(f"{one.mesh_mm:g}")] for one in MeshOnSale.objects.all()[:12]]
        counts = dict.fromkeys(["active_craft", "registered_craft", "active_fishers"], 1.0)
        return [
            *self._head("frame"),
            self._boxes(counts, 22),
            layout.text(self._words("nets"), "table title"),
            self._list({"mesh_mm": 1, "tally": 3, "pieces": 1}, (meshes + [[]] * 15)[:15], 10),
        ]

    def _trip(self) -> list[Flowable]:
        about = {"craft": 2.3, "gear": 1.5, "method": 1.3, "crew": 1, "hours": 1.25}
        catch = {"species": 1.6, "weight_kg": 1.2, "lengths": 4, "number": 1.1}
        return [
            platypus.Spacer(0, 3 * mm),
            self._boxes(about | {"fishing_area": 2}, 14),
            self._boxes({"nets": 1}, 9),
            self._list(catch, [[]] * _CATCH_ROWS, 6.5),
            self._ticks("no_catch", "repeat_trip"),
        ]

    def _head(self, title: str) -> list[Flowable]:
        reservoir: list[Any] = [self._label("reservoir")]
        if self._reservoir:
            reservoir.append(layout.text(self._reservoir.name[:60], "table title"))
        others = [self._label(key) for key in ("site", "date_written", "enumerator")]
        return [
            layout.text(self._words(title), "heading"),
            _grid([[reservoir, *others]], [1.3, 1.1, 1, 1], 16),
        ]

    def _boxes(self, shares: dict[str, float], height_mm: float = 13) -> Flowable:
        return _grid([list(map(self._label, shares))], list(shares.values()), height_mm)

    def _list(self, shares: dict[str, float], rows: list[Any], height_mm: float) -> Flowable:
        filled = [[*row, *[""] * (len(shares) - len(row))] for row in rows]
        header = list(map(self._label, shares))
        return _grid([header, *filled], list(shares.values()), height_mm, has_header=True)

    def _ticks(self, *keys: str) -> Flowable:
        cells = [cell for key in keys for cell in (_TickBox(), self._label(key))]
        widths = [6 * mm, layout.WIDTH / len(keys) - 6 * mm] * len(keys)
        style: list[Any] = [("VALIGN", (0, 0), (-1, -1), "TOP"), *_padding(2)]
        return platypus.Table([cells], widths, style=style)

    def _words(self, key: str) -> str:
        return " · ".join(said(key, language) for language in self._languages)

    def _label(self, key: str) -> Flowable:
        return layout.text(self._words(key), "label")

    def _note(self, key: str) -> Flowable:
        return platypus.Table([[self._label(key)]], layout.WIDTH, style=_padding(2))


def _species() -> list[Flowable]:
    rows = [
        [one.code, names["en"], names.get("si", ""), names.get("ta", ""), one.scientific_name]
        for one, names in species_names().items()
    ]
    header = ["Code", "English", "සිංහල", "தமிழ்", "Scientific name"]
    return layout.table(Table("Species", header, rows, text_columns=len(header)))


def _padding(points: float) -> list[Any]:
    sides = ("TOP", "BOTTOM", "LEFT", "RIGHT")
    return [(f"{side}PADDING", (0, 0), (-1, -1), points) for side in sides]


def _grid(
    rows: list[list[Any]], shares: Sequence[float], height_mm: float, *, has_header: bool = False
) -> Flowable:
    style: list[Any] = [
        ("GRID", (0, 0), (-1, -1), 0.5, _LINE),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        *_padding(1),
        ("LEFTPADDING", (0, 0), (-1, -1), 3),
        *([("BACKGROUND", (0, 0), (-1, 0), _SHADE)] if has_header else []),
    ]
    heights = [0] * has_header + [height_mm * mm] * (len(rows) - has_header)
    widths = [layout.WIDTH * share / sum(shares) for share in shares]
    return platypus.Table(rows, widths, style=style, minRowHeights=heights)


class _TickBox(Flowable):
    def wrap(self, *available: Any) -> tuple[float, float]:
        return 4 * mm, 4 * mm

    def draw(self) -> None:
        self.canv.setLineWidth(0.6)
        self.canv.rect(0, 0, 4 * mm, 4 * mm)
