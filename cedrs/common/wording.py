"""Put a message into the reader's language, at the moment when it is shown."""

from __future__ import annotations

import re
from typing import cast

from django.utils.translation import gettext

from assessment.messages import Message, MessageJson
from assessment.sentences import SentenceJson
from cedrs.common import recognising
from cedrs.common.languages import is_english

_SLOT = re.compile(r"%\((\w+)\)s")
_SLOTS_IN_A_ROW = re.compile(r"%\(\w+\)s( %\(\w+\)s)+")


def in_words(message: object) -> str:
    """Takes a message, its stored JSON, or an error or period. Plain text stays as it is."""
    text = _text_of(message)
    if not isinstance(text, Message):
        return text
    if is_english():
        return text.english
    if text.pattern is None:
        return recognising.translated(text.english)
    pattern = gettext(text.pattern) if has_words(text.pattern) else text.pattern
    return pattern % {name: in_words(value) for name, value in text.values.items()}


def sentences_in_words(message: object) -> list[str]:
    """As ``in_words``, but a message that was joined from several is given in its parts."""
    text = _text_of(message)
    if isinstance(text, Message) and not is_english():
        if text.pattern is None:
            return recognising.translated_sentences(text.english)
        if _SLOTS_IN_A_ROW.fullmatch(text.pattern):
            parts = (text.values[name] for name in _SLOT.findall(text.pattern))
            return [sentence for part in parts for sentence in sentences_in_words(part)]
    return [in_words(text)]


def has_words(pattern: str) -> bool:
    """A pattern of slots and punctuation alone needs no translation."""
    return any(map(str.isalpha, _SLOT.sub("", pattern)))


def _text_of(message: object) -> str:
    if isinstance(message, dict):
        if "species" in message:
            message = recognising.with_species_listed(cast(SentenceJson, message))
        return Message.from_json(cast(MessageJson, message))
    return str(message)
