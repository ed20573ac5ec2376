"""The report's section on the advice, the changes that it was weighed against, and scenarios."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from cedrs.estimates.tables import Headline
from cedrs.reports import layout
from cedrs.reports.charts.scenarios import course_charts, isopleth_charts
from cedrs.reports.document import Document
from cedrs.reports.sections.catch import OLD_RUN
from cedrs.stocks import advice_tables as tables

if TYPE_CHECKING:
    from assessment.forecast import DescribedOutcomeJson
    from cedrs.stocks.shapes import RunResultJson, SavedScenarioJson


def advice_and_scenarios(document: Document, result: RunResultJson) -> None:
    advice, stocks = result["advice"], result["stocks"]
    document.section("Advice and scenarios", room_mm=90 if advice.get("options") else 0)
    # Scenarios rest on the gear-aware fit, which the earliest runs lack.
    if "sentences" not in advice or any("gear_fit" not in stock for stock in stocks):
        document.text(advice["summary"])
        document.text("There are no scenarios.", OLD_RUN)
        return
    headline = tables.said(advice["sentences"])[0]
    outcome = advice["outcome"]
    if advice["options"]:
        document.text(headline, style="lead")
        for words in tables.paragraphs(advice):
            document.text(words)
    else:
        document.text(headline, *tables.paragraphs(advice))
    if outcome:
        _cost(document, outcome)
        # With the same effort, catch per trip runs as the catch does.
        more = ("cpue", "biomass") if outcome["scenario"]["effort"] != 1 else ()
        document.charts(course_charts(outcome), "catch", "spawning_biomass", *more, of="advice ")
        document.table(tables.by_year(outcome))
        document.table(tables.sensitivity(advice["sensitivity"], stocks, outcome))
    document.table(tables.meshes(advice, stocks))
    if options := tables.options(advice, stocks):
        document.subsection("Other meshes and effort")
        if advice["action"] == "not_enough_evidence":
            document.text("The evidence is weak. Go by the ranges, and not by the middle figures.")
        document.table(options)
        charts = isopleth_charts(advice["isopleths"], outcome["scenario"] if outcome else None)
        if charts and outcome:
            marked = f"{charts['catch'].caption} The ring is the advice."
            charts["catch"] = replace(charts["catch"], caption=marked)
        document.charts(charts, *charts, of="isopleths ")
    for number, saved in enumerate(result.get("scenarios", [])):
        _scenario(document, saved, of=f"scenario {number} ")


def _cost(document: Document, outcome: DescribedOutcomeJson) -> None:
    document.add(layout.headline_row([Headline(**one) for one in tables.headlines(outcome)]))
    document.table(tables.by_stock(outcome))


def _scenario(document: Document, saved: SavedScenarioJson, *, of: str) -> None:
    document.subsection(f"Scenario: {saved['name']}")
    change = f"{tables.scenario_words(saved['scenario'])}."
    if not (outcome := saved["outcome"]):
        reason = saved["reason"]
        document.text(change, "It could not be worked out.", reason["message"] if reason else None)
        return
    document.text(change, "It was saved for comparison, and is not the advice.")
    document.text(*tables.said([*outcome["sentences"], *outcome["warnings"]]))
    _cost(document, outcome)
    document.charts(course_charts(outcome), "catch", "spawning_biomass", of=of)
