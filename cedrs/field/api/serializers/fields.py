"""Serializer parts that refuse what could be misread, and say what to give instead."""

from __future__ import annotations

import math
import re
from datetime import date
from typing import Any, cast

from django.db import models
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from assessment.messages import Message, phrase
from cedrs.common.models import YEARS, range_of, value_problems
from cedrs.common.names import tidy
from cedrs.common.problems import InputError
from cedrs.common.wording import in_words
from cedrs.registry.lookup import GearIndex, SpeciesIndex
from cedrs.registry.models import Gear, Reservoir, Site, Species

_NO_SUCH_ID: dict[type[models.Model], Message] = {
    Gear: Message("unknown", "No gear has this id."),
    Reservoir: Message("unknown", "No reservoir has this id."),
    Site: Message("unknown", "No site has this id."),
    Species: Message("unknown", "No species has this id."),
}


def refusal(message: Message, *fields: str) -> serializers.ValidationError:
    """An error under the message's code, about the value at hand or about these ``fields``.

    DRF would drop the pattern, so the text is put into the active language here, as DRF's own are.
    That is the reader's on the office's pages, and English in the API.
    """
    text = in_words(message)
    detail = {field: [text] for field in fields} if fields else text
    return serializers.ValidationError(detail, message.code)


class Strict(serializers.Serializer[Any]):
    def to_internal_value(self, data: Any) -> Any:
        # A misspelt "lengths" would otherwise lose the fish without a word.
        if isinstance(data, dict) and (unknown := sorted(set(data) - set(self.fields))):
            message = Message("unknown_field", "There is no such field.").with_remedy(
                phrase("Use %(fields)s.", fields=", ".join(self.fields))
            )
            raise refusal(message, *(repr(name)[1:-1] for name in unknown))
        return super().to_internal_value(data)


class _InRange:
    def __init__(self, model: type[models.Model], name: str, **options: Any) -> None:
        self._model, self._name = model, name
        options["min_value"], options["max_value"] = range_of(model, name)
        super().__init__(**options)

    def to_internal_value(self, data: Any) -> Any:
        value = super().to_internal_value(data)  # type: ignore[misc]
        if isinstance(data, bool) or not -1e300 < value < 1e300 or not math.isfinite(value):
            raise refusal(Message("invalid", "Give a number."))
        for _, message in value_problems(self._model, {self._name: value}):
            raise refusal(message)
        return value + 0  # Turns -0.0 into 0.0.


class Measure(_InRange, serializers.FloatField):
    """A number within the range of a model's field."""


class Whole(_InRange, serializers.IntegerField):
    """A whole number within the range of a model's field."""


class Text(serializers.CharField):
    def __init__(self, max_length: int = 200, **options: Any) -> None:
        super().__init__(max_length=max_length, allow_blank=True, default="", **options)

    def to_internal_value(self, data: Any) -> str:
        return tidy(super().to_internal_value(data))


@extend_schema_field({"type": "string", "format": "date"})
class Day(serializers.CharField):
    """A local date, kept as text so that content stays JSON."""

    form, padding = "YYYY-MM-DD", ""

    def to_internal_value(self, data: Any) -> str:
        text = super().to_internal_value(data)
        try:
            if re.fullmatch(re.sub("[YMD]", "[0-9]", self.form), text) and (
                date.fromisoformat(text + self.padding).year in YEARS
            ):
                return text
        except ValueError:
            pass
        remedy = phrase("Write it as %(form)s.", form=self.form)
        raise refusal(Message("invalid", "This is no date.").with_remedy(remedy))


@extend_schema_field({"type": "string", "example": "2024-03"})
class MonthText(Day):
    form, padding = "YYYY-MM", "-01"


@extend_schema_field({"oneOf": [{"type": "integer"}, {"type": "string"}]})
class Known(serializers.Field[Any, Any, Any, Any]):
    """The id of a registry entry. A species or gear may also be given by name."""

    def __init__(self, model: type[models.Model], **options: Any) -> None:
        self._model = model
        super().__init__(**options)

    def to_internal_value(self, data: Any) -> int:
        # The context outlives one record, so a tablet's queue looks each entry up once.
        found = cast(dict[str, Any], self.context).setdefault("known", {})
        if type(data) not in (int, str):
            raise refusal(Message("invalid", "Give its id."))
        if (self._model, data) not in found:
            found[self._model, data] = self._find(data)
        return int(found[self._model, data])

    def to_representation(self, value: Any) -> Any:
        return value

    def _find(self, given: int | str) -> int:
        if isinstance(given, int):
            if self._model._default_manager.filter(pk=given).exists():
                return given
        elif self._model in (Species, Gear):
            try:
                return (SpeciesIndex if self._model is Species else GearIndex)().find(given).pk
            except InputError as error:
                message = error.message.for_door(_remedies_for_a_sender())
                # The API has one code for every name that it cannot place.
                raise serializers.ValidationError(in_words(message), "unknown") from error
        raise refusal(_NO_SUCH_ID[self._model].with_remedy(phrase("Choose another.")))


def _remedies_for_a_sender() -> dict[str, Message]:
    """An import can declare what is missing in a table, but a tablet or a paper entry cannot."""
    gears = ", ".join(Gear.objects.values_list("name", flat=True))
    return {
        "unknown_species": phrase("Correct it, or ask the administrator to add it."),
        "unknown_gear": phrase(
            "Use one of %(known)s, or ask the administrator to add it.", known=gears
        ),
    }
