from __future__ import annotations

from django.contrib.auth.models import AbstractUser
from django.db import models

from cedrs.registry.models import District, Reservoir


class Role(models.TextChoices):
    ENUMERATOR = "enumerator"
    OFFICER = "officer", "District officer"
    SCIENTIST = "scientist"
    MINISTRY = "ministry"
    ADMINISTRATOR = "administrator"


class User(AbstractUser):
    role = models.CharField(max_length=20, choices=Role, default=Role.ENUMERATOR)
    district = models.ForeignKey(
        District, models.PROTECT, null=True, blank=True, help_text="What a district officer sees."
    )
    reservoirs = models.ManyToManyField(Reservoir, blank=True, help_text="What an enumerator sees.")

    def visible_reservoirs(self) -> models.QuerySet[Reservoir]:
        """The one scoping rule for pages, the API and downloads."""
        if self.is_superuser or self.role in (Role.SCIENTIST, Role.MINISTRY, Role.ADMINISTRATOR):
            return Reservoir.objects.all()
        if self.role == Role.OFFICER:
            return Reservoir.objects.filter(district__isnull=False, district=self.district_id)
        return self.reservoirs.all()

    @property
    def may_assess(self) -> bool:
        return self.is_superuser or self.role in (Role.OFFICER, Role.SCIENTIST, Role.ADMINISTRATOR)
