"""What every method hands back: quantities, warnings, or the reason it could not answer."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TypedDict

from assessment.messages import Message, MessageJson, as_message

__all__ = ["InsufficientDataError", "Notice", "Quantity", "QuantityJson"]


class QuantityJson(TypedDict):
    value: float | None
    se: float | None
    lower: float | None
    upper: float | None


@dataclass(frozen=True, slots=True)
class Quantity:
    """An estimate with its standard error, 95% limits and degrees of freedom.

    An unknown part is ``None``, never NaN, so ``Quantity()`` is "not known".
    """

    value: float | None = None
    se: float | None = None
    lower: float | None = None
    upper: float | None = None
    df: float | None = None

    def __post_init__(self) -> None:
        for part in (self.value, self.se, self.lower, self.upper, self.df):
            # A country's figures are made of a million of these, nearly all of them plain already.
            if part is not None and (type(part) is not float or not math.isfinite(part)):
                return self._make_plain()

    def _make_plain(self) -> None:
        for name in ("value", "se", "lower", "upper", "df"):
            if (part := getattr(self, name)) is not None:
                object.__setattr__(self, name, float(part) if math.isfinite(part) else None)

    def scaled(self, factor: float) -> Quantity:
        """Multiply by an exactly known, positive ``factor``."""
        value, se, lower, upper = (
            None if part is None else part * factor
            for part in (self.value, self.se, self.lower, self.upper)
        )
        return Quantity(value, se, lower, upper, self.df)

    def to_json(self) -> QuantityJson:
        return {"value": self.value, "se": self.se, "lower": self.lower, "upper": self.upper}

    @classmethod
    def from_json(cls, stored: QuantityJson) -> Quantity:
        """The quantity that was ``stored``, without its degrees of freedom."""
        return cls(stored["value"], stored["se"], stored["lower"], stored["upper"])


@dataclass(frozen=True, slots=True)
class Notice:
    """A warning: a stable ``code`` for programs and a ``message`` for people.

    Make the message with ``assessment.messages.phrase``, so that it can be translated.
    """

    code: str
    message: str

    def to_json(self) -> MessageJson:
        if isinstance(self.message, Message):
            return {**self.message.to_json(), "code": self.code}
        return {"code": self.code, "message": self.message}

    @classmethod
    def from_json(cls, stored: MessageJson) -> Notice:
        """The warning that was ``stored``, by this release or an earlier one."""
        return cls(stored["code"], Message.from_json(stored))


class InsufficientDataError(ValueError):
    """The data cannot support a method. ``notice`` holds the code, the cause and the remedy.

    Args:
        code: A stable name for programs.
        message: What the data lack.
        remedy: What to collect.
    """

    def __init__(self, code: str, message: str, *, remedy: str = "") -> None:
        if remedy:
            message = as_message(message).with_remedy(remedy)
        super().__init__(message)
        self.notice = Notice(code, message)
