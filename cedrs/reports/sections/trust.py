"""How far a run's findings can be trusted, in a few sentences that anybody can follow."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import TYPE_CHECKING

from django.utils.translation import gettext as _

from cedrs.common.display import UNKNOWN, value_and_limits
from cedrs.stocks.catches import catch_shares

if TYPE_CHECKING:
    from assessment.stock import StockJson
    from cedrs.estimates.shapes import ReservoirFiguresJson
    from cedrs.stocks.shapes import RunResultJson


VERDICTS = ("overexploited", "fully_exploited", "healthy")


def trust(estimate: ReservoirFiguresJson, result: RunResultJson) -> list[str]:
    parts = [chain(_catch(estimate), _faults(estimate)), _stocks(estimate, result["stocks"])]
    lines = [" ".join(sentences) for sentences in parts]
    if result["advice"].get("outcome"):
        lines.append(
            _(
                "The forecast assumes that all fishers follow the advice, and that as many young "
                "fish arrive each year as now."
            )
        )
    return list(filter(None, lines))


def _codes(part: ReservoirFiguresJson | StockJson) -> set[str]:
    return {warning["code"] for warning in part["warnings"]}


def _catch(estimate: ReservoirFiguresJson) -> Iterator[str]:
    total, codes = estimate["total"], _codes(estimate)
    if "no_data" in codes:
        yield _(
            "There are no landing records for this period. Count the trips landed, and interview "
            "some of them, on at least one day each month."
        )
        return
    value, limits = value_and_limits(total["catch_kg"])
    if value == UNKNOWN and "no_effort" in codes:
        yield _(
            "There is no total catch, because trips were not counted. Count every trip that lands "
            "on each sampling day."
        )
    elif value == UNKNOWN:
        yield _(
            "There is no total catch, because too much of the period was not sampled. Sample "
            "every landing site on at least one day each month."
        )
    elif limits != UNKNOWN:
        words = _("The catch is estimated from a sample, and is very likely within %(limits)s kg.")
        yield words % {"limits": limits}
    if "no_limits" in codes:
        yield _("The catch is a rough guess, because too few days were sampled to give limits.")
    if "wide_limits" in codes:
        yield _("That is too wide to show even a halving of the catch. Sample more days.")
    if total["trips_interviewed"]:
        counts = {"trips": f"{total['trips_interviewed']:,}", "days": f"{total['days_sampled']:,}"}
        yield _("Trips interviewed: %(trips)s. Days sampled: %(days)s.") % counts


def _faults(estimate: ReservoirFiguresJson) -> Iterator[str]:
    codes = _codes(estimate)
    if estimate["total"]["catch_kg"]["value"]:
        if codes & {"imputed", "effort_from_frame"}:
            yield _("Some gaps in the records are filled in from other months or a count of boats.")
        if codes & {"sites_left_out", "frame_too_low", "landings_while_closed"}:
            yield _("The catch may be too low, because some landings are not covered.")
        if "closure_not_recorded" in codes:
            yield _("The catch may be far too high, because a closure is not recorded.")
        elif "fishing_days_assumed" in codes:
            yield _("The number of fishing days is assumed for some months.")
        if "month_not_over" in codes:
            yield _("The last month was not over when the figures were worked out.")
        yield _("Fish that is not landed at the sampled sites is not counted.")
    if codes & {"records_flagged", "records_returned"}:
        yield _("Some doubtful records are left out until they are checked.")


def _stocks(estimate: ReservoirFiguresJson, stocks: Sequence[StockJson]) -> Iterator[str]:
    if not (judged := [stock for stock in stocks if stock["status"] in VERDICTS]):
        yield _("No stock has a verdict. That does not mean that the stocks are safe.")
        return
    fish = f"{sum(stock['fish_measured'] for stock in judged):,}"
    yield _("The verdicts rest on %(fish)s measured fish.") % {"fish": fish}
    if shares := catch_shares(estimate):
        share = sum(shares.get(stock["species"], 0) for stock in judged)
        yield _("They cover %(share)s of the catch.") % {"share": f"{share:.0%}"}
    if any(s["given"] or _codes(s) & {"decided_by_prior", "no_maturity"} for s in judged):
        yield _("They also rest on values from other studies.")
    if any(map(_reaches_next_class, judged)):
        yield _("Where a range crosses the limit or the target, the next status is possible too.")


def _reaches_next_class(stock: StockJson) -> bool:
    lower, upper = stock["spr"]["lower"], stock["spr"]["upper"]
    if lower is None or upper is None:
        return False
    return any(lower < line <= upper for line in (stock["spr_limit"], stock["spr_target"]))
