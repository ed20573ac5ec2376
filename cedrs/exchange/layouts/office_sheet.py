"""The common office sheet: a row for each trip and species, or a column for each species."""

from __future__ import annotations

import hashlib
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from assessment.messages import Message, phrase, verbatim
from cedrs.common.names import name_key
from cedrs.common.problems import fault_message
from cedrs.exchange.cell_values.numbers import is_number
from cedrs.exchange.cell_values.units import unit_in, without_unit
from cedrs.exchange.cell_values.words import header_key, is_blank
from cedrs.exchange.coded_columns import Coded, Mask
from cedrs.exchange.layouts import lookalikes
from cedrs.exchange.layouts.body import EMPTY_CELL, Body
from cedrs.exchange.layouts.clutter import drop_clutter, mentions_total
from cedrs.exchange.layouts.heading import is_tally
from cedrs.exchange.layouts.implied_cells import drop_bare_totals, fill_down, unlabelled
from cedrs.exchange.name_matches import matched_names
from cedrs.exchange.options import IGNORE
from cedrs.exchange.rows import Rows
from cedrs.exchange.schema import TABLES, Column

BY_ROWS, BY_COLUMNS = "trips_by_species_rows", "trips_by_species_columns"
DERIVED_PREFIX = "sheet-"


def _optional(table: str, *names: str) -> tuple[Column, ...]:
    return tuple(replace(TABLES[table].column(name), required=False) for name in names)


_DAY = tuple(map(TABLES["trips"].column, ("reservoir", "site", "date")))
_DETAILS = ("gear", "method", "craft", "crew", "hours", "fishing_area", "repeat_trip")
_SPECIES, _WEIGHT, _NUMBER = _optional("catches", "species", "weight_kg", "number")
_NETS = _optional("nets", "mesh_mm", "pieces")
_ABOUT_TRIPS = (
    *_DAY,
    *_optional("trips", "trip_id", *_DETAILS),
    *_optional("landing_days", "trips_landed"),
)
COLUMNS = (*_ABOUT_TRIPS, *_NETS, _SPECIES, _WEIGHT, _NUMBER)
_NO_CATCH = {"nil", "none", "no catch", "nothing"}
_NO_SPECIES = re.compile(
    r"(s|sl|sr|serial|row)?_?(no|number|n)?|(.*_)?(price|value|income|rs|year|month|day)(_.*)?"
)


def read_office_sheet(body: Body, is_species: Callable[[str], bool]) -> list[Rows]:
    body.find(COLUMNS)
    by_rows = body.reading.layout == BY_ROWS
    needed = [replace(column, required=True) for column in (_SPECIES, _WEIGHT)] if by_rows else []
    body.require([*_DAY, *needed])
    species_columns = {} if by_rows else _species_columns(body, is_species)
    if by_rows and "species" in body.found and not {"trip_id", "craft"} & set(body.found):
        cause = "Nothing shows which rows are one trip."
        remedy = "Add a column trip_id, trip no or craft."
        body.refuse(None, fault_message("no_trip_column", cause, remedy))
    if by_rows and "weight_kg" in body.found:
        lookalikes.check_unread_weights(body)
    if body.problems:
        return []
    drop_clutter(body, [body.found[column.name] for column in _DAY if column.name in body.found])
    if not len(body.rows):
        return []
    # Beside a column of species, a total is refused as a weight that has none.
    if "species" not in body.found:
        weights = [body.found["weight_kg"]] if by_rows else list(species_columns)
        drop_bare_totals(body, _ABOUT_TRIPS, weights)
    fill_down(body, by_rows)

    has_nets = all(column.name in body.found for column in _NETS)
    values = matched_names(body.read_all((*_ABOUT_TRIPS, *(_NETS if has_nets else ()))), body)
    lookalikes.check_single_trips(body, values)
    if by_rows:
        each, catches = _catch_rows(body, needed[0])
    else:
        each, catches = _catch_columns(body, species_columns)
    derived = header_key(body.heading.meant(body.rows.headers.get("trip_id", ""))) != "trip_id"
    if not derived:
        body.report(
            "trip_id",
            values["trip_id"].where(lambda text: not text),
            EMPTY_CELL.with_remedy("Fill it in."),
        )
    else:
        values["trip_id"] = _derived_ids(values, a_trip_a_row="species" not in body.found)
    rows = body.finish(
        "trips", values, [*(column.name for column in COLUMNS), phrase("or a species")]
    )

    day = [column.name for column in _DAY]
    trips = _one_for_each(body, rows, ["trip_id"], [*day, *_DETAILS])
    made = [
        replace(trips, derived=derived, complete=("catches", "nets") if has_nets else ("catches",))
    ]
    good = ~body.faulty[each]
    parts = rows.changed(*(name for name in values if name != "trip_id")).take(each)
    made.append(replace(parts.changed(**catches), table="catches").take(good))
    if "trips_landed" in values:
        days = _one_for_each(body, rows, day, ["trips_landed"])
        counted = days.columns["trips_landed"].where(lambda count: count is not None)
        made.append(replace(days, table="landing_days").take(counted))
    if has_nets:
        meshes, pieces = (values[column.name].where(lambda v: v is not None) for column in _NETS)
        # The one sentence says both what is wrong and what to do.
        message = verbatim("Give both the mesh and its pieces, or neither.", "half_a_net")
        body.report("pieces", meshes != pieces, message)
        nets = _one_for_each(body, rows, ["trip_id", "mesh_mm"], ["pieces"])
        made.append(replace(nets, table="nets").take(nets.columns["mesh_mm"].where(bool)))
    return made


def _species_columns(body: Body, is_species: Callable[[str], bool]) -> dict[int, str]:
    """A column of numbers that is left unread may be part of the catch, so it is an error."""
    columns = {}
    for index, header in enumerate(body.headers):
        meant = body.heading.meant(header)
        if index in body.found.values() or meant == IGNORE:
            continue
        if is_species(meant):
            columns[index] = without_unit(meant, "kg")
            body.columns[index].meaning, body.columns[index].species = _WEIGHT.name, columns[index]
        elif (
            any(map(is_number, body.cells[index].values))
            and not mentions_total(header)
            and not (header and _NO_SPECIES.fullmatch(header_key(header)))
            and not _is_tally_beside_weight(body, header, is_species)
        ):
            body.refuse(header or str(index + 1), _no_species(header))
    if not columns and not body.problems:
        remedy = "Add species and weight_kg."
        body.refuse(None, fault_message("no_catch_column", "No column holds a catch.", remedy))
    for name in (_SPECIES.name, _WEIGHT.name, _NUMBER.name):
        body.found.pop(name, None)
    body.numeric |= set(columns)
    return columns


def _no_species(header: str) -> Message:
    if not header:
        cause = "This column of numbers has no header."
        return fault_message(
            "numbers_without_header", cause, "Head it with its species, or empty it."
        )
    return fault_message(
        "numbers_without_species",
        "This column of numbers names no known species.",
        f'Correct or declare the species, or use --match column "{header}" with a species or with '
        f"{IGNORE}. A catch that is left out lowers the yield.",
    )


def _is_tally_beside_weight(body: Body, header: str, is_species: Callable[[str], bool]) -> bool:
    """As "Catla (No)" is, if the sheet also has "Catla (kg)"."""
    if not (parts := re.fullmatch(r"(.+?) ?\((.+)\)", header)) or not is_tally(parts[2]):
        return False
    weighed = (other for other in body.headers if is_species(body.heading.meant(other)))
    return any(name_key(without_unit(other, "kg")) == name_key(parts[1]) for other in weighed)


def _catch_rows(body: Body, needed_species: Column) -> tuple[Any, dict[str, Coded]]:
    species = body.read(_SPECIES if "species" in body.found else needed_species)
    species = species.map(lambda name: "" if name_key(name or "") in _NO_CATCH else name or "")
    catches = {"species": species, **body.read_all([_WEIGHT, _NUMBER])}
    if "number" in catches:
        lookalikes.check_serial_numbers(body, catches["number"], body.found["number"])
    named, weights = species.where(bool), catches["weight_kg"]
    unweighed = weights.where(lambda kg: kg is None)
    body.report("weight_kg", named & unweighed, EMPTY_CELL)
    message = fault_message("weight_without_species", "This weight has no species.", "Fill it in.")
    body.report("species", ~named & weights.where(bool), message)
    _about_empty_rows(body, ~named & unweighed)
    each = np.flatnonzero(named)
    return each, matched_names({name: c.take(each) for name, c in catches.items()}, body)


def _catch_columns(body: Body, columns: dict[int, str]) -> tuple[Any, dict[str, Coded]]:
    rows = len(body.rows)
    weights = {i: body.read(_WEIGHT, i, _unit(body, i)) for i in columns}
    kg = np.array(
        [column.map(lambda v: np.nan if v is None else v).listed() for column in weights.values()]
    )
    _about_empty_rows(body, np.isnan(kg).all(axis=0))
    for index in columns:
        if any(is_blank(cell) and str(cell)[:1].isalpha() for cell in body.cells[index].values):
            body.warn(
                "unknown_as_none",
                phrase(
                    '"NA" under "%(header)s" was read as none caught.', header=body.headers[index]
                ),
                phrase("Remove a trip whose catch is not known."),
            )
    for index, header in enumerate(body.headers):
        if mentions_total(header) and not body.columns[index].meaning:
            _check_totals(body, index, np.nansum(kg, axis=0))
    body.rows.headers.pop("weight_kg")
    catches = {
        "species": Coded.chained(Coded.constant(name, rows) for name in columns.values()),
        "weight_kg": Coded.chained(weights.values()),
    }
    caught = catches["weight_kg"].where(bool)
    each = np.tile(np.arange(rows), len(columns))[caught]
    return each, matched_names({n: c.take(caught) for n, c in catches.items()}, body)


def _unit(body: Body, index: int) -> str:
    header = body.headers[index]
    return unit_in(header, "kg") or unit_in(body.heading.meant(header), "kg")


def _check_totals(body: Body, index: int, sums_kg: Any) -> None:
    body.columns[index].meaning = IGNORE
    header = body.headers[index]
    if not re.fullmatch(r"total(_catch|_weight)?(_kgs?)?", header_key(header)):
        return
    units = {column.unit for column in body.columns if column.species}
    unit = unit_in(header, "kg") or (units.pop() if len(units) == 1 else "")
    totals_kg = body.rough_numbers(index, unit)
    if len(wrong := body.rows.numbers[np.abs(totals_kg - sums_kg) > 0.051]):
        message = phrase(
            'rows whose species do not add up to "%(header)s": %(count)s, such as row %(row)s. '
            "The totals are not used.",
            header=header,
            count=f"{len(wrong):,}",
            row=wrong[0],
        )
        body.warn("totals_differ", message)


def _about_empty_rows(body: Body, empty: Mask) -> None:
    """A line for a day without fishing must not become a trip that caught nothing."""
    cause = "This row has no catch and no craft."
    remedy = "Write 0 if a trip caught nothing, or remove it."
    body.report(None, empty & unlabelled(body), fault_message("empty_row", cause, remedy))
    lookalikes.check_days_off(body, empty)
    if len(numbers := body.rows.numbers[empty & ~body.faulty]):
        message = phrase(
            "rows with no weight, read as a catch of nothing: %(count)s, such as row %(row)s.",
            count=f"{len(numbers):,}",
            row=numbers[0],
        )
        body.warn("empty_trips", message)


def _derived_ids(values: dict[str, Coded], *, a_trip_a_row: bool) -> Coded:
    """From the day and craft, so that they outlast corrections. A digest keeps the name out."""
    names = ("date", "reservoir", "site", "craft", "trip_id")
    blank = Coded.constant("", len(values["date"]))
    keys = Coded.zipped(*(values.get(name, blank) for name in names)).map(_stem)
    if not a_trip_a_row:
        return keys.map(lambda stem: f"{stem}-1")
    seen: Counter[str] = Counter()
    ids = []
    for stem in keys.listed():
        seen[stem] += 1
        ids.append(f"{stem}-{seen[stem]}")
    return Coded.of(ids)


def _stem(key: tuple[Any, ...]) -> str:
    names = "\n".join(name_key(name or "") for name in key[1:])
    return f"{DERIVED_PREFIX}{key[0]}-{hashlib.sha256(names.encode()).hexdigest()[:12]}"


def _one_for_each(body: Body, rows: Rows, key: list[str], details: list[str]) -> Rows:
    """Rows with one key may leave a detail empty, but must not contradict each other."""
    groups = Coded.zipped(
        *(rows.columns[name].map(_loosely if name != "trip_id" else str) for name in key)
    )
    firsts = np.sort(np.unique(groups.codes, return_index=True)[1])
    columns = {name: rows.columns[name].take(firsts) for name in key}
    for name in (name for name in details if name in rows.columns):
        cells, loose = rows.columns[name], rows.columns[name].map(_loosely)
        given = np.flatnonzero(cells.where(lambda value: value not in (None, "")))
        chosen = np.zeros(len(groups.values), np.intp)
        chosen[groups.codes[firsts]] = firsts
        its_groups, at = np.unique(groups.codes[given], return_index=True)
        chosen[its_groups] = given[at]
        differs = np.zeros(len(rows), bool)
        differs[given] = loose.codes[given] != loose.codes[chosen[groups.codes[given]]]
        what = "trip" if "trip_id" in key else "day"
        cause = f"An earlier row of this {what} differs."
        remedy = "Make them agree, or number the trips."
        body.report(name, differs, fault_message("rows_differ", cause, remedy))
        columns[name] = cells.take(chosen[groups.codes[firsts]])
    return replace(rows, numbers=rows.numbers[firsts], columns=columns).take(~body.faulty[firsts])


def _loosely(value: Any) -> Any:
    return name_key(value) if isinstance(value, str) else value
