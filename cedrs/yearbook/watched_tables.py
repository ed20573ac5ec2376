"""The tables that a report rests on, and how a row leads to its reservoir and its date."""

from __future__ import annotations

from functools import cache
from typing import Any, NamedTuple

from django.apps import apps
from django.db.models import Model

from cedrs.experiments.models import Panel, PanelFish
from cedrs.registry import models as registry
from cedrs.surveys.models import FrameNet, FrameSurvey, Record

_Path = tuple[Any, ...]
"""Fields, each but the last a foreign key to the model of the next."""

_REGISTRY: tuple[type[Model], ...] = (
    *(registry.Reservoir, registry.Site, registry.StockParameters, registry.FishingDays),
    *(registry.WaterLevel, registry.LevelArea),
    *(registry.Species, registry.SpeciesPrior, registry.Gear, registry.MeshOnSale),
)
PANELS: tuple[type[Model], ...] = (Panel, PanelFish)
"""Experimental nets of any date tell how a mesh selects."""
LASTING: tuple[type[Model], ...] = (FrameSurvey, FrameNet, *PANELS)
"""Dated rows that still count years later."""


class Watched(NamedTuple):
    """An empty path means that a row bears on every reservoir, or on every date."""

    model: Any
    to_reservoir: _Path
    to_date: _Path

    @property
    def reservoir_lookup(self) -> str:
        return "__".join(field.name for field in self.to_reservoir)

    @property
    def date_lookup(self) -> str:
        return "__".join(field.name for field in self.to_date)


@cache
def watched_tables() -> dict[type[Model], Watched]:
    """A new kind of survey record is watched without being named here."""
    records = [model for model in apps.get_models() if issubclass(model, Record)]
    tables = {}
    for model in (*_REGISTRY, *PANELS, *records):
        path = (model._meta.pk,) if model is registry.Reservoir else _to_reservoir(model)
        tables[model] = Watched(model, path, _to_date(path))
    return tables


def _to_reservoir(model: type[Model]) -> _Path:
    paths: list[_Path] = [()]
    for path in paths:
        end = path[-1].related_model if path else model
        if end is registry.Reservoir:
            return path
        paths += [(*path, key) for key in end._meta.fields if key.is_relation and not key.null]
    return ()


def _to_date(to_reservoir: _Path) -> _Path:
    for steps, key in enumerate(to_reservoir):
        for field in key.model._meta.fields:
            if field.name in ("date", "month"):
                return (*to_reservoir[:steps], field)
    return ()
