"""The form on which an administrator gives a user a new password."""

from typing import Any

from axes.utils import reset as unlock
from django.contrib.auth.forms import AdminPasswordChangeForm


class UnlockingPasswordForm(AdminPasswordChangeForm):
    def save(self, commit: bool = True) -> Any:
        # Whoever forgot a password has usually tried it five times.
        unlock(username=self.user.get_username())
        return super().save(commit)
