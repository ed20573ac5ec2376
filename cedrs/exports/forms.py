"""The choices of the downloads page."""

from __future__ import annotations

from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from assessment.months import Month, Period
from cedrs.exports.length_export import LAYOUTS
from cedrs.registry.models import Reservoir, Species


class ReservoirForm(forms.Form):
    reservoir = forms.ModelChoiceField(
        Reservoir.objects.none(), label=_("Reservoir"), required=False, empty_label=_("All")
    )

    def __init__(self, data: Any, visible: QuerySet[Reservoir]) -> None:
        super().__init__(data, auto_id=f"{type(self).__name__}-%s", label_suffix="")
        self._visible = self.fields["reservoir"].queryset = visible  # type: ignore[attr-defined]

    def reservoirs(self) -> QuerySet[Reservoir]:
        chosen = self.cleaned_data["reservoir"]
        return self._visible.filter(pk=chosen.pk) if chosen else self._visible


class RecordsForm(ReservoirForm):
    file_type = forms.ChoiceField(
        label=_("File"), choices=[("xlsx", _("Excel workbook")), ("zip", _("CSV files in a zip"))]
    )


class BlankForm(ReservoirForm):
    kind = forms.ChoiceField(
        label=_("Form"),
        choices=[
            ("workbook", _("Blank workbook")),
            ("paper", _("Field forms to print")),
            ("odk", _("Form for ODK and Kobo")),
        ],
    )
    language = forms.ChoiceField(
        label=_("Language on paper"),
        choices=[
            ("en", _("English")),
            ("si", _("English and Sinhala")),
            ("ta", _("English and Tamil")),
        ],
        required=False,
    )


class _MonthField(forms.CharField):
    def __init__(self, label: Any) -> None:
        widget = forms.TextInput({"type": "month", "placeholder": "YYYY-MM"})
        super().__init__(label=label, required=False, widget=widget)

    def clean(self, value: Any) -> Month | None:
        try:
            return Month.parse(text) if (text := super().clean(value)) else None
        except ValueError:
            raise forms.ValidationError(_("Write the month as YYYY-MM.")) from None


class _SpeciesField(forms.ModelChoiceField):
    def label_from_instance(self, obj: Any) -> str:
        return f"{obj.common_name} ({obj})" if obj.common_name else str(obj)


class LengthsForm(ReservoirForm):
    reservoir = forms.ModelChoiceField(
        Reservoir.objects.none(), label=_("Reservoir"), empty_label=None
    )
    species = _SpeciesField(Species.objects.all(), label=_("Species"), empty_label="–")
    layout = forms.ChoiceField(
        label=_("Program"), choices=zip(LAYOUTS, ["TropFishR", "LBSPR"], strict=True)
    )
    first = _MonthField(_("From"))
    last = _MonthField(_("To"))
    class_width_cm = forms.FloatField(
        label=_("Class width, cm"), required=False, widget=forms.NumberInput({"class": "short"})
    )

    def clean(self) -> dict[str, Any]:
        first, last = (self.cleaned_data.get(name) for name in ("first", "last"))
        if first and last and first <= last:
            return self.cleaned_data | {"period": Period(first, last)}
        if (first or last) and not self.errors:
            raise forms.ValidationError(
                _("Give both months with the earlier first, or neither for all months.")
            )
        return self.cleaned_data | {"period": None}
