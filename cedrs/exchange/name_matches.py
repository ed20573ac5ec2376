"""Apply a user's matches to names."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from cedrs.common.names import name_key, tidy
from cedrs.exchange.coded_columns import Coded
from cedrs.exchange.findings import Match
from cedrs.exchange.layouts.body import Body

# The field of ``Matches`` for each kind of ``Match``.
FIELD_OF_KIND = {
    "column": "columns",
    "sheet": "sheets",
    "species": "species",
    "gear": "gears",
    "reservoir": "reservoirs",
    "site": "sites",
}


def matched_names(columns: dict[str, Coded], body: Body) -> dict[str, Coded]:
    """The matches that changed a name are noted in the sheet's reading."""

    def noted(kind: str, written: Any, meant: Any, reservoir: str | None = None) -> Any:
        if meant != written:
            body.reading.matches.append(Match(kind, written, meant, reservoir or ""))
        return meant

    def matched(kind: str, meant: Callable[[Any], Any]) -> Coded:
        return columns[kind].map(lambda name: noted(kind, name, meant(name)))

    matches, columns = body.options.matches, dict(columns)
    by_column = {"species": matches.species, "gear": matches.gears, "reservoir": matches.reservoirs}
    for name, mapping in by_column.items():
        if mapping and name in columns:
            columns[name] = matched(name, matcher(mapping))
    if matches.sites and "site" in columns:
        everywhere = matches.sites.get("", {})
        within = {
            name_key(r): matcher({**everywhere, **sites}) for r, sites in matches.sites.items()
        }
        elsewhere = matcher(everywhere)
        columns["site"] = Coded.zipped(columns["reservoir"], columns["site"]).map(
            lambda pair: noted(
                "site", pair[1], within.get(name_key(pair[0] or ""), elsewhere)(pair[1]), pair[0]
            )
        )
    return columns


def matcher(mapping: Mapping[str, str]) -> Callable[[Any], Any]:
    by_key = {name_key(written): tidy(meant) for written, meant in mapping.items()}
    return lambda name: by_key.get(name_key(name), name) if name else name
