"""Names as people type them."""

import unicodedata

__all__ = ["name_key", "tidy"]

# Joiners change how Sinhala is drawn, and typists add or omit them freely.
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\ufeff"))


def tidy(text: str) -> str:
    """Trim, put single spaces between words, and compose accents."""
    return " ".join(unicodedata.normalize("NFC", text).split())


def name_key(name: str) -> str:
    """What two spellings of one name share: case and spacing do not count."""
    return tidy(name.translate(_INVISIBLE)).casefold()
