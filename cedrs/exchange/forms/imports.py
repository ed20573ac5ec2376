"""The withdrawal of an import."""

from django import forms
from django.utils.translation import gettext_lazy as _


class WithdrawalForm(forms.Form):
    reason = forms.CharField(
        label=_("Why it is withdrawn, for the history of the records"),
        label_suffix="",
        max_length=1000,
    )
