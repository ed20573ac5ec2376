"""Filters that every template has."""

from __future__ import annotations

import re

from django import template
from django.utils.html import format_html, format_html_join

from assessment.messages import Message
from cedrs.common.languages import is_english
from cedrs.common.wording import in_words, sentences_in_words

__all__ = ["register", "translated", "worded"]

register = template.Library()
_LATIN_ONLY = re.compile(r"(?=.*[a-z]{2})[^\u0b80-\u0bff\u0d80-\u0dff]*")


@register.filter
def worded(message: object) -> object:
    """A message or its JSON in the reader's language. English is marked so, for screen readers."""
    if not message:
        return message
    if is_english():
        return in_words(message)
    marked = (
        format_html('<span lang="en">{}</span>', one) if _LATIN_ONLY.fullmatch(one) else one
        for one in sentences_in_words(message)
    )
    return format_html_join(" ", "{}", ([one] for one in marked))


@register.filter
def translated(text: object) -> object:
    """For templates written for release 0.1.0, whose stored text was plain English."""
    if is_english() or not text:
        return text
    english = str(text)
    return worded(english if isinstance(english, Message) else Message.from_stored(english, None))
