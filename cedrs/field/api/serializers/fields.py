"""Serializer parts that refuse what could be misread, and say what to give instead."""

from __future__ import annotations

import math
import re
from datetime import date
from typing import Any, cast

from django.db import models
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from cedrs.common.models import YEARS, range_of, value_problems
from cedrs.common.names import tidy
from cedrs.common.problems import InputError
from cedrs.registry.lookup import GearIndex, SpeciesIndex
from cedrs.registry.models import Gear, Species


class Strict(serializers.Serializer[Any]):
    def to_internal_value(self, data: Any) -> Any:
        # A misspelt "lengths" would otherwise lose the fish without a word.
        if isinstance(data, dict) and (unknown := sorted(set(data) - set(self.fields))):
            message = f"There is no such field. Use {', '.join(self.fields)}."
            raise serializers.ValidationError(
                {repr(name)[1:-1]: [message] for name in unknown}, "unknown_field"
            )
        return super().to_internal_value(data)


class _InRange:
    def __init__(self, model: type[models.Model], name: str, **options: Any) -> None:
        self._model, self._name = model, name
        options["min_value"], options["max_value"] = range_of(model, name)
        super().__init__(**options)

    def to_internal_value(self, data: Any) -> Any:
        value = super().to_internal_value(data)  # type: ignore[misc]
        if isinstance(data, bool) or not -1e300 < value < 1e300 or not math.isfinite(value):
            raise serializers.ValidationError("Give a number.", "invalid")
        for _, message in value_problems(self._model, {self._name: value}):
            raise serializers.ValidationError(message, "impossible")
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
        raise serializers.ValidationError(f"This is no date. Write it as {self.form}.", "invalid")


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
            raise serializers.ValidationError("Give its id.", "invalid")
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
                # An import can declare what is missing, but this sender cannot.
                remedy = "ask the administrator to add it."
                message = re.sub(r"declare it in \w+\.csv\.$", remedy, str(error))
                raise serializers.ValidationError(message, "unknown") from error
        name = self._model._meta.verbose_name
        raise serializers.ValidationError(f"No {name} has this id. Choose another.", "unknown")
