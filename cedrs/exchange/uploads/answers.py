"""What each question about a name can be answered with."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _

from cedrs.accounts.models import User
from cedrs.common.names import name_key
from cedrs.exchange.layouts import office_sheet
from cedrs.exchange.layouts.heading import EVERY_COLUMN, LOWER, MID
from cedrs.exchange.layouts.length_tables import WIDE
from cedrs.exchange.options import IGNORE
from cedrs.exchange.schema import TABLES
from cedrs.exchange.uploads.labels import layout_in_words
from cedrs.exchange.uploads.questions import Question
from cedrs.registry.models import Gear, Site, Species

Choices = list[tuple[str, Any]]
# Headers that the reader knows, for a file that has another unit than the table and does not say.
_OTHER_HEADERS = {
    "weight_kg": ["catch (g)", "catch (lb)"],
    "mesh_mm": ["mesh (inch)", "mesh (cm)"],
    "length_cm": ["total length (mm)"],
    "level_m": ["water level (ft)"],
    "area_ha": ["water area (acres)"],
    "date": ["year", "month", "day"],
    "month": ["year"],
}


class Answers:
    def __init__(self, user: User, questions: Sequence[Question]) -> None:
        self._visible, self._questions = user.visible_reservoirs(), questions

    def to(self, question: Question) -> Choices:
        """The first leaves the name as the reader takes it. Then come the likely ones."""
        first, rest = {
            "sheet": self._sheet_answers,
            "column": self._column_answers,
            "species": self._species_answers,
            "gear": self._gear_answers,
            "reservoir": self._reservoir_answers,
            "site": self._site_answers,
        }[question.kind](question)
        flat = [one for pair in rest for one in (pair[1] if isinstance(pair[1], list) else [pair])]
        labels = dict(flat)
        likely = [(name, labels.get(name, name)) for name in question.similar]
        if question.meant and question.meant not in {*labels, *question.similar}:
            likely.append((question.meant, question.meant))
        others = [pair for pair in rest if pair[0] not in question.similar]
        return [("", first), *likely, *others]

    @cached_property
    def species(self) -> Choices:
        names = Species.objects.order_by("scientific_name")
        return [
            (name, f"{name} ({common})" if common else name)
            for name, common in names.values_list("scientific_name", "common_name")
        ]

    @cached_property
    def gears(self) -> Choices:
        return _named(Gear.objects.order_by("name").values_list("name", flat=True))

    @cached_property
    def reservoirs(self) -> list[str]:
        return list(self._visible.order_by("name").values_list("name", flat=True))

    @cached_property
    def sites(self) -> list[tuple[str, str]]:
        """Pairs of a reservoir's key and a site's name."""
        sites = Site.objects.filter(reservoir__in=self._visible).order_by("name")
        return list(sites.values_list("reservoir__name_key", "name"))

    def _sheet_answers(self, question: Question) -> tuple[str, Choices]:
        tables = [(name, layout_in_words(name)) for name in TABLES]
        first = _as_read(question, layout_in_words(question.layout))
        return first, [(IGNORE, _("Leave it out")), *tables]

    def _column_answers(self, question: Question) -> tuple[str, Choices]:
        layout = "length_samples" if question.layout == WIDE else question.layout
        columns = office_sheet.COLUMNS if layout else EVERY_COLUMN
        if layout in TABLES:
            columns = TABLES[layout].columns + ((MID, LOWER) if layout == "length_samples" else ())
        names = [name for c in columns for name in (c.name, *_OTHER_HEADERS.get(c.name, ()))]
        choices: Choices = [(IGNORE, _("Leave it out")), (_("Columns"), _named(sorted(set(names))))]
        if layout not in TABLES:
            choices.append((_("The weight of a species"), self.species))
        return _as_read(question, question.taken_for), choices

    def _species_answers(self, question: Question) -> tuple[str, Choices]:
        return _("As written"), self.species

    def _gear_answers(self, question: Question) -> tuple[str, Choices]:
        return _("As written"), self.gears

    def _reservoir_answers(self, question: Question) -> tuple[str, Choices]:
        return _("A reservoir of this name"), _named(
            [*self.reservoirs, *self._new_beside(question)]
        )

    def _site_answers(self, question: Question) -> tuple[str, Choices]:
        stored = [name for key, name in self.sites if key == name_key(question.reservoir)]
        return _("A site of this name"), _named([*stored, *self._new_beside(question)])

    def _new_beside(self, question: Question) -> list[str]:
        return [
            other.written
            for other in self._questions
            if (other.kind, other.reservoir) == (question.kind, question.reservoir)
            and other is not question
            and not other.meant
        ]


def _as_read(question: Question, meaning: str | None) -> str:
    if question.meant:
        return _("As written")
    return _("As read: %(meaning)s") % {"meaning": meaning} if meaning else _("Not understood")


def _named(names: Any) -> Choices:
    return [(name, name) for name in dict.fromkeys(names)]
