"""Plain text as ReportLab markup, with Sinhala and Tamil shaped correctly.

ReportLab has no font fallback and can crash on a font change inside a word, so every word gets the
one font that holds all of its characters.
"""

from __future__ import annotations

import inspect
import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from xml.sax.saxutils import escape

import uharfbuzz
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont, shapeFragWord

from cedrs.common.drawing import FONT_DIR

REGULAR, BOLD = "NotoSans-Regular", "NotoSans-Bold"
_MATH = "NotoSansMath-Regular"
_FALLBACKS = {
    REGULAR: (REGULAR, "NotoSansSinhala-Regular", "NotoSansTamil-Regular", _MATH),
    BOLD: (BOLD, "NotoSansSinhala-Bold", "NotoSansTamil-Bold", _MATH),
}
_SHAPED = re.compile("[\u0300-\u036f\u0b80-\u0bff\u0d80-\u0dff]")
_JOINER = "\u200d"
_SPACE_EM = 0.3


@cache
def register_fonts() -> dict[str, frozenset[str]]:
    """Return the characters of each font."""
    # ReportLab has no setting for its ornamental ligatures, which no screen shows, as in දා.
    if features := inspect.signature(shapeFragWord).parameters["features"].default:
        features["dlig"] = False
    characters = {}
    for name in {name for names in _FALLBACKS.values() for name in names}:
        pdfmetrics.registerFont(font := TTFont(name, str(FONT_DIR / f"{name}.ttf")))
        characters[name] = frozenset(map(chr, font.face.charToGlyph))
    return characters


def needs_shaping(text: str) -> bool:
    """Other text is set faster without, and its ligatures would defeat a search."""
    return bool(_SHAPED.search(text))


def markup(text: str, font: str, widest_em: float) -> str:
    """A shaped word cannot be broken at a line's end, so it is broken here at ``widest_em``."""
    shaped = needs_shaping(text)
    return " ".join(
        (" " * shaped).join(
            escape(piece) if name == font else f'<font name="{name}">{escape(piece)}</font>'
            for name, part in _runs(word, font)
            for piece in (_broken(part, name, widest_em) if shaped else [part])
        )
        for word in text.split()
    )


def word_widths_em(text: str, font: str) -> list[float]:
    return [
        sum(_advance_em(part, name) for name, part in _runs(word, font)) for word in text.split()
    ]


def clipped(text: str, letters: int) -> str:
    """For a name where there is no room to wrap it."""
    clusters = list(_clusters(text))
    return text if len(clusters) <= letters else "".join(clusters[: letters - 1]).rstrip() + "…"


def fitted(text: str, font: str, widest_em: float) -> str:
    """Clipped to one line."""
    while width_em(text, font) > widest_em:
        text = clipped(text, int(0.95 * len(list(_clusters(text)))))
    return text


def width_em(text: str, font: str) -> float:
    widths = word_widths_em(text, font)
    return sum(widths) + _SPACE_EM * max(len(widths) - 1, 0)


def _runs(word: str, font: str) -> Iterator[tuple[str, str]]:
    """The word with its font, or its parts where it mixes scripts."""
    characters, fonts = register_fonts(), _FALLBACKS[font]
    if characters[font].issuperset(word):
        yield font, word
        return
    part, candidates = "", list(fonts)
    for character in word:
        if not any(character in characters[name] for name in fonts):
            character = "\ufffd"
        if not (fitting := [name for name in candidates if character in characters[name]]):
            yield candidates[0], part
            part, fitting = "", [name for name in fonts if character in characters[name]]
        part, candidates = part + character, fitting
    yield candidates[0], part


def _advance_em(part: str, font: str) -> float:
    if not needs_shaping(part):
        return pdfmetrics.stringWidth(part, font, 1)
    shaper, glyphs = _shaper(font), uharfbuzz.Buffer()
    glyphs.add_str(part)
    glyphs.guess_segment_properties()
    uharfbuzz.shape(shaper, glyphs)
    return sum(glyph.x_advance for glyph in glyphs.glyph_positions) / shaper.face.upem


@cache
def _shaper(font: str) -> uharfbuzz.Font:
    return uharfbuzz.Font(uharfbuzz.Face((FONT_DIR / f"{font}.ttf").read_bytes()))


def _broken(word: str, font: str, widest_em: float) -> Iterator[str]:
    piece = ""
    for cluster in [word] if _advance_em(word, font) <= widest_em else _clusters(word):
        if piece and _advance_em(piece + cluster, font) > widest_em:
            yield piece
            piece = ""
        piece += cluster
    yield piece


def _clusters(text: str) -> Iterator[str]:
    """Letters with their vowel signs, and with the letters that they are joined to."""
    cluster = ""
    for character in text:
        joins = unicodedata.category(character) in ("Mn", "Mc", "Cf") or cluster.endswith(_JOINER)
        if cluster and not joins:
            yield cluster
            cluster = ""
        cluster += character
    if cluster:
        yield cluster
