"""The frozen reader of the English that release 0.1.0 stored without a pattern.

It finds each sentence's pattern in the catalogues ``release_0_1.po``, and carries the figures and
names over. A sentence that fits no pattern stays as it is. Nothing is added to those catalogues:
new text is an ``assessment.messages.Message``, and only ``cedrs.common.wording`` calls this module.
"""

from __future__ import annotations

import gettext
import re
from functools import cache
from pathlib import Path

from django.utils.translation import get_language

from assessment.sentences import SentenceJson
from cedrs.common.languages import is_english

__all__ = ["CONTEXT", "sentences_in", "translated", "translated_sentences", "with_species_listed"]

CONTEXT = "stored"
DOMAIN = "release_0_1"
_CATALOGUES = Path(__file__).resolve().parent.parent / "locale"
_BETWEEN_SENTENCES = re.compile(r"(?<=[.?]) +(?![a-z(])")
_ABBREVIATION = re.compile(r"\b(?:[A-Z]\w*|no)\.$")
_BETWEEN_CLAUSES = re.compile(r"[,:] ")
_RANGE = re.compile(r"(?<=[\d%]) to (?=\d)")
_SLOT = re.compile(r"%\((\w+)\)s")
_LONGEST_SENTENCE = 600
_MOST_PIECES = 6


def sentences_in(text: str) -> list[str]:
    return _BETWEEN_SENTENCES.split(text.strip())


def translated(text: object) -> str:
    return str(text) if is_english() else " ".join(translated_sentences(text))


def translated_sentences(text: object) -> list[str]:
    pieces, sentences = sentences_in(str(text)), []
    while pieces:
        used, sentence = _first_sentence(pieces)
        sentences.append(_RANGE.sub(" – ", sentence))
        del pieces[:used]
    return sentences


def with_species_listed(stored: SentenceJson) -> SentenceJson:
    """The advice of 0.1.0 joined its species with an English "and". Other languages get a comma."""
    values = stored.get("values", {})
    if len(stored["species"]) < 2 or "species" not in values:
        return stored
    # Where the list is a part of the sentence, that part is shown in place of this value.
    listed = ", ".join(values["species"].rsplit(" and ", 1))
    return {**stored, "values": {**values, "species": listed}}


def _first_sentence(pieces: list[str]) -> tuple[int, str]:
    """How many pieces it takes, and its translation. A name such as "St. Anne" cuts it in two."""
    for used in range(1, min(len(pieces), _MOST_PIECES) + 1):
        if used > 1 and not _ABBREVIATION.search(pieces[used - 2]):
            break
        sentence = " ".join(pieces[:used])
        body = sentence.removesuffix(".")
        if len(body) <= _LONGEST_SENTENCE and (found := _recognised(body) or _by_clause(body)):
            return used, found + sentence[len(body) :]
    return 1, pieces[0]


def _recognised(phrase: str) -> str | None:
    for english, translation in _patterns(get_language()):
        if match := english.fullmatch(phrase):
            return translation % {name: _value(text) for name, text in match.groupdict().items()}
    return None


def _value(text: str) -> str:
    """A figure or a name, or phrases of their own."""
    return "; ".join(
        _recognised(part) or ", ".join(_recognised(item) or item for item in part.split(", "))
        for part in text.split("; ")
    )


def _by_clause(sentence: str) -> str | None:
    """For a sentence that was joined from two phrases, or from a label and a figure."""
    for gap in _BETWEEN_CLAUSES.finditer(sentence):
        if first := _recognised(sentence[: gap.start()]):
            rest = sentence[gap.end() :]
            if second := _recognised(rest) or (not re.search("[a-z]", rest) and rest):
                return f"{first}{gap[0]}{second}"
    return None


@cache
def _patterns(language: str) -> list[tuple[re.Pattern[str], str]]:
    """The wordiest first, since a short pattern may fit a long one's sentence too."""
    prefix = f"{CONTEXT}\x04"
    catalogue = gettext.translation(DOMAIN, _CATALOGUES, [language], fallback=True)
    # gettext has no public way to list a catalogue.
    messages = vars(catalogue).get("_catalog", {}).items()
    stored = {
        key.removeprefix(prefix): text
        for key, text in messages
        if isinstance(key, str) and key.startswith(prefix)
    }
    wordiest = sorted(stored, key=lambda english: -len(_SLOT.sub("", english)))
    return [(_expression(english), stored[english]) for english in wordiest]


def _expression(pattern: str) -> re.Pattern[str]:
    parts = _SLOT.split(pattern)
    return re.compile(
        "".join(
            f"(?P<{part}>.+?)" if position % 2 else re.escape(part.replace("%%", "%"))
            for position, part in enumerate(parts)
        )
    )
