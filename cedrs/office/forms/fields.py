"""Form fields for what people type: decimal commas, and lists such as "76x10 89x5"."""

from __future__ import annotations

import re
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from cedrs.accounts.models import User
from cedrs.common.models import check_year
from cedrs.office.field_labels import figure
from cedrs.registry.models import Site

_NUMBER = re.compile(r"-?([0-9]{1,15}([.,][0-9]*)?|[.,][0-9]+)(e-[0-9]{1,3})?")
_LIKE_THOUSANDS = re.compile(r"-?[1-9][0-9]{0,2},[0-9]{3}")
_LIKE_A_LIST = re.compile(r"[0-9]+,[0-9]{2}")


def _number(text: str) -> float:
    if _LIKE_THOUSANDS.fullmatch(text):
        message = _('"%(text)s" could mean two things. Write %(decimal)s or %(whole)s.')
        options = {"decimal": text.replace(",", "."), "whole": text.replace(",", "")}
        raise forms.ValidationError(message % {"text": text, **options})
    if not _NUMBER.fullmatch(text):
        raise forms.ValidationError(
            _('"%(text)s" is not a number. Give one number, without a unit.') % {"text": text}
        )
    return float(text.replace(",", "."))


class NumberField(forms.FloatField):
    widget = forms.TextInput({"inputmode": "decimal", "class": "short"})

    def __init__(self, *, required: bool = False, **options: Any) -> None:
        super().__init__(required=required, **options)

    def prepare_value(self, value: Any) -> Any:
        return figure(value) if isinstance(value, float) else value

    def to_python(self, value: Any) -> Any:
        text = "" if value is None else str(value).strip()
        return _number(text) if text else None


class WholeField(NumberField):
    def to_python(self, value: Any) -> Any:
        if (number := super().to_python(value)) is None:
            return None
        if not re.fullmatch(r"-?[0-9]+", str(value).strip()):
            raise forms.ValidationError(_("Give a whole number, in digits only."))
        return int(number)


class ProductsField(forms.CharField):
    """Groups of numbers joined by x, with spaces between the groups."""

    def __init__(self, fewest: int, most: int, example: str, **options: Any) -> None:
        self._sizes, self._example = range(fewest, most + 1), example
        super().__init__(required=False, widget=forms.TextInput({"class": "long"}), **options)

    def clean(self, value: Any) -> Any:
        text = re.sub(r"\s*[xX×*]\s*", "x", super().clean(value))
        groups = [group.rstrip(",") for group in re.split(r"[\s;]+", text) if group.strip(",")]
        for group in groups:
            if len(group.split("x")) not in self._sizes or _LIKE_A_LIST.search(group):
                raise forms.ValidationError(
                    _('"%(text)s" is not clear. Write them like this, with spaces: %(example)s')
                    % {"text": group, "example": self._example}
                )
        return [[_number(text) for text in group.split("x")] for group in groups]


class DateField(forms.DateField):
    """Plain text, since a browser's own date field may put the month first."""

    widget = forms.DateInput({"placeholder": _("day/month/year"), "class": "short"}, "%Y-%m-%d")
    default_error_messages = {"invalid": _("Write the date as 31/3/2024 or 2024-03-31.")}

    def __init__(self, **options: Any) -> None:
        super().__init__(
            input_formats=["%Y-%m-%d", "%d/%m/%Y", "%d.%m.%Y", "%d-%m-%Y"],
            validators=[check_year],
            **options,
        )


class SiteField(forms.ModelChoiceField):
    def __init__(self) -> None:
        super().__init__(Site.objects.none(), label=_("Site"), empty_label=_("Choose"))

    def offer(self, user: User) -> None:
        sites = Site.objects.filter(reservoir__in=user.visible_reservoirs())
        self.queryset = sites.select_related("reservoir").order_by(
            "reservoir__name_key", "name_key"
        )

    def label_from_instance(self, site: Site) -> str:
        return f"{site.reservoir}: {site}"
