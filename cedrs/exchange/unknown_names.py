"""Set what was read beside the registry, to find the unknown and the new names."""

from __future__ import annotations

from typing import Any

from cedrs.common.names import name_key
from cedrs.common.problems import ProblemsError
from cedrs.exchange.findings import Understanding, UnknownName
from cedrs.exchange.new_names import about_similar_names, new_names
from cedrs.exchange.table_reader import Reading
from cedrs.registry.lookup import GearIndex, SpeciesIndex


def understood(reading: Reading, user: Any) -> Understanding:
    problems = list(reading.problems)
    species, gears = SpeciesIndex(), GearIndex()
    declared_gears = {
        name_key(name)
        for rows in reading.tables
        if rows.table == "gears"
        for name in rows.columns["gear"].values
    }

    def unknown(column: str, index: Any, declared: set[str]) -> list[UnknownName]:
        def check(name: str) -> None:
            if name and name_key(name) not in declared:
                index.find(name)

        names: dict[str, str] = {}
        for rows in (rows for rows in reading.tables if column in rows.columns):
            failed = rows.mapped(column, rows.columns[column], check, problems)[1]
            names |= {name_key(name): name for name in rows.columns[column].take(failed).values}
        return [UnknownName(name, index.near(name)) for name in names.values()]

    new = new_names(reading.tables, user)
    return Understanding(
        sheets=reading.sheets,
        unknown_species=unknown("species", species, reading.declared_species),
        unknown_gears=unknown("gear", gears, declared_gears),
        new_names=new,
        problems=ProblemsError(problems).problems,
        warnings=[*reading.warnings, *about_similar_names(new, reading.tables)],
    )
