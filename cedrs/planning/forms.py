"""What a page, the API and a command may ask for, and the forms for days off."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from assessment.months import Month, Period
from cedrs.common.problems import InputError
from cedrs.common.wording import in_words
from cedrs.planning.models import CalendarRules, DayOff
from cedrs.registry.lookup import species_asked_for
from cedrs.registry.models import Species

_LONGEST_PERIOD_MONTHS = 120
_SHORT = {"class": "short"}

SURPLUS_HELP: dict[str, tuple[type, str]] = {
    "first_year": (int, "leave out earlier years"),
    "last_year": (int, "leave out later years"),
    "species": (str, "a code or name; all species by default"),
}
PLAN_HELP: dict[str, tuple[type, str]] = {
    "from": (str, "the first month of records, YYYY-MM; the latest twelve by default"),
    "to": (str, "the last month of records, YYYY-MM"),
    "target": (int, "the limits wanted for a year's catch, in percent; 30 by default"),
    "days": (int, "days a month in the calendar; by default those agreed, or else those needed"),
    "visits": (str, "`turns` or `together`: whether the sites are visited on the same days"),
    "start": (str, "the calendar's first month, YYYY-MM; this month by default"),
    "months": (int, "the calendar's length, up to 24; 12 by default"),
}


class _MonthField(forms.CharField):
    widget = forms.TextInput({"type": "month", "placeholder": "YYYY-MM"})

    def clean(self, value: Any) -> Month | None:
        try:
            return Month.parse(text) if (text := super().clean(value)) else None
        except ValueError as error:
            raise forms.ValidationError(in_words(error)) from error


def _whole(label: Any, low: int, high: int) -> forms.IntegerField:
    widget = forms.NumberInput(_SHORT)
    return forms.IntegerField(label=label, min_value=low, max_value=high, widget=widget)


class _Query(forms.Form):
    def __init__(self, given: Mapping[str, Any]) -> None:
        super().__init__(given, label_suffix="")
        self.fields = self._fields()
        for field in self.fields.values():
            field.required = False

    def _fields(self) -> dict[str, forms.Field]:
        raise NotImplementedError

    def arguments(self) -> dict[str, Any]:
        """Keyword arguments for the function that answers, or an error that names the fields."""
        if not self.is_valid():
            lines = (f"{name}: {' '.join(map(str, words))}" for name, words in self.errors.items())
            raise InputError(" ".join(lines))
        return {name: value for name, value in self.cleaned_data.items() if value is not None}


class SurplusQuery(_Query):
    def _fields(self) -> dict[str, forms.Field]:
        return {
            "first_year": _whole(_("First year"), 1900, 2199),
            "last_year": _whole(_("Last year"), 1900, 2199),
            "species": forms.CharField(label=_("Species")),
        }

    def clean_species(self) -> Species | None:
        try:
            return species_asked_for(name) if (name := self.cleaned_data["species"]) else None
        except InputError as error:
            raise forms.ValidationError(in_words(error)) from error

    def clean(self) -> None:
        first, last = (self.cleaned_data.get(name) for name in ("first_year", "last_year"))
        if first and last and last < first:
            self.add_error("last_year", gettext("Give the earlier year first."))


class PlanQuery(_Query):
    def _fields(self) -> dict[str, forms.Field]:
        visits = [("", _("As usual")), ("turns", _("In turn")), ("together", _("On the same days"))]
        return {
            "from": _MonthField(label=_("Records from")),
            "to": _MonthField(label=_("Records to")),
            "target": _whole(_("Target, ±%"), 1, 100),
            "days": _whole(_("Days a month"), 1, 31),
            "visits": forms.ChoiceField(label=_("Sites are visited"), choices=visits),
            "start": _MonthField(label=_("Calendar from")),
            "months": _whole(_("Months"), 1, 24),
        }

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        first, last = given.get("from"), given.get("to")
        period = Period(first, last) if first and last and first <= last else None
        if (first or last) and not period and not self.errors:
            self.add_error("to", gettext("Give both months, the earlier first, or neither."))
        if period and len(period) > _LONGEST_PERIOD_MONTHS:
            self.add_error("to", gettext("Choose ten years of records at most."))
        return {
            "period": period,
            "target": given.get("target") and given["target"] / 100,
            "days_per_month": given.get("days"),
            "same_days": {"turns": False, "together": True}.get(given.get("visits", "")),
            "start": given.get("start"),
            "months": given.get("months"),
        }


class RulesForm(forms.ModelForm):
    rest_weekdays = forms.TypedMultipleChoiceField(
        label=_("Weekly rest days"),
        choices=WEEKDAYS.items(),
        coerce=int,
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )

    class Meta:
        model = CalendarRules
        fields = ["rest_weekdays", "poya_days_off", "days_per_month", "same_days", "seasons"]
        widgets = {"seasons": forms.Textarea({"rows": 3, "cols": 30})}


class DayOffForm(forms.ModelForm):
    class Meta:
        model = DayOff
        fields = ["first_day", "last_day", "name", "is_poya"]
        widgets = {
            name: forms.DateInput({"type": "date"}, "%Y-%m-%d")
            for name in ("first_day", "last_day")
        }
