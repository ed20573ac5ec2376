"""The columns that the tables by month, site and gear share."""

from __future__ import annotations

from collections.abc import Sequence

from django.utils.translation import gettext as _

from cedrs.estimates.columns import Column, FigureTable, Row, figure_table, number, quantity, words


def figure_labels() -> dict[str, str]:
    return {"catch_kg": _("Catch, kg"), "trips": _("Trips"), "cpue_kg": _("Kg per trip")}


def with_figures(title: str, labels: list[Column], rows: Sequence[Row], note: str) -> FigureTable:
    """The last row is the total. A column that is unknown throughout is left out."""
    columns = [
        *labels,
        *(
            quantity(label, key)
            for key, label in figure_labels().items()
            if any(row[key]["value"] is not None for row in rows)
        ),
        number(_("Days"), "days_sampled"),
        number(_("Interviews"), "trips_interviewed"),
    ]
    return figure_table(title, columns, rows, ends_with_total=True, note=note)


def parts_table(title: str, label: str, parts: Sequence[Row], whole: Row) -> FigureTable:
    """Parts and their total, each with a ``name``. The note says why they might not add up."""
    known = [part["catch_kg"]["value"] is not None for part in parts]
    note = ""
    if whole["catch_kg"]["value"] is None and any(known):
        note = _("The rows are not added up, because too much of the catch is unknown.")
    elif whole["catch_kg"]["value"] is not None and not all(known):
        note = _(
            "The rows add up to less than the total. A row without a catch is mostly imputed: it "
            "counts in the total, but is too uncertain to show alone."
        )
    rows = [*parts, {**whole, "behind": {}}] if parts else []
    return with_figures(title, [words(label, "name")], rows, note)
