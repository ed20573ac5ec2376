"""The English of results, flags and errors, read from the code that writes it.

That code does not call gettext, because its text is stored. ``cedrs.common.recognising`` finds
these patterns in the text when a page shows it.
"""

from __future__ import annotations

import ast
import re
from collections.abc import Iterator
from pathlib import Path

from cedrs.common.recognising import sentences_in

# Every phrase of two or more words in these files counts.
_WRITERS = """
    assessment/_biology.py assessment/_fleet.py assessment/_stock_warnings.py assessment/advice.py
    assessment/_select_likelihood.py
    assessment/pipeline.py assessment/water.py assessment/catch/*.py assessment/habitat/*.py
    assessment/planning/*.py assessment/surplus/*.py assessment/gear_aware/*.py
    assessment/forecast/*.py assessment/lengths/_samples.py assessment/selectivity/_catches.py
    cedrs/accounts/_throttling.py cedrs/accounts/access.py cedrs/common/models.py
    cedrs/estimates/reading.py cedrs/field/_counts.py cedrs/field/returning.py
    cedrs/field/_following_up.py cedrs/jobs/_recovering.py
    cedrs/jobs/running.py cedrs/registry/models.py cedrs/registry/water.py
    cedrs/reports/producing.py cedrs/reports/stock_charts.py
    cedrs/stocks/_inputs.py cedrs/stocks/_samples.py
    cedrs/stocks/assessing.py cedrs/surveys/checks.py cedrs/yearbook/refreshing.py
""".split()  # noqa: SIM905
# Phrases that are too short to tell from code, or that stand in other files.
_OTHERS = (
    *("above", "below", "female", "male", "%(a)s (from %(b)s)", "and %(a)s more", "%(a)s trips"),
    *("Assessing %(a)s", "Checking %(a)s", "Import of %(a)s", "Returned: %(a)s", "Paper sheet"),
    *(
        "Flagged by the checks",
        "Cleared by the checks",
        "Field record by %(a)s",
        "Accepted in review",
        "Rejected in review",
        "Ruled on in review",
    ),
    *('"%(a)s" is not a month', "Write it as YYYY-MM, such as 2024-03"),
    *("The period ends (%(a)s) before it starts (%(b)s)", "Give the earlier month first"),
    *("%(a)s has only %(b)s days", "Correct the number"),
    "It cannot describe two fisheries at once",
)
_NOT_FOR_PAGES = re.compile(
    r"_|n?gettext\w*|sentence|compile|exception|warning|\w*(Field|Key)|(Value|Type|Key|Runtime)Error"
)
_TWO_WORDS = re.compile(r"\b[A-Za-z']{2,}\b.*\s.*\b[a-z]{2,}\b")
_FRAGMENT = re.compile(r";|%\(0\)s [A-Z]")
_SLOT = re.compile(r"%\(\w+\)s")


def stored_words(root: Path) -> Iterator[tuple[Path, str]]:
    yield from ((Path(__file__).resolve(), phrase) for phrase in _OTHERS)
    for path in _writers(root):
        for phrase in _phrases(ast.parse(path.read_text(encoding="utf-8"))):
            for one in sentences_in(phrase):
                if _TWO_WORDS.search(_SLOT.sub("", one)) and not _FRAGMENT.match(one):
                    yield path, _numbered(one.removesuffix("."))


def _writers(root: Path) -> Iterator[Path]:
    for pattern in _WRITERS:
        # Otherwise the words of a file that was moved would drop out of the catalogues unnoticed.
        if not (paths := sorted(root.glob(pattern))):
            raise FileNotFoundError(f"No file matches {pattern}. Correct _WRITERS in {__file__}.")
        yield from paths


def _phrases(node: ast.AST) -> Iterator[str]:
    match node:
        case ast.Expr(ast.Constant()) | ast.Assert() | ast.ClassDef(name="Meta"):
            pass
        case ast.Call(ast.Name(name) | ast.Attribute(attr=name)) if _NOT_FOR_PAGES.fullmatch(name):
            pass
        case ast.Constant(str(text)):
            yield text.replace("%", "%%")
        case ast.JoinedStr(parts):
            yield "".join(
                next(_phrases(part)) if isinstance(part, ast.Constant) else "%(0)s"
                for part in parts
            )
            for part in parts:
                if isinstance(part, ast.FormattedValue):
                    yield from _phrases(part.value)
        case _:
            for child in ast.iter_child_nodes(node):
                yield from _phrases(child)


def _numbered(pattern: str) -> str:
    """Slots are named by position, so that renaming a variable loses no translation."""
    names = iter("abcdefghij")
    return _SLOT.sub(lambda _slot: f"%({next(names)})s", pattern)
