"""The XLSForm. One submission is one trip, one day's count or one frame survey."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from cedrs.common.problems import InputError
from cedrs.common.spreadsheets import xlsx_bytes
from cedrs.exchange.odk.choices import choices, open_sites
from cedrs.exchange.odk.words import LANGUAGES, WORDS
from cedrs.registry.models import Reservoir
from cedrs.surveys.checks import LikelyLimitsJson, likely_limits

_Row = dict[str, Any]
_MOST_KG, _MOST_FISH, _MOST_PIECES = 100_000, 1_000_000, 100_000


def xlsform(reservoirs: Sequence[Reservoir]) -> bytes:
    if not (sites := open_sites(reservoirs)):
        raise InputError(_("The form lists the landing sites, and there are none. Add one first."))
    offered = [
        {"list_name": name, "name": choice.value, **_in_each("label", choice.labels)}
        | {"of_reservoir": choice.reservoir, "longest": choice.longest_cm}
        for name, listed in choices(sites).items()
        for choice in listed
    ]
    # A project holds one form of each id, so each reservoir's form has its own.
    only = reservoirs[0] if len(reservoirs) == 1 else None
    settings = {
        "form_title": f"CEDRS landings: {only}".replace("${", "") if only else "CEDRS landings",
        "form_id": f"cedrs_landings_{only.pk}" if only else "cedrs_landings",
        "version": f"{timezone.now():%Y%m%d%H%M%S}",
        "default_language": LANGUAGES["en"],
        "instance_name": "concat(${date}, ' ', ${kind}, ' ', ${craft})",
    }
    sheets = {"survey": list(_survey()), "choices": offered, "settings": [settings]}
    return xlsx_bytes({name: _as_table(rows) for name, rows in sheets.items()})


def _survey() -> Iterator[_Row]:
    limits = likely_limits()
    # The server gives an edited submission a new instance id, but this one stays.
    yield {"type": "calculate", "name": "record_id", "calculation": "once(uuid())"}
    yield _ask("select_one kind", "kind", required="yes")
    yield _ask("select_one reservoir", "reservoir", required="yes", appearance="minimal")
    yield _ask("select_one site", "site", required="yes", choice_filter="of_reservoir=${reservoir}")
    yield _ask("date", "date", required="yes", default="today()") | _limit(". <= today()", "future")

    yield _ask("begin_group", "trip", relevant="${kind} = 'trip'")
    yield from _trip(limits)
    yield {"type": "end_group"}

    yield _ask("begin_group", "day_count", relevant="${kind} = 'day_count'")
    yield _count("trips_landed", 0, limits["most_craft"], hint="count_all", required="yes")
    yield _ask(
        "select_one no_fishing", "no_fishing", relevant="${trips_landed} = 0", required="yes"
    )
    yield {"type": "end_group"}

    yield _ask("begin_group", "frame", relevant="${kind} = 'frame'")
    yield _count("active_craft", 0, limits["most_craft"], required="yes")
    yield _count("registered_craft", 0, 10 * limits["most_craft"])
    yield _count("active_fishers", 0, 10 * limits["most_craft"])
    yield _ask("begin_repeat", "frame_nets", appearance="field-list")
    yield from _net("frame_mesh_mm", "frame_pieces", limits)
    yield from ({"type": "end_repeat"}, {"type": "end_group"})


def _trip(limits: LikelyLimitsJson) -> Iterator[_Row]:
    yield _text("craft", 200)
    yield _ask("select_one yes_no", "repeat_trip", default="no")
    yield _ask("select_one gear", "gear", required="yes")
    yield _text("method", 200)
    yield _count("crew", 1, limits["most_crew"])
    yield _measure("hours", 0, limits["most_hours"])
    yield _text("fishing_area", 200)
    yield _ask("begin_repeat", "nets", appearance="field-list")
    yield from _net("mesh_mm", "pieces", limits)
    yield _measure("length_m", 1, 10_000, relevant="${mesh_mm} > 0")
    yield {"type": "end_repeat"}

    # Asked outright, so that a catch which was skipped is never taken for none.
    yield _ask("select_one yes_no", "caught", required="yes")
    yield _ask("begin_repeat", "catches", relevant="${caught} = 'yes'")
    yield _ask("select_one species", "species", required="yes", appearance="minimal autocomplete")
    yield _measure("weight_kg", 0, _MOST_KG, required="yes")
    yield _count("number", 1, _MOST_FISH)
    # Twice the species' limit stops a slip, and lets a real giant through to be flagged.
    longest = "2 * instance('species')/root/item[name = current()/../species]/longest"
    yield {"type": "calculate", "name": "longest_cm", "calculation": longest}
    yield _ask("begin_repeat", "lengths", appearance="field-list")
    needed = "${count} > 0 or ${weight_g} > 0 or ${sex} != ''"
    yield _measure("length_cm", 0.5, "${longest_cm}", hint="measure_how", required=needed)
    yield _count("count", 1, _MOST_FISH, hint="count_how")
    yield _measure("fish_mesh_mm", *limits["mesh_range_mm"])
    yield _ask("select_one sex", "sex", appearance="minimal")
    yield _measure("weight_g", 0.1, 500_000)
    yield _text("maturity_stage", 30)
    yield from ({"type": "end_repeat"}, {"type": "end_repeat"})


def _net(mesh: str, pieces: str, limits: LikelyLimitsJson) -> Iterator[_Row]:
    """The mesh is not required, since a web form always shows one row."""
    yield _measure(mesh, *limits["mesh_range_mm"], hint="mesh_how")
    yield _count(pieces, 1, _MOST_PIECES, relevant=f"${{{mesh}}} > 0", required="yes")


def _ask(kind: str, name: str, *, hint: str = "", **columns: str) -> _Row:
    hints = _in_each("hint", WORDS[hint]) if hint else {}
    return {"type": kind, "name": name, **_in_each("label", WORDS[name]), **hints, **columns}


def _measure(name: str, low: float, high: float | str, **columns: str) -> _Row:
    limit = _limit(f". >= {low} and . <= {high}", "between", low=low, high=high)
    return _ask("decimal", name, **columns) | limit


def _count(name: str, low: int, high: int, **columns: str) -> _Row:
    return _measure(name, low, high, **columns) | {"type": "integer"}


def _text(name: str, longest: int) -> _Row:
    return _ask("text", name) | _limit(f"string-length(.) <= {longest}", "too_long")


def _limit(rule: str, message: str, **values: Any) -> _Row:
    messages = [words.format(**values) for words in WORDS[message]]
    return {"constraint": rule, **_in_each("constraint_message", messages)}


def _in_each(column: str, texts: Sequence[str]) -> _Row:
    return {f"{column}::{name}": text for name, text in zip(LANGUAGES.values(), texts, strict=True)}


def _as_table(rows: list[_Row]) -> list[list[Any]]:
    header = list(dict.fromkeys(column for row in rows for column in row))
    return [header, *([row.get(column) for column in header] for row in rows)]
