"""Extract the marked words, merge them into the catalogues, compile those, and list what is amiss.

Run it as `python -m scripts.translations`. docs/languages.md says when.
"""

from __future__ import annotations

import argparse
import contextlib
import io
import re
import sys
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog, Message
from babel.messages.extract import extract
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po
from django.utils.translation.template import templatize

from cedrs.common.recognising import DOMAIN as FROZEN_DOMAIN
from cedrs.common.wording import has_words

ROOT = Path(__file__).resolve().parent.parent
LANGUAGES = ("si", "ta")
DOMAINS = ("django", FROZEN_DOMAIN)
_KEYWORDS = {
    **dict.fromkeys(("_", "gettext", "gettext_lazy", "gettext_noop")),
    **dict.fromkeys(("ngettext", "ngettext_lazy"), (1, 2)),
    **dict.fromkeys(("pgettext", "pgettext_lazy"), ((1, "c"), 2)),
    **dict.fromkeys(("Message", "sentence"), (2,)),
    "phrase": (1,),
}
_MARKS_WORDS = re.compile(r"gettext|\b(Message|phrase|sentence)\(")
_PLACEHOLDER = re.compile(r"%%|%(?:\(\w+\))?[-+.\d]*[sdfgr]|\{\w*\}")
_LETTERS = {"si": re.compile("[\u0d80-\u0dff]"), "ta": re.compile("[\u0b80-\u0bff]")}
_MARKUP = re.compile(r"<[^<>]+>|&\w+;|[<>\"]")


def catalogue_path(language: str, domain: str = "django") -> Path:
    return ROOT / "cedrs" / "locale" / language / "LC_MESSAGES" / f"{domain}.po"


def marked_words() -> Catalog:
    words = Catalog()
    for path, code in _sources():
        # Babel would warn of each f-string among the values of a sentence.
        with contextlib.redirect_stderr(io.StringIO()):
            found = list(extract("python", io.BytesIO(code.encode()), _KEYWORDS))
        for _line, text, _comments, context in found:
            if has_words(text if isinstance(text, str) else text[0]):
                place = path.relative_to(ROOT).as_posix()
                words.add(text, locations=[(place, 0)], context=context)
    return words


def read_catalogue(language: str, domain: str = "django") -> Catalog:
    with catalogue_path(language, domain).open("rb") as file:
        return read_po(file, locale=language, abort_invalid=True)


def compiled(catalogue: Catalog) -> bytes:
    output = io.BytesIO()
    write_mo(output, catalogue)
    return output.getvalue()


def faults(words: Catalog, catalogue: Catalog) -> Iterator[str]:
    for marked in filter(lambda message: message.id, words):
        if fault := _fault(catalogue.get(marked.id, marked.context), catalogue.locale_identifier):
            yield f"{fault}: {marked.id!r} in {marked.locations[0][0]}"


def _fault(message: Message | None, language: str | None) -> str | None:
    if message is None or message.fuzzy or not all(_forms(message.string)):
        return "no translation"
    english = _forms(message.id)[-1]
    for text in _forms(message.string):
        if set(_PLACEHOLDER.findall(text)) != set(_PLACEHOLDER.findall(english)):
            return "other placeholders"
        if _PLACEHOLDER.search(english) and _bare_percents(text) > _bare_percents(english):
            return "a % that should be %%"
        if sorted(_MARKUP.findall(text)) != sorted(_MARKUP.findall(english)):
            return "other markup"
        if any(_LETTERS[other].search(text) for other in set(LANGUAGES) - {language}):
            return "the letters of another language"
    return None


def _bare_percents(text: str) -> int:
    return _PLACEHOLDER.sub("", text).count("%")


def _forms(text: str | tuple[str, ...] | list[str] | None) -> list[str]:
    return list(text) if isinstance(text, tuple | list) else [text or ""]


def _sources() -> Iterator[tuple[Path, str]]:
    for path in sorted([*ROOT.glob("assessment/**/*.py"), *ROOT.glob("cedrs/**/*.py")]):
        if _MARKS_WORDS.search(code := path.read_text(encoding="utf-8")):
            yield path, code
    for path in sorted(ROOT.glob("templates/**/*.html")):
        code = templatize(path.read_text(encoding="utf-8"), origin=str(path))
        # The calls come with the template's indentation, which is not Python's.
        yield path, "\n".join(map(str.strip, code.splitlines())) + "\n"


def _update(language: str, words: Catalog) -> Catalog:
    catalogue = read_catalogue(language)
    catalogue.update(words, no_fuzzy_matching=True, update_creation_date=False)
    for message in catalogue:
        message.flags &= {"fuzzy"}  # Babel takes "% of" for a placeholder.
    path = catalogue_path(language)
    with path.open("wb") as file:
        write_po(file, catalogue, width=0, ignore_obsolete=True, include_lineno=False)
    for domain in DOMAINS:
        shipped = catalogue_path(language, domain).with_suffix(".mo")
        shipped.write_bytes(compiled(read_catalogue(language, domain)))
    return read_catalogue(language)


def main() -> int:
    argparse.ArgumentParser(description=__doc__).parse_args()
    words = marked_words()
    found = [
        f"{language}: {fault}"
        for language in LANGUAGES
        for fault in faults(words, _update(language, words))
    ]
    print(*found, f"{len(words)} messages in each catalogue, {len(found)} to put right.", sep="\n")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
