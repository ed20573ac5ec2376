"""The reservoirs and sites that an import would create, and the names that are much like them."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from functools import lru_cache
from typing import Any

from assessment.messages import Message, phrase
from assessment.results import Notice
from cedrs.common.names import name_key
from cedrs.exchange.coded_columns import Coded
from cedrs.exchange.findings import NewName
from cedrs.exchange.rows import Rows
from cedrs.registry.models import Reservoir, Site

_SIMILAR = 0.8
_LATIN_ACCENTS = re.compile("[\u0300-\u036f]")


def new_names(tables: Sequence[Rows], user: Any) -> list[NewName]:
    """One site under two spellings would have its effort counted twice."""
    visible = user.visible_reservoirs() if user else Reservoir.objects.all()
    stored: dict[str, list[str]] = defaultdict(list)
    stored[""] = [reservoir.name for reservoir in visible]
    for key, name in Site.objects.filter(reservoir__in=visible).values_list(
        "reservoir__name_key", "name"
    ):
        stored[key].append(name)
    used: dict[str, dict[str, str]] = defaultdict(dict)
    for columns in (rows.columns for rows in tables if "reservoir" in rows.columns):
        for name in columns["reservoir"].values:
            used[""].setdefault(name_key(name), name)
        if "site" in columns:
            for reservoir, name in Coded.zipped(columns["reservoir"], columns["site"]).values:
                used[name_key(reservoir)].setdefault(name_key(name), name)
    found = []
    for within, names in used.items():
        others, known = list(stored[within]), set(map(name_key, stored[within]))
        for name in (name for key, name in names.items() if key not in known):
            reservoir, site = (used[""][within], name) if within else (name, None)
            found.append(NewName(reservoir, site, _similar(name, others)))
            others.append(name)
    return found


def about_similar_names(names: Sequence[NewName], tables: Sequence[Rows]) -> Iterator[Notice]:
    """A name that the reservoirs or sites table declares is meant, unless it reads as another."""
    declared = {
        (name_key(draft.values["reservoir"]), name_key(draft.values.get("site", "")))
        for rows in tables
        if rows.table in ("reservoirs", "sites")
        for draft in rows.drafts()
    }
    for new in names:
        name = new.site or new.reservoir
        is_declared = (name_key(new.reservoir), name_key(new.site or "")) in declared
        if new.similar and (not is_declared or _plain(name) == _plain(new.similar[0])):
            yield Notice("similar_names", _much_like(new))


def _much_like(new: NewName) -> Message:
    kind, name = ("site", new.site) if new.site else ("reservoir", new.reservoir)
    names = {"name": name, "other": new.similar[0]}
    if new.site:
        cause = phrase(
            'The new site "%(name)s" at %(reservoir)s is much like "%(other)s".',
            reservoir=new.reservoir,
            **names,
        )
    else:
        cause = phrase('The new reservoir "%(name)s" is much like "%(other)s".', **names)
    remedy = phrase(
        'If they are one, use --match %(kind)s "%(name)s" "%(other)s", and withdraw any import '
        "that was made without.",
        kind=kind,
        **names,
    )
    return cause.with_remedy(remedy)


def _similar(name: str, others: Sequence[str]) -> list[str]:
    """Names that differ in a number or a lone letter, as "Site 2" and "Site B", are meant to."""

    def labels(text: str) -> list[str]:
        return re.findall(r"\d+|(?<![^\s-])(?:[a-z]|[ivx]+)(?![^\s-])", _plain(text))

    def squeezed(text: str) -> str:
        return re.sub(r"[\s.,'_-]", "", _plain(text))

    alike = {squeezed(other): other for other in others if labels(other) == labels(name)}
    return [alike[key] for key in get_close_matches(squeezed(name), alike, cutoff=_SIMILAR)]


@lru_cache(4096)
def _plain(name: str) -> str:
    """As a person reads it: full-width letters, accents and leading zeros make no other name."""
    letters = _LATIN_ACCENTS.sub("", unicodedata.normalize("NFKD", name))
    return re.sub(r"\d+", lambda digits: str(int(digits[0])), name_key(letters))
