"""The frozen reader of the faults and warnings that release 0.1.0 stored with an upload.

Their remedies name command-line flags, and they have no code by which the upload page could give
its own. So their English is rewritten as that release did it. Nothing is added here: the page's
remedies for newer messages are in ``cedrs.exchange.uploads.remedies``.
"""

from __future__ import annotations

import re
from collections.abc import Callable

_PHRASES = {
    r'use --match column ".*" with a species or with ignore': "match it below, or leave it out",
    r'use --match column ".*" ignore': "leave it out below",
    r'use --match \w+ ".*", and withdraw any import that was made without': "match them",
    r" The table's columns are [\w, ]+\.$": "",
    r"`cedrs review --date`": "the page Review",
}
_FLAG = re.compile(
    r"(?<= )--(?:(day|month|year)-first|([a-z-]+)(?: (swap|keep|replace|add|mid|lower))?)"
)
_FIELD_OF_FLAG = {"unit": "length_unit"} | {
    flag: flag.replace("-", "_")
    for flag in (
        *("reservoir", "site", "species", "gear", "classes", "decimal-mark", "excel-dates"),
        *("encoding", "known-days", "move-trips"),
    )
}


def without_flags(english: str, choice: Callable[[str, str | None], str]) -> str:
    """``choice`` gives the page's label for a field's name and, if there is one, its value."""

    def field_for(flag: re.Match[str]) -> str:
        order, name, value = flag.groups()
        field = "date_order" if order else _FIELD_OF_FLAG.get(name)
        return f"the choice {choice(field, order or value)}" if field else flag[0]

    for pattern, words in _PHRASES.items():
        english = re.sub(pattern, words, english)
    return _FLAG.sub(field_for, english)
