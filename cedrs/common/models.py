"""Model parts: change history, stored messages, and ranges that forms and the database enforce."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from datetime import date
from functools import cache
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext as _
from simple_history.models import HistoricalRecords

from assessment.messages import Message, MessageJson, as_message, phrase
from cedrs.common import lookups  # noqa: F401  (It registers them.)
from cedrs.common.wording_field import WordingField, wording_of

__all__ = [
    "YEARS",
    "Tracked",
    "between",
    "check_year",
    "enforce_ranges",
    "range_of",
    "reason_of",
    "stored_message",
    "value_problems",
    "with_wording",
    "wording_fields",
]

YEARS = range(1900, 2200)
"""A date outside these years is a slip."""


def stored_message(text: str, wording: MessageJson | None) -> Message:
    """The message in a text column and its ``WordingField``, also before it has been saved."""
    return text if isinstance(text, Message) else Message.from_stored(text, wording)


@cache
def wording_fields(model: type[models.Model]) -> tuple[WordingField, ...]:
    return tuple(field for field in model._meta.fields if isinstance(field, WordingField))


def with_wording(model: type[models.Model], values: Mapping[str, Any]) -> dict[str, Any]:
    """``values`` and the wording of each text among them, for ``QuerySet.update``."""
    texts = (field for field in wording_fields(model) if field.of in values)
    return {**values, **{field.attname: wording_of(values[field.of]) for field in texts}}


class _Version(models.Model):
    """What our history tables hold beyond the columns of django-simple-history."""

    history_change_reason_wording = WordingField(of="history_change_reason")

    class Meta:
        abstract = True


def reason_of(version: Any) -> Message:
    """Why a row of a model's ``history`` was written. It is empty if no reason was given."""
    reason = version.history_change_reason or ""
    return stored_message(reason, version.history_change_reason_wording)


class Tracked(models.Model):
    """A row whose every saved state is kept, with who changed it, when and why.

    A reason is a ``Message``, or else a person's own words, which are never translated.
    """

    history = HistoricalRecords(inherit=True, bases=[_Version])

    class Meta:
        abstract = True

    def save_as(self, user: models.Model | None, reason: str) -> None:
        self._history_user, self._change_reason = user, as_message(reason)
        self.save()

    def delete_as(self, user: models.Model | None, reason: str) -> None:
        self._history_user, self._change_reason = user, as_message(reason)
        self.delete()

    def differs_from(self, values: Mapping[str, Any]) -> bool:
        return any(getattr(self, name) != value for name, value in values.items())


def check_year(day: date) -> None:
    if day.year not in YEARS:
        raise ValidationError(
            _("%(year)s cannot be the year. Write it with four digits.") % {"year": day.year}
        )


def between(low: float, high: float) -> list[Any]:
    """Validators for a number field. Values outside are impossible, not merely unlikely."""
    return [MinValueValidator(low), MaxValueValidator(high)]


@cache
def _range_of(field: models.Field[Any, Any]) -> tuple[float, float] | None:
    # Not field.validators, which adds the database's own integer limits.
    declared = field.deconstruct()[3].get("validators")
    return (declared[0].limit_value, declared[1].limit_value) if declared else None


def range_of(model: type[models.Model], name: str) -> tuple[float, float]:
    """The possible values of a field that was declared with ``between``."""
    field = model._meta.get_field(name)
    if not isinstance(field, models.Field) or not (limits := _range_of(field)):
        raise ValueError(f"{model.__name__}.{name} has no range.")
    return limits


def enforce_ranges(*model_classes: type[models.Model]) -> None:
    """Give each field declared with ``between`` a database constraint for the same range."""
    for model in model_classes:
        meta = model._meta
        checks = [
            models.CheckConstraint(
                condition=models.Q(**{f"{field.name}__range": limits}),
                name=f"{meta.model_name}_{field.name}_range",
            )
            for field in meta.concrete_fields
            if not field.is_relation and (limits := _range_of(field))
        ]
        # Migrations read a model's constraints from original_attrs.
        meta.constraints = meta.original_attrs["constraints"] = [*meta.constraints, *checks]


def value_problems(
    model: type[models.Model], values: Mapping[str, Any]
) -> Iterator[tuple[str, Message]]:
    """Yield a field's name and a message for each value that the model cannot hold."""
    for name, value in values.items():
        field = model._meta.get_field(name)
        if value is None or not isinstance(field, models.Field) or field.is_relation:
            continue
        if (limits := _range_of(field)) and not limits[0] <= value <= limits[1]:
            low, high = limits
            cause = Message("impossible", "%(value)s is impossible.", value=f"{value:,.10g}")
            remedy = phrase(
                "Give a value from %(low)s to %(high)s.", low=f"{low:,g}", high=f"{high:,.10g}"
            )
            yield name, cause.with_remedy(remedy)
        elif field.max_length and len(value) > field.max_length:
            remedy = phrase("Shorten it to %(most)s characters.", most=field.max_length)
            yield name, Message("too_long", "The text is too long.").with_remedy(remedy)
