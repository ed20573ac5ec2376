from __future__ import annotations

from collections.abc import Mapping
from typing import Any, ClassVar

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from assessment.messages import Message, as_message
from cedrs.common.models import Tracked, between, enforce_ranges, stored_message
from cedrs.common.wording_field import WordingField
from cedrs.registry.models import Gear, Reservoir, Site, Species

__all__ = [
    "CURRENT",
    "HELD_BACK",
    "Catch",
    "FrameNet",
    "FrameSurvey",
    "LandingDay",
    "Length",
    "LengthSample",
    "Net",
    "NoFishing",
    "Record",
    "Source",
    "State",
    "Trip",
]


class Source(models.Model):
    """One delivery of records: who made it, when and from what."""

    description = models.TextField()
    description_wording = WordingField(of="description")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True)
    created_at = models.DateTimeField(auto_now_add=True)
    by_hand = models.BooleanField(default=False, help_text="From a tablet or a form, not a file.")

    def __str__(self) -> str:
        return self.description

    def save(self, *args: Any, **kwargs: Any) -> None:
        if self._state.adding and self.description_wording is None:
            self.description = as_message(self.description)
        super().save(*args, **kwargs)

    @property
    def description_message(self) -> Message:
        return stored_message(self.description, self.description_wording)


class State(models.TextChoices):
    """Only accepted records count in the figures."""

    ACCEPTED = "accepted", _("Accepted")
    FLAGGED = "flagged", _("Flagged")
    RETURNED = "returned", _("Returned")
    REJECTED = "rejected", _("Rejected")
    WITHDRAWN = "withdrawn", _("Withdrawn")


# An OR, since SQLite does not see that `state = ?` implies an IN, and would pass over the index.
HELD_BACK = Q(state="flagged") | Q(state="returned")
CURRENT = ~Q(state=State.WITHDRAWN)


class NoFishing(models.TextChoices):
    """Why nobody landed."""

    REST_DAY = "rest_day", _("Poya or another rest day")
    CLOSED = "closed", _("Fishing is closed")
    DRY = "dry", _("Too little water")
    WEATHER = "weather", _("Bad weather")
    OTHER = "other", _("Another reason")

    @property
    def trips_landed(self) -> int | None:
        """A month's fishing days already leave out days off, so those must not count as zeros."""
        return 0 if self in (NoFishing.WEATHER, NoFishing.OTHER) else None


class Record(Tracked):
    """A survey record. Write it through ``cedrs.surveys.intake``."""

    source = models.ForeignKey(Source, models.PROTECT, related_name="+")
    state = models.CharField(max_length=10, choices=State, default=State.ACCEPTED)
    doubts = models.TextField(blank=True, help_text="What the checks found implausible.")
    doubts_wording = WordingField(of="doubts")
    ruled_on = models.BooleanField(default=False, help_text="A person, not a check, set the state.")

    # A ruling was on the old values, so the checks look at the new ones afresh.
    _RESET_BY_CORRECTION: ClassVar[dict[str, Any]] = {
        "state": State.ACCEPTED,
        "doubts": "",
        "ruled_on": False,
    }

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        # Bulk loading writes no history, so the first change files the original values first.
        if self.pk and not self.history.exists():
            original = type(self)._default_manager.select_related("source").get(pk=self.pk)
            type(self).history.bulk_history_create(
                [original],
                default_user=original.source.user,
                default_change_reason=original.source.description_message,
                default_date=original.source.created_at,
            )
        super().save(*args, **kwargs)

    @property
    def doubts_message(self) -> Message:
        return stored_message(self.doubts, self.doubts_wording)

    def _correct(self, values: Mapping[str, Any], source: Source) -> None:
        for field, value in {**self._RESET_BY_CORRECTION, **values}.items():
            setattr(self, field, value)
        self.source = source
        self.save_as(source.user, source.description_message)


def _held_back_index(table: str) -> models.Index:
    """Finds the few records that wait for a person among millions, and costs the others nothing."""
    return models.Index(fields=["state"], condition=HELD_BACK, name=f"{table}_held_back")


def _mesh_field(**options: Any) -> Any:
    return models.FloatField("stretched mesh (mm)", validators=between(0.1, 10_000), **options)


def _tally_field(**options: Any) -> Any:
    return models.IntegerField(validators=between(0, 100_000_000), **options)


class FrameSurvey(Record):
    site = models.ForeignKey(Site, models.PROTECT, related_name="frame_surveys")
    date = models.DateField()
    registered_craft = _tally_field(null=True)
    active_craft = _tally_field(help_text="Craft that fished that day.")
    active_fishers = _tally_field(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["site", "date"], name="frame_survey_once")]

    def __str__(self) -> str:
        return f"Frame survey at {self.site}, {self.date}"


class FrameNet(Record):
    site = models.ForeignKey(Site, models.PROTECT, related_name="frame_nets")
    date = models.DateField()
    mesh_mm = _mesh_field()
    pieces = _tally_field()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["site", "date", "mesh_mm"], name="frame_net_once")
        ]

    def __str__(self) -> str:
        return f"Mesh count at {self.site}, {self.date}"


class LandingDay(Record):
    """The unit of sampling. Its state applies to the count; its trips have their own."""

    site = models.ForeignKey(Site, models.PROTECT, related_name="landing_days")
    date = models.DateField()
    trips_landed = _tally_field(null=True, help_text="All trips; empty if nobody counted.")
    no_fishing = models.CharField(max_length=10, choices=NoFishing, blank=True)
    dispute = models.TextField(blank=True, help_text="How the counts of this day disagree.")
    dispute_wording = WordingField(of="dispute")
    from_tablets = models.BooleanField(
        null=True,
        help_text="Whether the count follows the tablets' tallies; empty if it was never set.",
    )

    _RESET_BY_CORRECTION = Record._RESET_BY_CORRECTION | {
        "no_fishing": "",
        "dispute": "",
        "from_tablets": False,
    }

    class Meta:
        constraints = [models.UniqueConstraint(fields=["site", "date"], name="landing_day_once")]
        indexes = [
            _held_back_index("landing_day"),
            models.Index(fields=["date"], name="landing_day_by_date"),
        ]

    def __str__(self) -> str:
        return f"Count of trips at {self.site}, {self.date}"

    @property
    def dispute_message(self) -> Message:
        return stored_message(self.dispute, self.dispute_wording)


class Trip(Record):
    """An interview. Its state applies to its catch; each measured fish has its own."""

    reference = models.CharField(max_length=200, unique=True, help_text="The trip_id of files.")
    landing_day = models.ForeignKey(LandingDay, models.PROTECT, related_name="trips")
    gear = models.ForeignKey(Gear, models.PROTECT, null=True, related_name="+")
    method = models.CharField(max_length=200, blank=True)
    craft = models.CharField(max_length=200, blank=True)
    crew = _tally_field(null=True)
    hours = models.FloatField(null=True, validators=between(0, 10_000))
    fishing_area = models.CharField(max_length=200, blank=True)
    repeat_trip = models.BooleanField(
        null=True, help_text="Whether the craft had landed before that day; empty if not asked."
    )

    class Meta:
        indexes = [_held_back_index("trip")]

    def __str__(self) -> str:
        return f"Trip {self.reference}"


class Net(Record):
    trip = models.ForeignKey(Trip, models.PROTECT, related_name="nets")
    mesh_mm = _mesh_field()
    pieces = _tally_field()
    length_m = models.FloatField(null=True, validators=between(0, 1_000_000))

    class Meta:
        indexes = [_held_back_index("net")]

    def __str__(self) -> str:
        return f"Net of trip {self.trip.reference}"


class Catch(Record):
    trip = models.ForeignKey(Trip, models.PROTECT, related_name="catches")
    species = models.ForeignKey(Species, models.PROTECT, related_name="+")
    weight_kg = models.FloatField(validators=between(0, 100_000_000))
    number = _tally_field(null=True)

    class Meta:
        verbose_name_plural = "catches"
        indexes = [_held_back_index("catch")]
        constraints = [
            models.UniqueConstraint(
                fields=["trip", "species"], condition=~Q(state="withdrawn"), name="catch_once"
            )
        ]

    def __str__(self) -> str:
        return f"{self.species} caught on trip {self.trip.reference}"


class Length(Record):
    """``count`` fish of one total length, measured to the unit below."""

    class Sex(models.TextChoices):
        FEMALE = "F", _("Female")
        MALE = "M", _("Male")

    trip = models.ForeignKey(Trip, models.PROTECT, related_name="lengths")
    species = models.ForeignKey(Species, models.PROTECT, related_name="+")
    length_cm = models.FloatField(validators=between(0, 100_000))
    count = _tally_field(default=1)
    mesh_mm = _mesh_field(null=True)
    sex = models.CharField(max_length=1, choices=Sex, blank=True)
    weight_g = models.FloatField("weight of one fish (g)", null=True, validators=between(0, 1e8))
    maturity_stage = models.CharField(max_length=30, blank=True)

    class Meta:
        indexes = [_held_back_index("length")]

    def __str__(self) -> str:
        return f"{self.species} measured on trip {self.trip.reference}"


class LengthSample(Record):
    """``count`` fish from the fishery's catch, of a trip that is not recorded."""

    reservoir = models.ForeignKey(Reservoir, models.PROTECT, related_name="length_samples")
    date = models.DateField()
    species = models.ForeignKey(Species, models.PROTECT, related_name="+")
    length_cm = models.FloatField(
        validators=between(0, 100_000), help_text="To the unit below, or a class's lower limit."
    )
    class_width_cm = models.FloatField(null=True, validators=between(0.01, 100))
    count = _tally_field(default=1)
    gear = models.ForeignKey(Gear, models.PROTECT, null=True, related_name="+")
    mesh_mm = _mesh_field(null=True)
    sex = models.CharField(max_length=1, choices=Length.Sex, blank=True)
    weight_g = models.FloatField("weight of one fish (g)", null=True, validators=between(0, 1e8))
    maturity_stage = models.CharField(max_length=30, blank=True)

    class Meta:
        indexes = [_held_back_index("length_sample")]

    def __str__(self) -> str:
        return f"{self.species} measured at {self.reservoir}, {self.date}"


enforce_ranges(FrameSurvey, FrameNet, LandingDay, Trip, Net, Catch, Length, LengthSample)
