from __future__ import annotations

import math
import re
from collections.abc import Collection
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from assessment.messages import Message, phrase
from assessment.months import Month
from assessment.priors import PRIOR_NAMES
from cedrs.common.models import Tracked, between, enforce_ranges
from cedrs.common.names import name_key, tidy

__all__ = [
    "District",
    "FishingDays",
    "Gear",
    "LevelArea",
    "MeshOnSale",
    "PastTotal",
    "Reservoir",
    "Site",
    "Species",
    "SpeciesName",
    "SpeciesPrior",
    "StockParameters",
    "WaterLevel",
]

_PRIOR_LABELS = {
    "linf_cm": "L∞ (cm)",
    "phi_prime": _("Growth index φ′"),
    "maturity_over_linf": _("Length at maturity over L∞"),
    "m_over_predicted": _("M over the formula's"),
    "selection_factor": _("Selection factor (cm per mm)"),
}
_PRIOR_RANGES = {
    "linf_cm": (0.5, 2000),
    "phi_prime": (0.1, 6),
    "maturity_over_linf": (0.1, 1),
    "m_over_predicted": (0.1, 10),
    "selection_factor": (0.01, 5),
}
_NAME_IN_USE = Message("name_in_use", "This name is already in use.")


class _Named(Tracked):
    name = models.CharField(max_length=200)
    name_key = models.TextField(editable=False, unique=True)

    class Meta:
        abstract = True
        ordering = ["name_key"]

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.name, self.name_key = tidy(self.name), name_key(self.name)
        super().save(*args, **kwargs)

    def clean(self) -> None:
        if self._namesakes().exclude(pk=self.pk).exists():
            raise ValidationError({"name": _NAME_IN_USE})

    def _namesakes(self) -> models.QuerySet[Any]:
        return type(self)._default_manager.filter(name_key=name_key(self.name))


class District(_Named):
    pass


class Reservoir(_Named):
    district = models.ForeignKey(
        District, models.PROTECT, null=True, blank=True, related_name="reservoirs"
    )
    area_ha = models.FloatField(
        "area at full supply (ha)", null=True, blank=True, validators=between(0.01, 10_000_000)
    )
    temperature_c = models.FloatField(
        "mean water temperature (°C)", null=True, blank=True, validators=between(1, 40)
    )
    min_mesh_mm = models.FloatField(
        "legal minimum mesh (mm)", null=True, blank=True, validators=between(1, 1000)
    )
    rest_days_per_month = models.IntegerField(
        default=2,
        validators=between(0, 27),
        help_text="Days without fishing, assumed for a month whose fishing days are not recorded.",
    )
    simulated = models.BooleanField(
        default=False, help_text="Every page and report says that the records are simulated."
    )


class Site(_Named):
    reservoir = models.ForeignKey(Reservoir, models.PROTECT, related_name="sites")
    name_key = models.TextField(editable=False)
    opened_on = models.DateField(null=True, blank=True)
    closed_on = models.DateField(null=True, blank=True)

    class Meta(_Named.Meta):
        constraints = [
            models.UniqueConstraint(fields=["reservoir", "name_key"], name="site_name_once"),
            models.CheckConstraint(
                condition=Q(closed_on__gte=F("opened_on")),
                name="site_closes_after_opening",
                violation_error_message=_("The site closes before it opens. Correct the dates."),
            ),
        ]

    def _namesakes(self) -> models.QuerySet[Any]:
        return super()._namesakes().filter(reservoir=self.reservoir_id)


class Gear(_Named):
    lets_large_fish_through = models.BooleanField(
        default=True, help_text="True of gillnets. The catch curve gives no verdict for such gear."
    )
    max_catch_kg = models.FloatField(
        default=1000,
        validators=between(1, 1_000_000),
        help_text="A heavier catch on one trip is flagged for review.",
    )

    def _namesakes(self) -> models.QuerySet[Any]:
        key = gear_key(self.name)
        alike = [gear.pk for gear in Gear.objects.all() if gear_key(gear.name) == key]
        return Gear.objects.filter(pk__in=alike)


def gear_key(name: str) -> str:
    """What tells gears apart. It ignores case, spaces, hyphens and a plural s."""
    return re.sub(r"[ _-]|s$", "", name_key(name))


class Species(Tracked):
    scientific_name = models.CharField(max_length=200, unique=True)
    code = models.CharField("FAO ASFIS code", max_length=10, blank=True)
    common_name = models.CharField(max_length=200, blank=True)
    max_length_cm = models.FloatField(
        null=True,
        blank=True,
        validators=between(0.5, 2000),
        help_text="A longer fish is flagged for review.",
    )
    spr_limit = models.FloatField(
        "SPR limit",
        default=0.2,
        validators=between(0.01, 0.99),
        help_text="Below it a stock is overexploited.",
    )
    spr_target = models.FloatField(
        "SPR target",
        default=0.4,
        validators=between(0.01, 0.99),
        help_text="Above it a stock is healthy.",
    )
    mature_from_stage = models.IntegerField(
        default=4,
        validators=between(1, 9),
        help_text="The first maturity stage that counts as mature.",
    )

    class Meta:
        ordering = ["scientific_name"]
        verbose_name_plural = "species"
        constraints = [
            models.UniqueConstraint(
                fields=["code"], condition=~Q(code=""), name="species_code_once"
            )
        ]

    def __str__(self) -> str:
        return self.scientific_name

    def clean(self) -> None:
        if self.spr_limit and self.spr_target and self.spr_limit >= self.spr_target:
            message = Message("limit_not_below_target", "The limit must lie below the target.")
            raise ValidationError({"spr_limit": message})

    def validate_unique(self, exclude: Collection[str] | None = None) -> None:
        """Records name a species in any case and spacing, so those must not tell two apart."""
        super().validate_unique(exclude)
        others = Species.objects.exclude(pk=self.pk)
        for field in sorted({"scientific_name", "code"}.difference(exclude or ())):
            taken = set(map(name_key, others.values_list(field, flat=True))) - {""}
            if name_key(getattr(self, field)) in taken:
                raise ValidationError({field: _NAME_IN_USE})

    @property
    def key(self) -> str:
        """What results call this species."""
        return self.code or self.scientific_name


class SpeciesName(_Named):
    """A local name, or a former scientific one, that files may use."""

    class Language(models.TextChoices):
        ENGLISH = "en"
        SINHALA = "si"
        TAMIL = "ta"

    species = models.ForeignKey(Species, models.CASCADE, related_name="other_names")
    language = models.CharField(
        max_length=2,
        choices=Language,
        blank=True,
        help_text="Tablets show the newest name in their language.",
    )


class SpeciesPrior(Tracked):
    """What studies say of a species. The lengths can overrule it, unlike a given value."""

    species = models.ForeignKey(Species, models.CASCADE, related_name="priors")
    name = models.CharField(
        "quantity", max_length=30, choices=[(name, _PRIOR_LABELS[name]) for name in PRIOR_NAMES]
    )
    value = models.FloatField("median", validators=between(0.001, 2000))
    sd = models.FloatField(
        "spread",
        validators=between(0.005, 2),
        help_text="The SD of its natural logarithm: 0.1 is about ±10%. For φ′, the SD of φ′.",
    )
    source = models.CharField(max_length=200, help_text="Reports quote it.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["species", "name"], name="prior_once")]

    def __str__(self) -> str:
        return f"{self.get_name_display()} of {self.species}"

    def clean(self) -> None:
        low, high = _PRIOR_RANGES.get(self.name, (0, math.inf))
        if self.value is not None and not low <= self.value <= high:
            message = Message(
                "impossible",
                "Give a value from %(low)s to %(high)s.",
                low=f"{low:g}",
                high=f"{high:g}",
            )
            raise ValidationError({"value": message})


class StockParameters(Tracked):
    """What is known of a species in one reservoir. A given value is used instead of estimated."""

    reservoir = models.ForeignKey(Reservoir, models.PROTECT, related_name="stock_parameters")
    species = models.ForeignKey(Species, models.PROTECT, related_name="+")
    weight_a = models.FloatField(null=True, blank=True, validators=between(1e-7, 10))
    weight_b = models.FloatField(null=True, blank=True, validators=between(1, 5))
    maturity_cm = models.FloatField(null=True, blank=True, validators=between(0.1, 1000))
    selection_factor = models.FloatField(null=True, blank=True, validators=between(0.01, 5))
    selection_cv = models.FloatField(null=True, blank=True, validators=between(0.001, 1))
    linf_cm = models.FloatField(null=True, blank=True, validators=between(0.5, 2000))
    k = models.FloatField(null=True, blank=True, validators=between(0.01, 20))
    m = models.FloatField(null=True, blank=True, validators=between(0.01, 30))
    girth_mm_per_cm = models.FloatField(
        null=True,
        blank=True,
        validators=between(0.5, 30),
        help_text="Where a mesh holds the fish, per cm of length.",
    )
    lengths_at_age_cm = models.JSONField(
        default=list, blank=True, help_text="Mean lengths of aged fish at 1, 2, 3… years."
    )
    sex = models.CharField(
        max_length=1, blank=True, choices=[("F", "Females only"), ("M", "Males only")]
    )
    pool_years = models.BooleanField(default=False)
    seasonal_growth = models.BooleanField(default=False)
    spawning_month = models.IntegerField(null=True, blank=True, validators=between(1, 12))
    catch_curve_from_cm = models.FloatField(null=True, blank=True, validators=between(0, 2000))
    catch_curve_to_cm = models.FloatField(null=True, blank=True, validators=between(0, 2000))

    class Meta:
        verbose_name_plural = "stock parameters"
        constraints = [models.UniqueConstraint(fields=["reservoir", "species"], name="stock_once")]

    def __str__(self) -> str:
        return f"{self.species} in {self.reservoir}"

    def clean(self) -> None:
        low_cm, high_cm = self.catch_curve_from_cm, self.catch_curve_to_cm
        if (low_cm is None) != (high_cm is None) or (low_cm or 0) >= (
            math.inf if high_cm is None else high_cm
        ):
            message = Message(
                "bad_catch_curve_range",
                "Give both ends of the catch curve, the shorter first, or neither.",
            )
            raise ValidationError({"catch_curve_from_cm": message})
        self.lengths_at_age_cm = aged = self.lengths_at_age_cm or []
        are_lengths = isinstance(aged, list) and all(
            type(cm) in (int, float) and 0 < cm < 2000 for cm in aged
        )
        if not are_lengths or 0 < len(aged) < 3 or aged != sorted(set(aged)):
            message = Message(
                "bad_lengths_at_age",
                "Give three or more lengths, each above the one before, or none.",
            )
            raise ValidationError({"lengths_at_age_cm": message})

    @property
    def length_weight(self) -> tuple[float, float] | None:
        """a and b of grams = a·cm^b, if both are given."""
        return (self.weight_a, self.weight_b) if self.weight_a and self.weight_b else None


class FishingDays(Tracked):
    reservoir = models.ForeignKey(Reservoir, models.PROTECT, related_name="fishing_days")
    month = models.DateField(help_text="The first day of the month.")
    fishing_days = models.IntegerField(validators=between(0, 31), help_text="0 if closed or dry.")

    class Meta:
        verbose_name_plural = "fishing days"
        constraints = [
            models.UniqueConstraint(fields=["reservoir", "month"], name="fishing_days_once"),
            models.CheckConstraint(
                condition=Q(month__day=1),
                name="fishing_days_first_of_month",
                violation_error_message="Give the first day of the month.",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.reservoir}, {self.month:%Y-%m}"

    def clean(self) -> None:
        if self.month and (self.fishing_days or 0) > (month := Month.of(self.month)).days:
            message = Message(
                "more_days_than_month",
                "%(month)s has only %(days)s days.",
                month=month,
                days=month.days,
            ).with_remedy(phrase("Correct the number."))
            raise ValidationError({"fishing_days": message})


class WaterLevel(Tracked):
    reservoir = models.ForeignKey(Reservoir, models.PROTECT, related_name="water_levels")
    date = models.DateField()
    level_m = models.FloatField(null=True, blank=True, validators=between(-500, 6000))
    area_ha = models.FloatField(null=True, blank=True, validators=between(0, 10_000_000))

    class Meta:
        constraints = [models.UniqueConstraint(fields=["reservoir", "date"], name="level_once")]

    def __str__(self) -> str:
        return f"{self.reservoir}, {self.date}"


class LevelArea(Tracked):
    """A row of a reservoir's level–area table."""

    reservoir = models.ForeignKey(Reservoir, models.PROTECT, related_name="level_areas")
    level_m = models.FloatField("level (m)", validators=between(-500, 6000))
    area_ha = models.FloatField("area (ha)", validators=between(0, 10_000_000))
    volume_mcm = models.FloatField(
        "volume (million m³)", null=True, blank=True, validators=between(0, 1_000_000)
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["reservoir", "level_m"], name="level_area_once")
        ]

    def __str__(self) -> str:
        return f"{self.reservoir}, {self.level_m:g} m"


class PastTotal(Tracked):
    """A month's total from an older statistical system. It enters no survey estimate."""

    reservoir = models.ForeignKey(Reservoir, models.PROTECT, related_name="past_totals")
    month = models.DateField(help_text="The first day of the month.")
    species = models.ForeignKey(
        Species, models.PROTECT, null=True, blank=True, related_name="+", help_text="Empty for all."
    )
    catch_kg = models.FloatField("catch (kg)", validators=between(0, 1e10))
    trips = models.FloatField(
        null=True,
        blank=True,
        validators=between(0, 1e9),
        help_text="The whole fleet's effort, in the same unit every month.",
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["reservoir", "month", "species"], name="past_species_total_once"
            ),
            models.UniqueConstraint(
                fields=["reservoir", "month"], condition=Q(species=None), name="past_total_once"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.reservoir}, {self.month:%Y-%m}"


class MeshOnSale(Tracked):
    """Advice names only a mesh that fishers can buy."""

    mesh_mm = models.FloatField("stretched mesh (mm)", unique=True, validators=between(1, 1000))

    class Meta:
        ordering = ["mesh_mm"]
        verbose_name_plural = "meshes on sale"

    def __str__(self) -> str:
        return f"{self.mesh_mm:g} mm"


enforce_ranges(Reservoir, Gear, Species, SpeciesPrior, StockParameters, FishingDays, WaterLevel)
enforce_ranges(LevelArea, PastTotal, MeshOnSale)
