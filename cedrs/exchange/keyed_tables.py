"""Store the tables outside the survey records whose rows have a key and no name."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from typing import Any

from assessment.messages import phrase
from assessment.results import Notice
from cedrs.common.problems import InputError, fault_message
from cedrs.common.queries import chunked
from cedrs.exchange.cell_values.words import first_of
from cedrs.exchange.registry_tables import Registrar
from cedrs.exchange.table_models import REGISTRY
from cedrs.experiments.models import Panel, PanelFish
from cedrs.registry.models import Species
from cedrs.surveys.batch import Draft, repeated_drafts

_KEYS = {
    "species_priors": (("species_id", "name"), "species and quantity"),
    "meshes_on_sale": (("mesh_mm",), "mesh"),
    "stocks": (("reservoir_id", "species_id"), "reservoir and species"),
    "fishing_days": (("reservoir_id", "month"), "reservoir and month"),
    "water_levels": (("reservoir_id", "date"), "reservoir and date"),
    "level_areas": (("reservoir_id", "level_m"), "reservoir and level"),
    "past_totals": (("reservoir_id", "month", "species_id"), "reservoir, month and species"),
    "experimental_nets": (("reference",), "panel_id"),
    "experimental_lengths": (("panel_id", "species_id", "length_cm"), "panel, species and length"),
}
_FIELDS = {"quantity": "name", "panel_id": "reference"}


def store_keyed(registrar: Registrar, table: str, rows: Sequence[Draft], *, move: bool) -> None:
    model: Any = REGISTRY[table]
    key, words = _KEYS[table]
    drafts = rows if model is PanelFish else [_as_fields(model, key, row) for row in rows]
    repeats = list(repeated_drafts(drafts, key, words))
    registrar.problems += repeats
    stored = {
        tuple(getattr(entry, field) for field in key): entry
        for chunk in chunked({draft.values[key[0]] for draft in drafts})
        for entry in model.objects.filter(**{f"{key[0]}__in": chunk})
    }
    new = []
    for draft in drafts:
        with registrar.reporting(draft):
            entry = stored.get(draft.key(key)) or model()
            if model is Panel and entry.pk:
                _check_same_panel(registrar, entry, draft, move)
            outcome = registrar.prepare(table, entry, draft.values)
            vars(registrar.tallies[table])[outcome] += 1
            if outcome == "added":
                new.append(entry)
            elif outcome == "corrected":
                registrar.save(table, entry)
    if new and not repeats:
        source = registrar.source
        written = model.history.bulk_history_create(
            model.objects.bulk_create(new, 2000),
            2000,
            default_user=source.user,
            default_change_reason=source.description_message,
        )
        registrar.changes[table] += [row.pk for row in written]


def store_panel_fish(
    registrar: Registrar, rows: Sequence[Draft], listed_panels: Collection[str]
) -> Iterator[Notice]:
    """As with trips: all of a listed panel's fish are replaced, and of others the species named."""
    panels: dict[str, Panel] = {}
    for chunk in chunked({row.values["panel_id"] for row in rows}):
        panels |= Panel.objects.in_bulk(chunk, field_name="reference")
    own = {reservoir.pk for reservoir in registrar.reservoirs.values()}
    fish: dict[tuple[int, int, float], Draft] = {}
    for row in rows:
        with registrar.reporting(row):
            panel = panels.get(reference := row.values["panel_id"])
            if not panel or not (
                registrar.scope.sees(panel.reservoir_id) or panel.reservoir_id in own
            ):
                cause, remedy = f'There is no panel "{reference}".', "Add it to experimental_nets."
                raise InputError(fault_message("unknown_panel", cause, remedy))
            key = (panel.pk, row.values["species_id"], row.values["length_cm"])
            first = Draft(row.place, row.values | {"panel_id": panel.pk, "count": 0})
            fish.setdefault(key, first).values["count"] += row.values.get("count", 1)

    table, source = "experimental_lengths", registrar.source
    named = {key[:2] for key in fish}
    whole = {panel.pk for reference, panel in panels.items() if reference in listed_panels}
    for chunk_of_panels in chunked({key[0] for key in fish}):
        for old in PanelFish.objects.filter(panel__in=chunk_of_panels):
            key = (old.panel_id, old.species_id, old.length_cm)
            if key not in fish and (key[0] in whole or key[:2] in named):
                history = PanelFish.history.filter(id=old.pk)
                old.delete_as(source.user, source.description_message)
                registrar.changes[table].append(history.latest("history_id").pk)
                registrar.tallies[table].withdrawn += 1
    store_keyed(registrar, table, list(fish.values()), move=False)

    if unlisted := _with_fish(set(listed_panels) - set(panels)):
        warning = phrase(
            "Panels with no row in experimental_lengths, which keep their stored fish: "
            "%(count)s (%(panels)s).",
            count=f"{len(unlisted):,}",
            panels=first_of(unlisted),
        )
        advice = phrase("If they caught nothing, withdraw the import that gave those fish.")
        yield Notice("panel_fish_kept", warning.with_remedy(advice))

    longest_cm = dict(
        Species.objects.exclude(max_length_cm=None).values_list("pk", "max_length_cm")
    )
    if long := [row for (_, pk, cm), row in fish.items() if cm > (longest_cm.get(pk) or cm)]:
        warning = phrase(
            "Experimental lengths above their species' maximum: %(count)s, as in %(place)s.",
            count=f"{len(long):,}",
            place=long[0].place,
        )
        advice = phrase("They count, so correct any slip and import again.")
        yield Notice("panel_fish_too_long", warning.with_remedy(advice))


def _with_fish(references: Collection[str]) -> list[str]:
    fished = Panel.objects.filter(fish__isnull=False).distinct()
    return sorted(
        panel.reference
        for chunk in chunked(references)
        for panel in fished.filter(reference__in=chunk)
    )


def _as_fields(model: Any, key: Sequence[str], row: Draft) -> Draft:
    """An empty cell gives a field its default."""
    values: dict[str, Any] = dict.fromkeys(key)
    for column, value in row.values.items():
        name = _FIELDS.get(column, column)
        if value is None:
            value = model._meta.get_field(name).get_default()
        values[name] = list(value) if isinstance(value, tuple) else value
    return Draft(row.place, values)


def _check_same_panel(registrar: Registrar, panel: Panel, draft: Draft, move: bool) -> None:
    if not registrar.scope.sees(panel.reservoir_id):
        cause = f'"{panel}" names a panel in another district.'
        raise InputError(fault_message("id_in_other_district", cause, "Choose another id."))
    if not move and (panel.reservoir_id, panel.date) != draft.key(("reservoir_id", "date")):
        cause = f'"{panel}" already names a panel at {panel.reservoir} on {panel.date}.'
        remedy = (
            "Give a new panel an id of its own. If this corrects its place or date, use "
            "--move-trips."
        )
        raise InputError(fault_message("panel_moved", cause, remedy))
