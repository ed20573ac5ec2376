"""Forms for what a district keeps up: reservoirs, sites, fishing days and water levels."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from django import forms
from django.db import models
from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _

from cedrs.accounts.models import User
from cedrs.common.models import check_year
from cedrs.office.field_labels import has_label, label_of
from cedrs.office.forms.fields import DateField, NumberField, WholeField
from cedrs.registry.models import FishingDays, Reservoir, Site, WaterLevel

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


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
    """A model form with the office's labels and fields, which offers only the user's districts."""

    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.label_suffix = ""
        if isinstance(district := self.fields.get("district"), forms.ModelChoiceField):
            district.queryset, district.required = user.managed_districts(), True
            if len(districts := user.managed_districts()) == 1:
                self.initial["district"] = districts[0].pk

    class Meta:
        formfield_callback = staticmethod(_typed_field)


class ReservoirItemForm(RegistryForm):
    """An entry in one of a reservoir's lists, which the page's title calls ``subject``.

    ``unique_with`` names a field whose value may occur only once in a reservoir. If another entry
    has the typed value already, ``listed`` is that entry.
    """

    subject: StrOrPromise
    unique_with = ""
    listed: Any = None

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


class SiteForm(ReservoirItemForm):
    subject = _("site")

    class Meta(RegistryForm.Meta):
        model = Site
        fields = ["name", "opened_on", "closed_on"]
        help_texts = {"closed_on": _("Close a site that is no longer used; its records stay.")}


class FishingDaysForm(ReservoirItemForm):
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


class WaterLevelForm(ReservoirItemForm):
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
