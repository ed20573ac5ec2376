"""A column of lengths: single fish, or classes by midpoint, lower limit or range."""

from __future__ import annotations

import re
from dataclasses import replace
from operator import itemgetter
from typing import Any

import numpy as np

from assessment.messages import phrase
from cedrs.common.names import name_key
from cedrs.common.problems import InputError, Problem, fault_message
from cedrs.exchange.cell_values.headers import other_lengths
from cedrs.exchange.cell_values.numbers import is_number
from cedrs.exchange.cell_values.units import unit_in
from cedrs.exchange.cell_values.words import shown
from cedrs.exchange.coded_columns import Coded
from cedrs.exchange.layouts import lookalikes
from cedrs.exchange.layouts.body import Body
from cedrs.exchange.layouts.heading import CLASS, LOWER, MID, is_sample_date
from cedrs.exchange.schema import Column
from cedrs.exchange.sheets import Cell

_MOST_LENGTH_CM = 1e5
_FEWEST_CLASSES_TO_SHOW_A_WIDTH = 3
_END = r"(\d+(?:[.,]\d+)?)"
_RANGE = re.compile(rf"{_END} ?(?:-|–|—|to|- ?<|to <) ?{_END}|[\[(](\d+(?:\.\d+)?), ?{_END}[\])]")
# A class such as 10–10.9 or 10–11 may end one unit of measurement short of the next.
_LAST_UNITS_CM = (0, 0.01, 0.1, 0.5, 1)


def read_classes(
    body: Body, kind: Column, index: int, values: dict[str, Coded]
) -> dict[str, Coded]:
    """Lower limits and widths, or the lengths of single fish."""
    header, cells = body.headers[index] or str(index + 1), body.cells[index]
    unit = unit_in(header, "cm")
    if other_lengths([header]) and body.heading.meant(header) == header:
        cause = f'"{header}" is not total length.'
        remedy = f"Convert it, or match it to {MID.name}."
        body.refuse(header, fault_message("not_total_length", cause, remedy))
    lookalikes.warn_of_other_length(body, header)
    # Single fish have no classes, and the exchange table's own come by their lower limits.
    is_grouped = kind.name != "length_cm" or "count" in values
    if body.options.classes and is_grouped and "class_width_cm" not in values:
        kind = LOWER if body.options.classes == "lower" else MID
    column, readings = replace(kind, name="length_cm", required=True), [body.columns[index]]
    spans = None
    if any(range_ends(cell) for cell in cells.values):
        ends = body.apply(header, cells, _checked_ends).map(lambda pair: pair or ("0", "0"))
        lengths, uppers = (
            body.parse(column, ends.map(itemgetter(i)), readings, unit) for i in (0, 1)
        )
        spans = Coded.zipped(lengths, uppers).map(lambda p: round((p[1] or 0) - (p[0] or 0), 6))
    else:
        lengths = body.read(column, index, unit)
    lengths = body.apply(header, lengths, _possible_length)
    body.columns[index].meaning = CLASS.name if spans else kind.name
    if kind.name == "length_cm" and spans is None:
        if is_grouped and "class_width_cm" not in values:
            lookalikes.warn_of_classes(body, lengths.values)
        return {"length_cm": lengths}

    widths = values.get("class_width_cm") or _widths(body, lengths, spans, values.get("species"))
    if spans is None and kind != LOWER:
        if kind == CLASS:
            body.warn(
                "midpoints_assumed",
                phrase("lengths are read as class midpoints."),
                phrase('If they are lower limits, head them "lower" or use --classes lower.'),
            )
        lengths = Coded.zipped(lengths, widths).map(
            lambda pair: pair[0] and round(pair[0] - (pair[1] or 0) / 2, 6)
        )
    return {"length_cm": lengths, "class_width_cm": widths}


def share_unit_with_width(body: Body, index: int) -> None:
    """A class width that states no unit has that of the lengths in this column."""
    if (width := body.found.get("class_width_cm")) is not None and not body.units[width]:
        stated = unit_in(body.headers[index], "cm") or body.units.get(index, "")
        body.units[width] = body.options.length_unit or stated


def range_ends(cell: Cell) -> tuple[str, ...] | None:
    found = isinstance(cell, str) and _RANGE.fullmatch(re.sub(r" ?[cm]m$", "", cell))
    if not found:
        return None
    unit = str(cell)[-2:] if str(cell).endswith("m") else ""
    return tuple(end + unit for end in found.groups() if end)


def _checked_ends(cell: Cell) -> tuple[str, ...]:
    if ends := range_ends(cell):
        return ends
    excel = (
        " Excel may have made it a date or a number."
        if is_number(cell) or is_sample_date(cell)
        else ""
    )
    cause = f'"{shown(cell)}" is not a range like the others.{excel}'
    raise InputError(fault_message("not_a_range", cause, "Give both its ends."))


def _possible_length(length_cm: float | None) -> float | None:
    if length_cm is not None and not 0 <= length_cm <= _MOST_LENGTH_CM:
        cause = f"{length_cm:g} is not a possible length."
        raise InputError(fault_message("impossible_length", cause, "Correct it."))
    return length_cm


def _widths(body: Body, lengths: Coded, spans: Coded | None, species: Coded | None) -> Coded:
    species = (species or Coded.constant("", len(lengths))).map(lambda name: name_key(name or ""))
    classes_cm: dict[str, list[float]] = {}
    widths: dict[str, float] = {}
    for code, name in enumerate(species.values):
        rows = (species.codes == code) & ~body.faulty
        classes_cm[name] = lengths.take(rows).values
        try:
            widths[name] = _width(classes_cm[name], spans.take(rows).values if spans else [])
        except InputError as error:
            body.problems.append(Problem(body.sheet.place(), None, str(error)))
    return species.map((widths if spans else _shared_with_the_rare(widths, classes_cm)).get)


def _shared_with_the_rare(
    widths: dict[str, float], classes_cm: dict[str, list[float]]
) -> dict[str, float]:
    """One or two classes show no width, so they take that of a species on whose steps they lie."""
    common = [name for name in widths if len(classes_cm[name]) >= _FEWEST_CLASSES_TO_SHOW_A_WIDTH]
    shared = dict(widths)
    for rare in set(widths) - set(common):
        fitting = {
            widths[name]
            for name in common
            if _are_whole((np.array(classes_cm[rare]) - classes_cm[name][0]) / widths[name])
        }
        if len(fitting) == 1:
            shared[rare] = fitting.pop()
    return shared


def _are_whole(steps: Any) -> bool:
    return bool(np.allclose(steps, np.rint(steps), atol=0.01))


def _width(lengths_cm: list[float], spans_cm: list[float]) -> float:
    """A class without a row holds no fish, so a gap may be several classes wide."""
    ordered = np.unique(lengths_cm)
    gaps = np.diff(ordered)
    if len(spans_cm) > 1 or (spans_cm and spans_cm[0] <= 0):
        raise _unequal_classes()
    narrowest = float(gaps.min()) if len(gaps) else None
    candidates = [spans_cm[0] + unit for unit in _LAST_UNITS_CM] if spans_cm else [narrowest or 1.0]
    candidates.sort(key=lambda width: abs(width - (narrowest or 0)) > 1e-6)
    for width in candidates:
        if np.allclose(gaps / width, np.maximum(np.rint(gaps / width), 1), atol=0.01):
            return round(width, 6)
    steps = gaps / candidates[0]
    odd = ordered[1 + np.abs(steps - np.rint(steps)).argmax()]
    raise _unequal_classes(f" (see {odd:g})")


def _unequal_classes(example: str = "") -> InputError:
    cause = f"The classes are not equally wide{example}."
    return InputError(fault_message("unequal_classes", cause, "Regroup or correct them."))
