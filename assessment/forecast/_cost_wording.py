"""What a scenario costs and gains, in sentences."""

from __future__ import annotations

from collections.abc import Iterator

from assessment.forecast._cautions import NOTABLY_FEWER
from assessment.forecast._course import LONGEST_WAIT_YEARS, known
from assessment.forecast._rule import MOST_LASTING_LOSS
from assessment.forecast._shapes import OutcomeJson, StockOutcomeJson
from assessment.results import QuantityJson
from assessment.sentences import Sentence, percent, sentence, species_names

_NOTICEABLE = 0.005
_COLLAPSE_OVER_LIMIT = 0.5


def cost(outcome: OutcomeJson, annual_catch_kg: float | None = None) -> Iterator[Sentence]:
    """What the change costs and gains. ``annual_catch_kg`` is that of the simulated stocks."""
    first, later = outcome["years"][0]["catch"], outcome["long_term"]["catch"]
    if _is_unchanged(first) and _is_unchanged(later):
        yield sentence("no_effect", "The catch would stay as it is today.")
        return
    first_year, long_term = known(first["value"]), known(later["value"])
    change = percent(first_year - 1)
    if abs(first_year - 1) < _NOTICEABLE:
        yield sentence("first_year_same", "In the first year the catch would be about as today.")
    elif first_year < 1:
        yield sentence(
            "first_year_loss",
            "In the first year the catch would fall by about %(change)s.",
            change=change,
        )
    else:
        yield sentence(
            "first_year_gain",
            "In the first year the catch would rise by about %(change)s.",
            change=change,
        )
    yield from _range(first)
    kg = float(f"{(1 - first_year) * (annual_catch_kg or 0):.2g}")
    if kg >= 1 and first_year <= 1 - _NOTICEABLE:
        yield sentence(
            "in_kg",
            "All fishers together would land about %(kg)s kg less %(species)s that year.",
            kg=f"{kg:,.0f}",
            **species_names(outcome["stocks"]),
        )
    if endangered := [stock for stock in outcome["stocks"] if _may_collapse(stock)]:
        yield sentence(
            "may_collapse",
            "The catch of later years cannot be told: so few %(species)s would live to spawn that "
            "the stock could collapse.",
            **species_names(endangered),
        )
        return
    worst = known(outcome["largest_loss"]["value"])
    if worst > 0.02 + max(1 - first_year, 1 - long_term, 0):
        yield sentence(
            "worst_year", "In the worst year the loss would be about %(loss)s.", loss=percent(worst)
        )
    yield from _later(outcome)
    if outcome["scenario"]["effort"] != 1:
        yield from _per_trip(known(outcome["long_term"]["cpue"]["value"]))
    for stock in outcome["stocks"] if len(outcome["stocks"]) > 1 else ():
        if (loss := 1 - known(stock["long_term"]["catch"]["value"])) > MOST_LASTING_LOSS:
            yield sentence(
                "species_loss",
                "The catch of %(species)s would stay about %(loss)s lower.",
                loss=percent(loss),
                **species_names([stock]),
            )


def _may_collapse(stock: StockOutcomeJson) -> bool:
    """The simulator sends young fish however few the spawners are, and would promise a catch."""
    falls = known(stock["long_term"]["spawning_biomass"]["value"]) < NOTABLY_FEWER
    return falls and known(stock["spr"]["value"]) < _COLLAPSE_OVER_LIMIT * stock["spr_limit"]


def _later(outcome: OutcomeJson) -> Iterator[Sentence]:
    later = outcome["long_term"]["catch"]
    ratio = known(later["value"])
    change = percent(ratio - 1)
    if abs(ratio - 1) < _NOTICEABLE:
        yield sentence("lasting_same", "In the long run the catch would be about as today.")
    elif ratio < 1:
        yield sentence(
            "lasting_loss",
            "In the long run the catch would be about %(change)s lower than today.",
            change=change,
        )
    else:
        yield sentence(
            "lasting_gain",
            "In the long run the catch would be about %(change)s higher than today.",
            change=change,
        )
    yield from _range(later)
    back, repaid = outcome["years_to_recover"]["value"], outcome["years_to_repay"]["value"]
    if not back or back == 1:
        return
    if repaid and repaid < back:
        # An earlier gain covers the dip.
        yield sentence("back", "The catch would most likely be back in year %(back)s.", back=back)
    elif repaid:
        yield sentence(
            "repaid",
            "The catch would most likely be back in year %(back)s, and the loss made up by year "
            "%(repaid)s.",
            back=back,
            repaid=repaid,
        )
    else:
        yield sentence(
            "not_repaid",
            "The catch would most likely be back in year %(back)s, but the loss would not be made "
            "up within %(years)s years.",
            back=back,
            years=LONGEST_WAIT_YEARS,
        )


def _per_trip(ratio: float) -> Iterator[Sentence]:
    change = percent(ratio - 1)
    if ratio >= 1 + _NOTICEABLE:
        yield sentence(
            "cpue", "Each trip would in time land about %(change)s more than today.", change=change
        )
    elif ratio <= 1 - _NOTICEABLE:
        yield sentence(
            "cpue", "Each trip would in time land about %(change)s less than today.", change=change
        )


def _range(ratio: QuantityJson) -> Iterator[Sentence]:
    lower, upper = known(ratio["lower"]), known(ratio["upper"])
    low, high = percent(lower - 1), percent(upper - 1)
    may_fall, may_rise = lower <= 1 - _NOTICEABLE, upper >= 1 + _NOTICEABLE
    if may_fall and may_rise:
        yield sentence(
            "range", "It could be from %(low)s lower to %(high)s higher.", low=low, high=high
        )
    elif low == high:
        return
    elif may_fall and upper > 1 - _NOTICEABLE:
        yield sentence("range", "It could be up to %(low)s lower.", low=low)
    elif may_fall:
        yield sentence("range", "It could be from %(high)s to %(low)s lower.", low=low, high=high)
    elif lower < 1 + _NOTICEABLE:
        yield sentence("range", "It could be up to %(high)s higher.", high=high)
    else:
        yield sentence("range", "It could be from %(low)s to %(high)s higher.", low=low, high=high)


def _is_unchanged(ratio: QuantityJson) -> bool:
    return all(abs(known(end) - 1) < _NOTICEABLE for end in (ratio["lower"], ratio["upper"]))
