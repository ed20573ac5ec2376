"""What a reader must know before quoting a total."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from django.utils.translation import gettext as _

from cedrs.common.display import format_quantity
from cedrs.estimates.reading import SIMULATED

_Json = dict[str, Any]
_MOST_NAMED = 12


def caveats(summary: _Json, overtaken_earlier: list[str]) -> list[_Json]:
    """``overtaken_earlier`` names the out-of-date reports of the trend's earlier years."""
    found = _caveats(summary, overtaken_earlier)
    return [{"code": code, "message": message} for code, message in found]


def _caveats(summary: _Json, overtaken_earlier: list[str]) -> Iterator[tuple[str, str]]:
    total, entries = summary["total"], summary["reservoirs"]
    if summary["simulated"]:
        yield SIMULATED.code, SIMULATED.message
    if summary["figures"] == "drafts":
        yield "drafts", _("These figures include drafts, which nobody has released and may change.")
    elif summary["figures"] == "records":
        yield "not_released", _("These figures come from the records, and are not a release.")
    if summary["updating"] and summary["figures"] == "records":
        yield "updating", _("These figures are out of date, and are being worked out again.")
    elif summary["updating"]:
        yield "updating", _("Newer records are being checked against some of these reports.")

    overtaken = [e for e in entries if e["outdated"] and summary["figures"] != "records"]
    waiting = {entry["name"] for entry in entries if entry["outdated"]} - {
        e["name"] for e in overtaken
    }
    lists = {
        "reservoirs_without_total": (
            [name for name in total["without_total"] if name not in waiting],
            _("These have no released total, so their catch is not included: %(names)s.")
            if summary["figures"] == "released"
            else _("These have no total, so their catch is not included: %(names)s."),
        ),
        "out_of_date": (
            [entry["name"] for entry in overtaken if not entry["left_out"]] + overtaken_earlier,
            _("These are shown as reported, but their records have since changed: %(names)s."),
        ),
        "no_limits": (
            total["without_limits"],
            _(
                "The total has no limits, because these have none: %(names)s. "
                "The other reservoirs' catch, in kg, is %(catch)s."
            )
            if len(total["without_limits"]) < total["reservoirs_covered"]
            else _("The total has no limits, because these have none: %(names)s."),
        ),
        "no_area": (
            total["without_area"],
            _("These have no recorded area, so their hectares are not included: %(names)s."),
        ),
        "simulated_left_out": (
            [entry["name"] for entry in entries if entry["left_out"]],
            _("These are simulated, and are left out of every total: %(names)s."),
        ),
    }
    catch = format_quantity(total["catch_kg_with_limits"])
    for code, (names, message) in lists.items():
        if names:
            yield code, message % {"names": _named(names), "catch": catch}


def _named(names: Sequence[str]) -> str:
    listed = ", ".join(names[:_MOST_NAMED])
    if (more := len(names) - _MOST_NAMED) <= 0:
        return listed
    return _("%(names)s and %(more)s more") % {"names": listed, "more": more}
