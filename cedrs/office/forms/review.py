"""The filter above the review queue."""

from __future__ import annotations

from django import forms
from django.db.models import QuerySet
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from cedrs.accounts.models import User
from cedrs.registry.models import Reservoir


class QueueFilter(forms.Form):
    reservoir = forms.ModelChoiceField(
        Reservoir.objects.none(), required=False, empty_label=_("All")
    )

    def __init__(self, data: QueryDict, user: User) -> None:
        super().__init__(data)
        self._visible = user.visible_reservoirs()
        self.fields["reservoir"].queryset = self._visible  # type: ignore[attr-defined]

    def reservoirs(self) -> QuerySet[Reservoir]:
        """The chosen one, or without a valid choice all that the user may see."""
        chosen = self.is_valid() and self.cleaned_data["reservoir"]
        return self._visible.filter(pk=chosen.pk) if chosen else self._visible
