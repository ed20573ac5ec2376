"""Forms for what a district keeps up: reservoirs, sites, fishing days and enumerators."""

from __future__ import annotations

from typing import Any

from django import forms
from django.contrib.auth.password_validation import validate_password
from django.db import models
from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _

from cedrs.accounts.models import User
from cedrs.common.models import check_year
from cedrs.office.forms.fields import DateField, NumberField, WholeField
from cedrs.office.record_labels import has_label, label_of
from cedrs.registry.models import FishingDays, Reservoir, Site, StockParameters, WaterLevel


def _typed_field(field: models.Field[Any, Any], **options: Any) -> Any:
    kinds = {
        models.FloatField: NumberField,
        models.IntegerField: WholeField,
        models.DateField: DateField,
    }
    if form_class := kinds.get(type(field)):
        options["form_class"] = form_class
    if has_label(field.name):
        options.setdefault("label", lazy(label_of, str)(field.name))
    return field.formfield(**options)


class RegistryForm(forms.ModelForm):
    """``unique_with`` names a field that may occur once in a reservoir.

    ``listed`` is then the entry that has the typed value already.
    """

    unique_with = ""
    listed: Any = None

    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.label_suffix = ""
        if isinstance(district := self.fields.get("district"), forms.ModelChoiceField):
            district.queryset, district.required = user.managed_districts(), True
            if len(districts := user.managed_districts()) == 1:
                self.initial["district"] = districts[0].pk

    class Meta:
        formfield_callback = staticmethod(_typed_field)

    def clean(self) -> dict[str, Any]:
        super().clean()
        if value := self.cleaned_data.get(self.unique_with):
            key = {"reservoir": self.instance.reservoir_id, self.unique_with: value}
            self.listed = (
                self._meta.model.objects.filter(**key).exclude(pk=self.instance.pk).first()
            )
            if self.listed:
                self.add_error(self.unique_with, _("This is listed already. Edit that entry."))
        return self.cleaned_data


class ReservoirForm(RegistryForm):
    class Meta(RegistryForm.Meta):
        model = Reservoir
        fields = [
            "name",
            "district",
            "area_ha",
            "temperature_c",
            "min_mesh_mm",
            "rest_days_per_month",
        ]
        labels = {
            "area_ha": _("Area at full supply (ha)"),
            "temperature_c": _("Mean water temperature (°C)"),
            "min_mesh_mm": _("Legal minimum mesh (mm)"),
        }
        help_texts = {
            "rest_days_per_month": _(
                "Days without fishing, assumed for a month whose fishing days are not recorded."
            )
        }


class SiteForm(RegistryForm):
    subject = _("site")

    class Meta(RegistryForm.Meta):
        model = Site
        fields = ["name", "opened_on", "closed_on"]
        help_texts = {"closed_on": _("Close a site that is no longer used; its records stay.")}


class FishingDaysForm(RegistryForm):
    subject = _("fishing days")
    unique_with = "month"
    month = forms.DateField(
        label=_("Month"),
        input_formats=["%Y-%m"],
        validators=[check_year],
        widget=forms.DateInput({"type": "month", "placeholder": "YYYY-MM"}, "%Y-%m"),
        error_messages={"invalid": _("Write the month as YYYY-MM.")},
    )

    class Meta(RegistryForm.Meta):
        model = FishingDays
        fields = ["month", "fishing_days"]
        help_texts = {
            "fishing_days": _("Leave out rest days and closed or dry days, not bad weather.")
        }


class WaterLevelForm(RegistryForm):
    subject = _("water level")
    unique_with = "date"

    class Meta(RegistryForm.Meta):
        model = WaterLevel
        fields = ["date", "level_m", "area_ha"]
        labels = {"level_m": _("Level (m)"), "area_ha": _("Water area (ha)")}

    def clean(self) -> dict[str, Any]:
        given = super().clean()
        if not self.errors and given["level_m"] is None and given["area_ha"] is None:
            self.add_error("level_m", _("Give the level or the area."))
        return given


class ParametersForm(RegistryForm):
    subject = _("stock parameters")
    unique_with = "species"

    class Meta(RegistryForm.Meta):
        model = StockParameters
        labels = {
            "linf_cm": "L∞ (cm)",
            "k": _("K (per year)"),
            "m": _("M (per year)"),
            "maturity_cm": _("Length at maturity (cm)"),
            "weight_a": _("Length–weight a (g from cm)"),
            "weight_b": _("Length–weight b"),
            "selection_factor": _("Selection factor (cm per mm)"),
            "selection_cv": _("Selection CV"),
        }
        fields = ["species", *labels]


class EnumeratorForm(RegistryForm):
    new_password = forms.CharField(
        label=_("New password"),
        strip=False,
        required=False,
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
        help_text=_("At least 8 characters. A new one logs out this enumerator's tablets."),
    )

    class Meta(RegistryForm.Meta):
        model = User
        fields = ["username", "first_name", "last_name", "district", "reservoirs", "is_active"]
        widgets = {"reservoirs": forms.CheckboxSelectMultiple}
        labels = {
            "username": _("Username"),
            "first_name": _("First name"),
            "last_name": _("Last name"),
            "reservoirs": _("Reservoirs"),
            "is_active": _("May log in"),
        }
        help_texts = dict.fromkeys(("username", "district", "reservoirs", "is_active"), "")

    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, user=user, **kwargs)
        self.fields["reservoirs"].queryset = user.visible_reservoirs()  # type: ignore[attr-defined]
        self.fields["new_password"].required = self.instance.pk is None

    def clean_new_password(self) -> str:
        if password := self.cleaned_data["new_password"]:
            validate_password(password, User(username=self.cleaned_data.get("username", "")))
        return str(password)

    def save(self, commit: bool = True) -> Any:
        if password := self.cleaned_data["new_password"]:
            self.instance.set_password(password)
        return super().save(commit)
