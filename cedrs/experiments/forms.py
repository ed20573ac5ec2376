"""The forms of the panel and water pages."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterator
from typing import Any

from django import forms
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from assessment.results import InsufficientDataError
from assessment.water import LevelRow, LevelTable
from cedrs.accounts.models import User
from cedrs.common.models import range_of
from cedrs.registry.models import LevelArea, Reservoir

_MOST_ROWS = 1000
# A comma inside a number is refused, since 1,200 could be 1200 or 1.2.
_BETWEEN_CELLS = re.compile(r" *[\t;] *|, +| +")
_NUMBER = re.compile(r"-?(\d+\.?\d*|\.\d+)(e-?\d+)?")


class PanelRemovalForm(forms.Form):
    panels: Any = forms.ModelMultipleChoiceField(
        None,
        widget=forms.MultipleHiddenInput,
        error_messages={"required": gettext_lazy("Tick the panels to remove.")}
        | dict.fromkeys(
            ["invalid_choice", "invalid_pk_value"],
            gettext_lazy("A ticked panel is gone already. Check the list and try again."),
        ),
    )
    reason = forms.CharField(label=gettext_lazy("Reason for removing"), max_length=100)

    def __init__(self, data: Any, *, reservoir: Reservoir) -> None:
        super().__init__(data, label_suffix="")
        self.fields["panels"].queryset = reservoir.panels.all()  # type: ignore[attr-defined]

    @transaction.atomic
    def save(self, user: User) -> int:
        """Remove the ticked panels, and return their number."""
        for panel in (ticked := self.cleaned_data["panels"]):
            panel.delete_as(user, self.cleaned_data["reason"])
        return len(ticked)


class LevelTableForm(forms.Form):
    """A level–area table as text, so that it can be pasted from a spreadsheet."""

    rows = forms.CharField(
        label=gettext_lazy("Level (m), area (ha) and volume (million m³)"),
        help_text=gettext_lazy(
            "One level on each line, with spaces between the numbers, or paste the columns from a "
            "spreadsheet. The volume may be left out. Use the gauge that the levels are read on."
        ),
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 12, "cols": 60, "class": "long"}),
    )
    reason = forms.CharField(label=gettext_lazy("Source, or reason for the change"), max_length=100)
    stamp = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, data: Any, *, reservoir: Reservoir) -> None:
        self._reservoir = reservoir
        initial = {"rows": self._stored(), "stamp": self._stamp()}
        super().__init__(data and data.copy(), initial=initial, label_suffix="")

    def clean_rows(self) -> list[LevelRow]:
        lines = self.cleaned_data["rows"].splitlines()
        rows = [_row(number, line) for number, line in enumerate(lines, 1) if line.strip()]
        if len(rows) > _MOST_ROWS:
            raise forms.ValidationError(_("Give at most %(most)d rows.") % {"most": _MOST_ROWS})
        try:
            notices = LevelTable(rows).notices if rows else []
        except InsufficientDataError as refusal:
            notices = [refusal.notice]
        except ValueError as error:
            raise forms.ValidationError(str(error)) from error
        if faults := [one.message for one in notices if one.code != "volume_above_lowest_level"]:
            raise forms.ValidationError(faults[0])
        return rows

    @transaction.atomic
    def save(self, user: User) -> bool:
        """False, with an error on the form, if the table changed since the form was shown."""
        Reservoir.objects.select_for_update().get(pk=self._reservoir.pk)
        if self.cleaned_data["stamp"] != (stamp := self._stamp()):
            self.data["stamp"] = stamp  # type: ignore[index]
            message = _(
                "The table changed while you were typing. It is shown above. Save again to "
                "replace it with yours."
            )
            self.add_error(None, message)
            return False
        reason = self.cleaned_data["reason"]
        stored = {row.level_m: row for row in self._reservoir.level_areas.all()}
        for typed in self.cleaned_data["rows"]:
            row = stored.pop(typed.level_m, LevelArea(reservoir=self._reservoir))
            if row.differs_from(typed._asdict()):
                row.level_m, row.area_ha, row.volume_mcm = typed
                row.save_as(user, reason)
        for row in stored.values():
            row.delete_as(user, reason)
        return True

    def _stored(self) -> str:
        rows = self._reservoir.level_areas.order_by("level_m").values_list(*LevelRow._fields)
        return "\n".join("  ".join(_cells(row)) for row in rows)

    def _stamp(self) -> str:
        return hashlib.sha256(self._stored().encode()).hexdigest()


def _cells(row: tuple[float | None, ...]) -> Iterator[str]:
    # In full, so that saving an untouched row does not round it.
    return (repr(value).removesuffix(".0") for value in row if value is not None)


def _row(number: int, line: str) -> LevelRow:
    cells = _BETWEEN_CELLS.split(line.strip(" ").rstrip("\t; "))
    place = {"line": number, "text": line.strip()[:60]}
    if len(cells) not in (2, 3) or not all(map(_NUMBER.fullmatch, cells)):
        message = _(
            "Line %(line)d, “%(text)s”: give two or three numbers with spaces between them, such "
            "as 2.5 1200. Leave out headings, units and commas."
        )
        raise forms.ValidationError(message % place)
    for name, cell in zip(LevelRow._fields, cells, strict=False):
        low, high = range_of(LevelArea, name)
        if not low <= float(cell) <= high:
            message = _("Line %(line)d: %(text)s is impossible. Give %(low)s to %(high)s.")
            limits = {"text": cell[:60], "low": f"{low:,}", "high": f"{high:,}"}
            raise forms.ValidationError(message % (place | limits))
    level_m, area_ha, *volume_mcm = map(float, cells)
    return LevelRow(level_m, area_ha, *volume_mcm)
