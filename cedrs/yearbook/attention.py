"""Which reservoirs need attention first, and why."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from assessment.stock import Status
from cedrs.common.languages import is_english
from cedrs.yearbook.releases import ReportState

_Json = dict[str, Any]
RULE = gettext_lazy(
    "First come reservoirs with an overexploited stock, or whose report advises a change of mesh "
    "or effort. Next come those whose catch fell from the year before by more than the sampling "
    "error. Then those with no report, no annual total, or a report that later corrections have "
    "overtaken. Then those with weak evidence: no verdict on any stock, or a catch not known to "
    "within half. Within a group, more reasons come first, and then the larger catch."
)
_GROUPS = (
    {"overexploited", "raise_mesh", "enforce_mesh", "cut_effort"},
    {"catch_fell"},
    {"no_report", "no_total", "superseded", "outdated"},
    {"no_verdict", "wide_limits"},
)
_VERDICTS = {Status.HEALTHY, Status.FULLY_EXPLOITED, Status.OVEREXPLOITED}
_WIDEST_TELLING_SHARE = 0.5


def ranked(entries: list[_Json], *, released_only: bool) -> list[_Json]:
    """Give each reservoir its ``reasons`` and ``rank``. Ties keep the order that they came in."""
    for entry in entries:
        found = _reasons(entry, released_only)
        entry["reasons"] = [{"code": code, "message": message} for code, message in found]
    return [
        entry | {"rank": rank} for rank, entry in enumerate(sorted(entries, key=_urgency), start=1)
    ]


def _urgency(entry: _Json) -> tuple[Any, ...]:
    codes = {reason["code"] for reason in entry["reasons"]}
    group = next((at for at, members in enumerate(_GROUPS) if codes & members), len(_GROUPS))
    return entry["left_out"], group, -len(codes), -(entry["catch_kg"]["value"] or 0)


def _reasons(entry: _Json, released_only: bool) -> Iterator[tuple[str, str]]:
    report, catch, change = entry["report"], entry["catch_kg"], entry["change"]
    if names := [s["name"] for s in entry["stocks"] if s["status"] == Status.OVEREXPLOITED]:
        yield "overexploited", _("Overexploited: %(stocks)s.") % {"stocks": ", ".join(names)}
    if words := _advice_words(advice := entry["advice"] or {}):
        yield advice["action"], (is_english() and advice["headline"]) or words
    if change and change["exceeds_error"] and (change["share"] or 0) < 0:
        words = _("The catch fell by %(share)s, which is more than the sampling error.")
        yield "catch_fell", words % {"share": f"{-change['share']:.0%}"}

    if report is None:
        yield "no_report", _("No report is released.") if released_only else _("No report is made.")
    elif report["state"] == ReportState.SUPERSEDED:
        yield "superseded", _("Records were corrected after the report was released.")
    elif report["state"] == ReportState.OUTDATED:
        yield "outdated", _("Records have changed since the draft was made.")
    if catch["value"] is None and (report or entry["sampling"]):
        yield "no_total", _("The records give no total for the year.")

    if report and not any(stock["status"] in _VERDICTS for stock in entry["stocks"]):
        yield "no_verdict", _("No stock has a verdict.")
    if catch["value"] is not None and (
        catch["upper"] is None or catch["upper"] > (1 + _WIDEST_TELLING_SHARE) * catch["value"]
    ):
        yield "wide_limits", _("The catch is not known to within half.")


def _advice_words(advice: _Json) -> str | None:
    match advice.get("action"):
        case "raise_mesh":
            return _("The report advises a larger minimum mesh.")
        case "enforce_mesh":
            return _("The report advises enforcing the minimum mesh.")
        case "cut_effort":
            return _("The report advises less fishing.")
    return None
