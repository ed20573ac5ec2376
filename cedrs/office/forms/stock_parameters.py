"""Forms for what a scientist pins or supposes."""

from __future__ import annotations

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from assessment.priors import PRIOR_NAMES
from cedrs.office.field_labels import figure
from cedrs.office.forms.fields import ProductsField
from cedrs.office.forms.registry import RegistryForm, ReservoirItemForm
from cedrs.registry.models import Species, SpeciesPrior, StockParameters


class _LengthsField(ProductsField):
    def prepare_value(self, value: Any) -> Any:
        return " ".join(map(figure, value)) if isinstance(value, list) else value

    def has_changed(self, initial: Any, data: Any) -> bool:
        return super().has_changed(self.prepare_value(initial), data)

    def clean(self, value: Any) -> Any:
        return [length_cm for (length_cm,) in super().clean(value)]


class ParametersForm(ReservoirItemForm):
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


class PinsForm(RegistryForm):
    sex = forms.ChoiceField(
        label=_("Sex"),
        choices=[("", _("Both")), ("F", _("Females")), ("M", _("Males"))],
        required=False,
    )
    lengths_at_age_cm = _LengthsField(
        1,
        1,
        "14,5 22 27",
        label=_("Mean lengths of aged fish at 1, 2, 3… years (cm)"),
        help_text=_("They set the priors on growth, by Gulland and Holt's plot."),
    )

    class Meta(RegistryForm.Meta):
        model = StockParameters
        labels = ParametersForm.Meta.labels | {
            "girth_mm_per_cm": _("Girth (mm per cm)"),
            "sex": _("Sex"),
            "catch_curve_from_cm": _("Catch curve from (cm)"),
            "catch_curve_to_cm": _("Catch curve to (cm)"),
            "spawning_month": _("Spawning month (1–12)"),
            "pool_years": _("Pool the years for ELEFAN"),
            "seasonal_growth": _("Let ELEFAN's growth be seasonal"),
        }
        help_texts = {"girth_mm_per_cm": _("Where a mesh holds the fish, per cm of length.")}
        fields = [*labels, "lengths_at_age_cm"]


class ThresholdsForm(RegistryForm):
    class Meta(RegistryForm.Meta):
        model = Species
        labels = {
            "spr_limit": _("SPR limit"),
            "spr_target": _("SPR target"),
            "mature_from_stage": _("Mature from stage"),
        }
        help_texts = {
            "spr_limit": _("Below it a stock is overexploited."),
            "spr_target": _("Above it a stock is healthy."),
            "mature_from_stage": _("The first maturity stage that counts as mature."),
        }
        fields = list(labels)


class _PriorForm(RegistryForm):
    class Meta(RegistryForm.Meta):
        model = SpeciesPrior
        labels = {
            "name": _("Quantity"),
            "value": _("Median"),
            "sd": _("Spread"),
            "source": _("Source"),
        }
        fields = list(labels)
        help_texts = dict.fromkeys(fields, "")
        widgets = {"source": forms.TextInput({"class": "long"})}


PriorFormSet = forms.inlineformset_factory(
    Species, SpeciesPrior, _PriorForm, extra=1, max_num=len(PRIOR_NAMES)
)
