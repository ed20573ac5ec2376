"""The form for an enumerator's login and reservoirs."""

from __future__ import annotations

from typing import Any

from django import forms
from django.contrib.auth.password_validation import validate_password
from django.utils.translation import gettext_lazy as _

from cedrs.accounts.models import User
from cedrs.office.forms.registry import RegistryForm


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
