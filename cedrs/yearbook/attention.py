"""Which reservoirs need attention first, and why."""

from __future__ import annotations

from collections.abc import Iterator

from assessment.messages import Message, MessageJson
from assessment.results import Notice
from assessment.stock import Status
from cedrs.yearbook.releases import ReportState
from cedrs.yearbook.shapes import BriefAdviceJson, RankedReservoirJson, ReservoirYearJson

RULE = Message(
    "attention_rule",
    "First come reservoirs with an overexploited stock, or whose report advises a change of mesh "
    "or effort. Next come those whose catch fell from the year before by more than the sampling "
    "error. Then those with no report, no annual total, or a report that later corrections have "
    "overtaken. Then those with weak evidence: no verdict on any stock, or a catch not known to "
    "within half. Within a group, more reasons come first, and then the larger catch.",
)
_GROUPS = (
    {"overexploited", "raise_mesh", "enforce_mesh", "cut_effort"},
    {"catch_fell"},
    {"no_report", "no_total", "superseded", "outdated"},
    {"no_verdict", "wide_limits"},
)
_VERDICTS = {Status.HEALTHY, Status.FULLY_EXPLOITED, Status.OVEREXPLOITED}
_WIDEST_TELLING_SHARE = 0.5
ADVICE_IN_GENERAL = {
    "raise_mesh": Message("raise_mesh", "The report advises a larger minimum mesh."),
    "enforce_mesh": Message("enforce_mesh", "The report advises enforcing the minimum mesh."),
    "cut_effort": Message("cut_effort", "The report advises less fishing."),
}
"""The actions that call for attention, each said without the figures of the report's headline."""


def ranked(entries: list[ReservoirYearJson], *, released_only: bool) -> list[RankedReservoirJson]:
    """Give each reservoir its ``reasons`` and ``rank``. Ties keep the order that they came in."""
    found = [(entry, list(_reasons(entry, released_only))) for entry in entries]
    found.sort(key=lambda pair: _urgency(*pair))
    return [
        {**entry, "reasons": reasons, "rank": rank}
        for rank, (entry, reasons) in enumerate(found, start=1)
    ]


def _urgency(entry: ReservoirYearJson, reasons: list[MessageJson]) -> tuple[bool, int, int, float]:
    codes = {reason["code"] for reason in reasons}
    group = next((at for at, members in enumerate(_GROUPS) if codes & members), len(_GROUPS))
    return entry["left_out"], group, -len(codes), -(entry["catch_kg"]["value"] or 0)


def _reasons(entry: ReservoirYearJson, released_only: bool) -> Iterator[MessageJson]:
    if names := [s["name"] for s in entry["stocks"] if s["status"] == Status.OVEREXPLOITED]:
        stocks = ", ".join(names)
        yield Message("overexploited", "Overexploited: %(stocks)s.", stocks=stocks).to_json()
    if entry["advice"] and (advised := _advised_change(entry["advice"])):
        yield advised.to_json()
    change = entry["change"]
    if change and change["exceeds_error"] and (share := change["share"] or 0) < 0:
        yield Message(
            "catch_fell",
            "The catch fell by %(share)s, which is more than the sampling error.",
            share=f"{-share:.0%}",
        ).to_json()
    yield from (gap.to_json() for gap in _gaps(entry, released_only))


def _advised_change(advice: BriefAdviceJson) -> Notice | None:
    if not (general := ADVICE_IN_GENERAL.get(advice["action"] or "")):
        return None
    headline = Message.from_stored(advice["headline"] or "", advice.get("headline_wording"))
    return Notice(general.code, headline or general)


def _gaps(entry: ReservoirYearJson, released_only: bool) -> Iterator[Message]:
    """What is missing, out of date or too weak to go by."""
    report, catch = entry["report"], entry["catch_kg"]
    if report is None and released_only:
        yield Message("no_report", "No report is released.")
    elif report is None:
        yield Message("no_report", "No report is made.")
    elif report["state"] == ReportState.SUPERSEDED:
        yield Message("superseded", "Records were corrected after the report was released.")
    elif report["state"] == ReportState.OUTDATED:
        yield Message("outdated", "Records have changed since the draft was made.")
    if catch["value"] is None and (report or entry["sampling"]):
        yield Message("no_total", "The records give no total for the year.")

    if report and not any(stock["status"] in _VERDICTS for stock in entry["stocks"]):
        yield Message("no_verdict", "No stock has a verdict.")
    if catch["value"] is not None and (
        catch["upper"] is None or catch["upper"] > (1 + _WIDEST_TELLING_SHARE) * catch["value"]
    ):
        yield Message("wide_limits", "The catch is not known to within half.")
