"""Messages that keep their pattern apart from their values, so that they can be translated.

``scripts/translations.py`` collects the pattern of each call of ``Message`` and ``phrase``, so
write it there as a literal. ``cedrs.common.wording`` puts a message into the reader's language.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NotRequired, Self, TypedDict

__all__ = ["Message", "MessageJson", "as_message", "joined", "phrase", "span", "verbatim"]

_CAUSE_AND_REMEDY = "%(cause)s %(remedy)s"


class MessageJson(TypedDict):
    """``message`` is the English, and equals ``pattern % values``.

    ``parts`` holds those values that are messages themselves. Release 0.1.0 stored no pattern.
    """

    code: str
    message: str
    pattern: NotRequired[str]
    values: NotRequired[dict[str, str]]
    parts: NotRequired[dict[str, MessageJson]]


class Message(str):
    """English text that remembers its code, its pattern and its values.

    Formatting it into a longer string gives a plain ``str``, which cannot be translated. Pass it
    as a value of another message instead, or use ``joined``.

    Args:
        code: A stable name for programs, such as ``"old_frame"``.
        pattern: The English, with ``%(name)s`` for each value and ``%%`` for a percent sign.
        **values: Names, figures that are already rounded, or other messages.
    """

    code: str
    pattern: str | None
    """``None`` only for English that was stored without its pattern."""
    values: Mapping[str, str]

    def __new__(cls, code: str, pattern: str, /, **values: object) -> Self:
        texts = {name: str(value) for name, value in values.items()}
        return cls._made_of(pattern % texts, code, pattern, texts)

    @classmethod
    def _made_of(
        cls, english: str, code: str, pattern: str | None, values: Mapping[str, str]
    ) -> Self:
        made = str.__new__(cls, english)
        vars(made).update(code=code, pattern=pattern, values=values)
        return made

    def __str__(self) -> str:
        # So that str(error) and str(period) keep the pattern.
        return self

    def __reduce__(self) -> tuple[object, ...]:
        return self._made_of, (self.english, self.code, self.pattern, self.values), vars(self)

    @property
    def english(self) -> str:
        """The text as a plain ``str``."""
        return str.__str__(self)

    @property
    def cause(self) -> Message:
        """What is wrong, without the remedy."""
        return as_message(self.values["cause"]) if self.pattern == _CAUSE_AND_REMEDY else self

    @property
    def remedy(self) -> Message | None:
        """What to do about it, if that was given apart."""
        return as_message(self.values["remedy"]) if self.pattern == _CAUSE_AND_REMEDY else None

    def with_remedy(self, remedy: str) -> Message:
        """The same code and cause, followed by ``remedy`` in place of any earlier one."""
        return Message(self.code, _CAUSE_AND_REMEDY, cause=self.cause, remedy=as_message(remedy))

    def for_door(self, remedies: Mapping[str, str]) -> Message:
        """With the remedy that ``remedies`` has under this message's code, if it has one.

        A door is a way into the system, such as a command, the upload page or a tablet. The cause
        of an error is the same at each, but what its user can do about it is not.
        """
        return self.with_remedy(remedies[self.code]) if self.code in remedies else self

    def to_json(self) -> MessageJson:
        stored: MessageJson = {"code": self.code, "message": self.english}
        if self.pattern is not None:
            stored["pattern"] = self.pattern
            stored["values"] = {name: str.__str__(str(v)) for name, v in self.values.items()}
        if parts := {n: v.to_json() for n, v in self.values.items() if isinstance(v, Message)}:
            stored["parts"] = parts
        return stored

    @staticmethod
    def from_json(stored: MessageJson) -> Message:
        """The message that was ``stored``, by this release or an earlier one."""
        parts = {name: Message.from_json(part) for name, part in stored.get("parts", {}).items()}
        values = {**stored.get("values", {}), **parts}
        return Message._made_of(stored["message"], stored["code"], stored.get("pattern"), values)

    @staticmethod
    def from_stored(english: str, wording: MessageJson | None) -> Message:
        """A stored text, with the ``wording`` that was stored beside it.

        The wording counts only if it gives that ``english``: release 0.1.0 stored none, and a
        program written for it changes the text alone.
        """
        if wording is None or wording["message"] != english:
            wording = {"code": "", "message": english}
        return Message.from_json(wording)


def phrase(pattern: str, /, **values: object) -> Message:
    """A message of ``pattern`` and ``values`` that needs no code.

    It is part of another message, or its ``Notice`` or error holds the code.
    """
    return Message("", pattern, **values)


def verbatim(text: str, code: str = "") -> Message:
    """``text`` that is the same in every language, such as a person's note, under ``code``."""
    return Message._made_of(text, code, "%(text)s", {"text": text})


def as_message(text: str) -> Message:
    """``text`` itself if it is a message, and otherwise verbatim."""
    return text if isinstance(text, Message) else verbatim(text)


def joined(parts: Iterable[object], separator: str = " ", *, code: str = "") -> Message:
    """As ``separator.join(parts)``, but each part keeps its pattern. Empty parts are left out.

    Args:
        parts: Messages, or names and figures.
        separator: Punctuation alone, since it is not translated.
        code: The code of the whole. Without one, a single part is returned with its own.
    """
    texts = [text for part in parts if part is not None and (text := str(part))]
    if len(texts) == 1 and not code:
        return as_message(texts[0])
    values = {str(position): text for position, text in enumerate(texts)}
    return Message(code, separator.join(f"%({name})s" for name in values), **values)


def span(low: object, high: object) -> Message:
    """``low to high``, for two figures or months."""
    return phrase("%(low)s to %(high)s", low=low, high=high)
