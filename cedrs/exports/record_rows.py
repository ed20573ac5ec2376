"""The stored records as rows of the exchange tables, a few thousand at a time.

Rows come in an order that an import keeps, so that exporting them again gives the same files.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from django.db.models import Case, Exists, F, OuterRef, Q, QuerySet, Value, When

from cedrs.exchange.schema import Column, Kind, Table
from cedrs.experiments.models import Panel, PanelFish
from cedrs.registry import models as registry
from cedrs.surveys import models as surveys
from cedrs.surveys.models import State

Chunk = list[Sequence[Any]]
"""Some rows of a table, held by column."""

_ROWS_AT_ONCE = 5000
_GONE = Q(state=State.WITHDRAWN)
# A day that nobody counted is made again by its trips.
_BARE_DAY = Q(trips_landed=None, no_fishing="", state=State.ACCEPTED)
# What only the checks have accepted stays open to the checks, as when the file is edited.
_REVIEW = Case(When(state=State.ACCEPTED, ruled_on=False, then=Value("")), default=F("state"))
_BY_KIND: dict[Kind, Callable[[Any], Any]] = {
    Kind.MONTH: lambda month: f"{month:%Y-%m}",
    Kind.YES_NO: {True: "yes", False: "no"}.get,
    Kind.NUMBERS: lambda numbers: " ".join(map(plain, numbers)),
}


@dataclass(frozen=True)
class Origin:
    """Where the rows of an exchange table are stored.

    ``owner`` is the lookup from ``model`` to its site or reservoir. ``fields`` gives the lookup of
    each column whose name differs from that of the model's field.
    """

    model: Any
    owner: str
    order: tuple[str, ...]
    fields: dict[str, str] = field(default_factory=dict)
    left_out: Any = field(default_factory=Q)


def _part(model: Any) -> Origin:
    order = ("trip__landing_day__date", "trip", "pk")
    gone = _GONE | Q(trip__state=State.WITHDRAWN)
    return Origin(model, "trip__landing_day__site", order, {"trip_id": "trip__reference"}, gone)


_SURVEY_GONE = Exists(
    surveys.FrameSurvey.objects.filter(_GONE, site=OuterRef("site"), date=OuterRef("date"))
)
ORIGINS = {
    "reservoirs": Origin(
        registry.Reservoir, "pk", (), {"reservoir": "name", "district": "district__name"}
    ),
    "sites": Origin(registry.Site, "reservoir", (), {"site": "name"}),
    "species": Origin(registry.Species, "", ()),
    # Tablets show the newest name in each language.
    "species_names": Origin(registry.SpeciesName, "", ("pk",)),
    "species_priors": Origin(registry.SpeciesPrior, "", (), {"quantity": "name"}),
    "gears": Origin(registry.Gear, "", (), {"gear": "name"}),
    "meshes_on_sale": Origin(registry.MeshOnSale, "", ("mesh_mm",)),
    "stocks": Origin(registry.StockParameters, "reservoir", ()),
    "fishing_days": Origin(registry.FishingDays, "reservoir", ("month",)),
    "water_levels": Origin(registry.WaterLevel, "reservoir", ("date",)),
    "level_areas": Origin(registry.LevelArea, "reservoir", ("level_m",)),
    "past_totals": Origin(registry.PastTotal, "reservoir", ("month", "pk")),
    "frame": Origin(surveys.FrameSurvey, "site", ("date",), left_out=_GONE),
    "frame_nets": Origin(
        surveys.FrameNet, "site", ("date", "mesh_mm"), left_out=_GONE | Q(_SURVEY_GONE)
    ),
    "landing_days": Origin(surveys.LandingDay, "site", ("date",), left_out=_GONE | _BARE_DAY),
    "trips": Origin(
        surveys.Trip,
        "landing_day__site",
        ("landing_day__date", "pk"),
        {"trip_id": "reference", "date": "landing_day__date"},
        _GONE,
    ),
    "nets": _part(surveys.Net),
    "catches": _part(surveys.Catch),
    "lengths": _part(surveys.Length),
    "length_samples": Origin(surveys.LengthSample, "reservoir", ("date", "pk"), left_out=_GONE),
    "experimental_nets": Origin(Panel, "reservoir", ("date", "pk"), {"panel_id": "reference"}),
    "experimental_lengths": Origin(
        PanelFish,
        "panel__reservoir",
        ("panel__date", "panel", "pk"),
        {"panel_id": "panel__reference"},
    ),
}


def plain(number: float | None) -> str:
    """The shortest text that reads back as the same number."""
    return "" if number is None else repr(number).removesuffix(".0")


class Records:
    """The tables of some reservoirs. Make and use it inside ``one_moment``."""

    def __init__(self, reservoirs: QuerySet[registry.Reservoir], *, names: bool) -> None:
        self.names = names
        # Sorted here, since databases differ in their alphabets.
        self.reservoirs = sorted(reservoirs.all(), key=lambda one: one.name_key)
        sites = registry.Site.objects.filter(reservoir__in=reservoirs).select_related("reservoir")
        self._sites = sorted(sites, key=lambda one: (one.reservoir.name_key, one.name_key))
        self._species = {one.pk: one.key for one in registry.Species.objects.all()}
        self._gears = dict(registry.Gear.objects.values_list("pk", "name"))

    def columns(self, table: Table) -> list[Column]:
        return [column for column in table.columns if self.names or column.name != "craft"]

    def chunks(self, table: Table) -> Iterator[Chunk]:
        origin = ORIGINS[table.name]
        fields, changes = zip(*(self._cell(origin, c) for c in self.columns(table)), strict=True)
        records = origin.model.objects.exclude(origin.left_out).order_by(*origin.order)
        owners: Sequence[Any] = self._sites if origin.owner.endswith("site") else self.reservoirs
        for lookup in [{origin.owner: one.pk} for one in owners] if origin.owner else [{}]:
            rows = records.filter(**lookup).values_list(*fields).iterator(_ROWS_AT_ONCE)
            while some := list(islice(rows, _ROWS_AT_ONCE if origin.order else None)):
                chunk: Chunk = [
                    list(map(change, cells)) if change else cells
                    for change, cells in zip(changes, zip(*some, strict=True), strict=True)
                ]
                yield chunk if origin.order else _sorted(chunk)

    def _cell(self, origin: Origin, column: Column) -> tuple[Any, Callable[[Any], Any] | None]:
        """What to select, and what to make of it."""
        if column.name == "trip_id" and not self.names:
            # Offices make ids of the date and the craft.
            return origin.fields["trip_id"].replace("reference", "pk"), "trip-{}".format
        if column.name in origin.fields:
            return origin.fields[column.name], None
        to_reservoir = "__reservoir" if origin.owner.endswith("site") else ""
        special: dict[str, tuple[Any, Any]] = {
            "reservoir": (f"{origin.owner}{to_reservoir}__name", None),
            "site": (f"{origin.owner}__name", None),
            "species": ("species", self._species.get),
            "gear": ("gear", self._gears.get),
            "review": (_REVIEW, None),
        }
        return special.get(column.name, (column.name, _BY_KIND.get(column.kind)))


def _sorted(chunk: Chunk) -> Chunk:
    """For the short tables, whose first two cells name a row."""
    rows = sorted(zip(*chunk, strict=True), key=lambda row: [str(c).casefold() for c in row[:2]])
    return list(zip(*rows, strict=True))
