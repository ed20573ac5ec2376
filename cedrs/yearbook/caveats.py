"""What a reader must know before quoting a total."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from assessment.messages import Message, MessageJson, phrase
from cedrs.common.display import format_quantity
from cedrs.estimates.reading import SIMULATED
from cedrs.yearbook.shapes import YearSummaryJson, YearTotalJson

_MOST_NAMED = 12


def caveats(summary: YearSummaryJson, overtaken_earlier: list[str]) -> list[MessageJson]:
    """``overtaken_earlier`` names the out-of-date reports of the trend's earlier years."""
    found = [*_about_the_figures(summary), *_about_reservoirs(summary, overtaken_earlier)]
    simulated = [SIMULATED.to_json()] if summary["simulated"] else []
    return [*simulated, *(caveat.to_json() for caveat in found)]


def _about_the_figures(summary: YearSummaryJson) -> Iterator[Message]:
    if summary["figures"] == "drafts":
        yield Message(
            "drafts", "These figures include drafts, which nobody has released and may change."
        )
    elif summary["figures"] == "records":
        yield Message("not_released", "These figures come from the records, and are not a release.")
    if summary["updating"] and summary["figures"] == "records":
        yield Message("updating", "These figures are out of date, and are being worked out again.")
    elif summary["updating"]:
        yield Message("updating", "Newer records are being checked against some of these reports.")


def _about_reservoirs(summary: YearSummaryJson, overtaken_earlier: list[str]) -> Iterator[Message]:
    total, entries = summary["total"], summary["reservoirs"]
    outdated = [entry for entry in entries if entry["outdated"]]
    # Figures from the records that are out of date will soon be renewed, but a report stays so.
    waiting, overtaken = (outdated, []) if summary["figures"] == "records" else ([], outdated)
    waiting_names = {entry["name"] for entry in waiting}
    if names := [name for name in total["without_total"] if name not in waiting_names]:
        yield _without_total(names, released_only=summary["figures"] == "released")
    if names := [entry["name"] for entry in overtaken if not entry["left_out"]] + overtaken_earlier:
        yield Message(
            "out_of_date",
            "These are shown as reported, but their records have since changed: %(names)s.",
            names=_named(names),
        )
    if total["without_limits"]:
        yield _without_limits(total)
    if names := total["without_area"]:
        yield Message(
            "no_area",
            "These have no recorded area, so their hectares are not included: %(names)s.",
            names=_named(names),
        )
    if names := [entry["name"] for entry in entries if entry["left_out"]]:
        yield Message(
            "simulated_left_out",
            "These are simulated, and are left out of every total: %(names)s.",
            names=_named(names),
        )


def _without_total(names: Sequence[str], *, released_only: bool) -> Message:
    if released_only:
        return Message(
            "reservoirs_without_total",
            "These have no released total, so their catch is not included: %(names)s.",
            names=_named(names),
        )
    return Message(
        "reservoirs_without_total",
        "These have no total, so their catch is not included: %(names)s.",
        names=_named(names),
    )


def _without_limits(total: YearTotalJson) -> Message:
    names = _named(total["without_limits"])
    if len(total["without_limits"]) < total["reservoirs_covered"]:
        return Message(
            "no_limits",
            "The total has no limits, because these have none: %(names)s. "
            "The other reservoirs' catch, in kg, is %(catch)s.",
            names=names,
            catch=format_quantity(total["catch_kg_with_limits"]),
        )
    return Message(
        "no_limits", "The total has no limits, because these have none: %(names)s.", names=names
    )


def _named(names: Sequence[str]) -> str:
    listed = ", ".join(names[:_MOST_NAMED])
    if (more := len(names) - _MOST_NAMED) <= 0:
        return listed
    return phrase("%(names)s and %(more)s more", names=listed, more=more)
