"""The form on which users change their own password."""

from __future__ import annotations

from typing import Any

from django.contrib.auth.forms import PasswordChangeForm
from django.utils.translation import gettext as _


class PasswordForm(PasswordChangeForm):
    def __init__(self, *args: Any) -> None:
        super().__init__(*args, label_suffix="")
        self.fields["new_password1"].help_text = _(
            "At least 8 characters. Your tablets, scripts and other browsers must log in again."
        )
        self.fields["new_password2"].help_text = ""
