from __future__ import annotations

from typing import Any

from django.contrib.auth.models import AbstractUser
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from cedrs.registry.models import District, Reservoir

__all__ = ["Role", "Token", "User"]


class Role(models.TextChoices):
    ENUMERATOR = "enumerator", _("Enumerator")
    OFFICER = "officer", _("District officer")
    SCIENTIST = "scientist", _("Scientist")
    MINISTRY = "ministry", _("Ministry")
    ADMINISTRATOR = "administrator", _("Administrator")


class User(AbstractUser):
    role = models.CharField(max_length=20, choices=Role, default=Role.ENUMERATOR)
    district = models.ForeignKey(
        District, models.PROTECT, null=True, blank=True, help_text="What a district officer sees."
    )
    reservoirs = models.ManyToManyField(Reservoir, blank=True, help_text="What an enumerator sees.")

    def save(self, *args: Any, **kwargs: Any) -> None:
        if self.role == Role.ADMINISTRATOR:
            self.is_staff = True
        elif self.is_staff and not self.is_superuser:
            stored = User.objects.filter(pk=self.pk).first()
            # Someone who was an administrator until now had it from that alone.
            self.is_staff = not (stored and stored.may_administer)
        super().save(*args, **kwargs)

    def clean(self) -> None:
        super().clean()
        if self.role == Role.OFFICER and not self.district_id and not self.is_superuser:
            raise ValidationError({"district": "Choose a district, or this officer sees nothing."})

    def has_perm(self, perm: str, obj: Any = None) -> bool:
        return (self.is_active and self._is()) or super().has_perm(perm, obj)

    def has_module_perms(self, app_label: str) -> bool:
        return (self.is_active and self._is()) or super().has_module_perms(app_label)

    def visible_reservoirs(self) -> models.QuerySet[Reservoir]:
        """The one scoping rule for pages, the API and downloads."""
        if self._is(Role.SCIENTIST, Role.MINISTRY):
            return Reservoir.objects.all()
        if self.role == Role.OFFICER:
            return Reservoir.objects.filter(district__isnull=False, district=self.district_id)
        return self.reservoirs.all()

    def visible_districts(self) -> models.QuerySet[District]:
        """Those of which this user sees every reservoir."""
        if self.may_see_nation:
            return District.objects.all()
        return self.managed_districts()

    def managed_districts(self) -> models.QuerySet[District]:
        if self._is():
            return District.objects.all()
        return District.objects.filter(pk__in=[self.district_id] if self.may_manage else [])

    def managed_enumerators(self) -> models.QuerySet[User]:
        """Whoever sets a password gains the account, so none of these sees more than this user."""
        enumerators = User.objects.filter(role=Role.ENUMERATOR, is_staff=False, is_superuser=False)
        if self._is():
            return enumerators
        districts = self.managed_districts()
        ours = models.Q(district__in=districts) | models.Q(reservoirs__district__in=districts)
        elsewhere = Reservoir.objects.exclude(district__in=districts)
        return enumerators.filter(ours).exclude(reservoirs__in=elsewhere).distinct()

    @property
    def may_administer(self) -> bool:
        return self._is()

    @property
    def may_assess(self) -> bool:
        return self._is(Role.OFFICER, Role.SCIENTIST)

    @property
    def may_record(self) -> bool:
        return self._is(Role.ENUMERATOR, Role.OFFICER)

    @property
    def may_manage(self) -> bool:
        """Rule on records, correct them, and keep sites, reservoirs and enumerators."""
        return self._is(Role.OFFICER)

    @property
    def may_import(self) -> bool:
        return self._is(Role.OFFICER, Role.SCIENTIST)

    @property
    def may_release(self) -> bool:
        return self._is(Role.OFFICER)

    @property
    def may_see_totals(self) -> bool:
        """See totals over the reservoirs that they see."""
        return self._is(Role.OFFICER, Role.SCIENTIST, Role.MINISTRY)

    @property
    def may_see_nation(self) -> bool:
        return self._is(Role.SCIENTIST, Role.MINISTRY)

    @property
    def may_inspect(self) -> bool:
        """Open the review pages and the history of records."""
        return self._is(Role.OFFICER, Role.SCIENTIST)

    @property
    def may_set_parameters(self) -> bool:
        return self._is(Role.SCIENTIST)

    @property
    def may_see_names(self) -> bool:
        """See which craft made a trip."""
        return self._is(Role.ENUMERATOR, Role.OFFICER, Role.SCIENTIST)

    def _is(self, *roles: Role) -> bool:
        """An administrator has every role."""
        return self.is_superuser or self.role in (Role.ADMINISTRATOR, *roles)


class Token(models.Model):
    """The login of one tablet or script. Only a digest of its secret is kept."""

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    password_digest = models.CharField(max_length=64, help_text="A new password ends the login.")
    created_at = models.DateTimeField(auto_now_add=True)
    used_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.name
