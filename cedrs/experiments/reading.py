"""A reservoir's experimental panels, and what they tell of habitat use and selection."""

from __future__ import annotations

from collections import Counter, defaultdict
from contextlib import suppress
from typing import TypedDict

from django.db.models import F, Max, Min, QuerySet, Sum

from assessment.habitat import (
    TIMES_OF_DAY,
    HabitatUseJson,
    NetPanel,
    NetSurvey,
    PanelSelection,
    PanelSelectionJson,
    fit_panel_selection,
    habitat_use,
)
from assessment.messages import MessageJson, phrase
from assessment.months import Month, Period
from assessment.priors import Prior, PriorJson
from assessment.results import InsufficientDataError, Notice, QuantityJson
from cedrs.common.names import name_key, tidy
from cedrs.experiments.models import PanelFish
from cedrs.registry.models import Reservoir, Species

__all__ = ["habitat_json", "selection_priors"]

_MonthsJson = TypedDict("_MonthsJson", {"from": str | None, "to": str | None})


class ZoneEffortJson(TypedDict):
    zone: str
    time_of_day: str
    panels: int
    rounds: int
    metre_hours: float


class MeshCatchJson(TypedDict):
    mesh_mm: float
    fish: int
    mean_length_cm: float
    optimum_cm: QuantityJson | None


class SpeciesSelectionJson(TypedDict):
    """``reason`` says why there is no ``fit``, or why the fit gives no ``prior``."""

    species: str
    fit: PanelSelectionJson | None
    prior: PriorJson | None
    reason: MessageJson | None
    meshes: list[MeshCatchJson]


class HabitatJson(HabitatUseJson, _MonthsJson):
    """``from`` and ``to`` are None if no months were asked for and there are no panels."""

    reservoir: str
    simulated: bool
    panels: int
    effort: list[ZoneEffortJson]
    species_names: dict[str, str]
    selection: list[SpeciesSelectionJson]
    warnings: list[MessageJson]


def _panel_period(reservoir: Reservoir) -> Period | None:
    """The months from the first panel to the last."""
    ends = reservoir.panels.aggregate(first=Min("date"), last=Max("date"))
    return Period(Month.of(ends["first"]), Month.of(ends["last"])) if ends["first"] else None


def _net_survey(reservoir: Reservoir, species: Species | None = None) -> NetSurvey:
    """Every panel, with the fish of ``species`` or of all. Implausibly long fish are left out."""
    keys = {one.pk: one.key for one in Species.objects.all()}
    rows = PanelFish.objects.filter(panel__reservoir=reservoir).exclude(pk__in=_too_long(reservoir))
    fish = defaultdict(list)
    for panel, species_id, length_cm, count in (
        (rows.filter(species=species) if species else rows)
        .order_by("species", "length_cm")
        .values_list("panel", "species", "length_cm", "count")
    ):
        fish[panel].append((keys[species_id], length_cm, count))
    spellings: dict[str, str] = {}
    return NetSurvey(
        NetPanel(
            date=panel.date,
            zone=spellings.setdefault(name_key(panel.zone), tidy(panel.zone)),
            time_of_day=panel.time_of_day,
            mesh_mm=panel.mesh_mm,
            length_m=panel.panel_length_m,
            hours=panel.hours,
            fish=fish[panel.pk],
        )
        for panel in reservoir.panels.order_by("date", "reference")
    )


def selection_priors(reservoir: Reservoir, species: Species) -> dict[str, Prior]:
    """Priors that replace the species' own. There are none unless the panels' curve is good."""
    survey = _net_survey(reservoir, species)
    with suppress(InsufficientDataError):
        return {"selection_factor": _prior(fit_panel_selection(survey, species.key), species)}
    return {}


def habitat_json(reservoir: Reservoir, period: Period | None = None) -> HabitatJson:
    """Habitat use in a period, by default that of all panels. Curves always rest on all panels."""
    period = period or _panel_period(reservoir)
    whole = _net_survey(reservoir)
    survey = NetSurvey(one for one in whole.panels if period and Month.of(one.date) in period)
    known = {species.key: species for species in Species.objects.all()}
    curves = {}
    selections: list[SpeciesSelectionJson] = []
    for key in whole.species:
        fit = prior = reason = None
        try:
            fit = fit_panel_selection(whole, key)
            curves[key] = fit.curve
            prior = _prior(fit, known[key]).to_json()
        except InsufficientDataError as refusal:
            reason = refusal.notice.to_json()
        selections.append(
            {
                "species": key,
                "fit": fit.to_json() if fit else None,
                "prior": prior,
                "reason": reason,
                "meshes": _by_mesh(whole, key, fit),
            }
        )
    return {
        "reservoir": reservoir.name,
        "simulated": reservoir.simulated,
        "from": str(period.first) if period else None,
        "to": str(period.last) if period else None,
        "panels": len(survey.panels),
        "effort": _effort(survey),
        "species_names": {key: known[key].scientific_name for key in whole.species},
        **habitat_use(survey, curves).to_json(),
        "selection": selections,
        "warnings": [notice.to_json() for notice in _notices(reservoir, survey)],
    }


def _prior(fit: PanelSelection, species: Species) -> Prior:
    source = phrase(
        "%(fish)s fish in this reservoir's experimental gillnets of %(low)s–%(high)s mm, allowing "
        "10%% for the fleet's twine",
        fish=f"{fit.fish:,}",
        low=f"{fit.meshes_mm[0]:g}",
        high=f"{fit.meshes_mm[-1]:g}",
    )
    known = species.priors.filter(name="selection_factor").first()
    return fit.prior(source, Prior(known.value, known.sd, known.source) if known else None)


def _too_long(reservoir: Reservoir) -> QuerySet[PanelFish]:
    return PanelFish.objects.filter(
        panel__reservoir=reservoir, length_cm__gt=F("species__max_length_cm")
    )


def _by_mesh(survey: NetSurvey, species: str, fit: PanelSelection | None) -> list[MeshCatchJson]:
    lengths_cm, counts = survey.catch(species)
    return [
        {
            "mesh_mm": mesh_mm,
            "fish": round(fish.sum()),
            "mean_length_cm": float(fish @ lengths_cm / fish.sum()),
            "optimum_cm": fit.factor.scaled(mesh_mm).to_json() if fit else None,
        }
        for mesh_mm, fish in zip(survey.meshes_mm.tolist(), counts.sum(axis=(0, 1, 2)), strict=True)
        if fish.any()
    ]


def _effort(survey: NetSurvey) -> list[ZoneEffortJson]:
    panels = Counter((panel.zone, panel.time_of_day) for panel in survey.panels)
    return [
        {
            "zone": zone,
            "time_of_day": time_of_day,
            "panels": panels[zone, time_of_day],
            "rounds": int(survey.effort[:, time, place].any(axis=1).sum()),
            "metre_hours": float(survey.effort[:, time, place].sum()),
        }
        for place, zone in enumerate(survey.zones)
        for time, time_of_day in enumerate(TIMES_OF_DAY)
        if panels[zone, time_of_day]
    ]


def _notices(reservoir: Reservoir, survey: NetSurvey) -> list[Notice]:
    notices = []
    if len(survey.zones) == 1:
        message = phrase("All panels were set in one zone.").with_remedy(
            phrase("Set the same meshes in another to compare.")
        )
        notices.append(Notice("one_zone", message))
    too_long = _too_long(reservoir).order_by("panel__reference")
    if first := too_long.first():
        message = phrase(
            "Fish longer than their species grows are left out: %(fish)s. One is in panel "
            "%(panel)s.",
            fish=f"{too_long.aggregate(n=Sum('count'))['n']:,}",
            panel=first.panel,
        ).with_remedy(phrase("Remove that panel, correct the file and import it again."))
        notices.append(Notice("panel_fish_too_long", message))
    return notices
