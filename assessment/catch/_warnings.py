"""Say in words what an estimate assumed, filled in or could not do."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from assessment.catch._cells import Cell
from assessment.catch._figures import MOST_IMPUTED_SHARE, imputed_share
from assessment.catch._results import Basis, Figures
from assessment.catch._survey import CatchSurvey
from assessment.messages import Message, joined, phrase
from assessment.months import Month, Period, describe_months
from assessment.results import Notice

_MOST_SITES_NAMED = 4
_OLD_FRAME_MONTHS = 12
_WIDE_LIMITS_SHARE = 0.5


def why_no_total(cells: Sequence[Cell], period: Period) -> Iterator[Notice]:
    open_cells = [cell for cell in cells if cell.basis is not Basis.CLOSED]
    if not cells or (open_cells and not any(c.visits or c.catch_kg for c in open_cells)):
        yield Notice(
            "no_data",
            phrase(
                "There are no landing records for %(period)s. Count the trips landed and interview "
                "some of them on at least one day each month.",
                period=period,
            ),
        )
        return
    no_effort = [cell for cell in cells if cell.basis is Basis.NO_EFFORT]
    if no_effort and not any(cell.trips for cell in open_cells):
        yield Notice(
            "no_effort",
            phrase(
                "No total catch is given, because nobody counted the trips landed and there is no "
                "frame survey. Catch per trip is the mean of the interviewed trips. To get a "
                "total, count every trip that lands on each sampling day, or make a frame survey."
            ),
        )
        return
    if no_effort:
        yield Notice(
            "no_effort",
            phrase(
                "No total catch is given, because effort is unknown for %(places)s. Enter the "
                "trips landed on those sampling days, or a frame survey.",
                places=_places(no_effort),
            ),
        )
    if no_data := [cell for cell in cells if cell.basis is Basis.NO_DATA]:
        yield Notice(
            "too_many_gaps",
            phrase(
                "No total catch is given, because too little is known of %(places)s. Choose a "
                "period that was sampled. If nobody fished then, record 0 fishing days, or the "
                "dates on which the site opened and closed.",
                places=_places(no_data),
            ),
        )
    elif not no_effort and (share := imputed_share(cells)) > MOST_IMPUTED_SHARE:
        yield Notice(
            "too_many_gaps",
            phrase(
                "No total catch is given, because %(share)s of it would be imputed. Sample every "
                "landing site on at least one day each month.",
                share=f"{share:.0%}",
            ),
        )


def assumptions(cells: Sequence[Cell], survey: CatchSurvey) -> Iterator[Notice]:
    raised = [cell for cell in cells if cell.catch_kg and cell.basis is not Basis.CLOSED]
    if imputed := [cell for cell in raised if cell.basis is Basis.IMPUTED]:
        yield Notice(
            "imputed",
            phrase(
                "Figures for %(places)s are imputed from other months or sites, for want of "
                "interviews or a count. The limits are wider for it.",
                places=_places(imputed),
            ),
        )
    if framed := [cell for cell in raised if cell.basis is Basis.FRAME]:
        yield Notice(
            "effort_from_frame",
            phrase(
                "Trips were not counted for %(places)s, so effort is one trip a day for each "
                "active craft in the frame survey. The limits are wider for it.",
                places=_places(framed),
            ),
        )
    if stale := [cell for cell in raised if _rests_on_old_frame(cell)]:
        yield Notice(
            "old_frame",
            phrase(
                "The frame survey for %(places)s is more than a year old. Make a new one.",
                places=_places(stale),
            ),
        )
    if outgrown := [cell for cell in raised if _outgrew_frame(cell)]:
        yield Notice(
            "frame_too_low",
            phrase(
                "More trips were interviewed each day than the frame survey has active craft, for "
                "%(places)s. Effort is taken as the interviews, so the catch is probably too low. "
                "Count the trips landed.",
                places=_places(outgrown),
            ),
        )
    if any(cell.month == survey.latest_month for cell in raised):
        yield Notice(
            "month_not_over",
            phrase(
                "%(month)s is not over, and its figures are for the whole month.",
                month=survey.latest_month,
            ),
        )
    if single := [cell for cell in raised if cell.own.single_day]:
        yield Notice(
            "one_day_a_month",
            phrase(
                "Only one day was sampled for %(places)s, so the variation between days is taken "
                "from neighbouring months. A second day each month would measure it.",
                places=_places(single),
            ),
        )
    if assumed := {cell.month for cell in raised if cell.month not in survey.fishing_days}:
        yield Notice(
            "fishing_days_assumed",
            phrase(
                "Fishing days are not recorded for %(months)s; all but %(rest_days)s days of each "
                "month are assumed. Record them, above all if the reservoir was closed or dry.",
                months=describe_months(assumed),
                rest_days=survey.rest_days_per_month,
            ),
        )
    recorded = [cell for cell in raised if cell.month in survey.fishing_days]
    if short := [c for c in recorded if len(c.visits) > survey.fishing_days[c.month]]:
        yield Notice(
            "fishing_days_too_few",
            phrase(
                "More days were sampled than were fished for %(places)s; the days sampled are "
                "used. Correct the fishing days.",
                places=_places(short),
            ),
        )


def landings_while_closed(survey: CatchSurvey, period: Period) -> Iterator[Notice]:
    fished = {Month.of(day.date) for day in survey.days if day.trips or day.trips_landed}
    if months := [m for m in fished if m in period and survey.fishing_days_in(m) == 0]:
        yield Notice(
            "landings_while_closed",
            phrase(
                "Landings are recorded in %(months)s, which had 0 fishing days. They are left out. "
                "Correct the fishing days or the dates.",
                months=describe_months(months),
            ),
        )


def sites_left_out(names: Sequence[str]) -> Iterator[Notice]:
    if names:
        yield Notice(
            "sites_left_out",
            phrase(
                "Not covered, for want of any record in or shortly before the period: %(sites)s. "
                "If fish were landed there, the catch is too low. If not, record the dates on "
                "which the site opened and closed.",
                sites=listed_sites(names),
            ),
        )


def precision(total: Figures) -> Iterator[Notice]:
    catch = total.catch_kg
    if not catch.value:
        return
    if catch.upper is None:
        yield Notice(
            "no_limits",
            phrase(
                "The catch has no limits, because too few days were sampled to show how days "
                "differ. Treat it as a rough guess until more days are sampled."
            ),
        )
    elif catch.upper - catch.value > _WIDE_LIMITS_SHARE * catch.value:
        yield Notice(
            "wide_limits",
            phrase(
                "The limits are too wide to show even a halving of the catch. Sample more days."
            ),
        )
    if total.area.for_yield_ha is None:
        yield Notice(
            "no_area", phrase("No yield per hectare is given. Record the reservoir's area.")
        )
    elif total.area.mean_ha is None:
        yield Notice(
            "full_supply_area",
            phrase(
                "Yield per hectare uses the area at full supply, which understates it when the "
                "water is low. Record the water area each month."
            ),
        )


def _rests_on_old_frame(cell: Cell) -> bool:
    return cell.frame is not None and cell.month - Month.of(cell.frame.date) > _OLD_FRAME_MONTHS


def _outgrew_frame(cell: Cell) -> bool:
    return cell.frame is not None and cell.own.interviews_per_day > cell.frame.active_craft


def _places(cells: Iterable[Cell]) -> Message:
    """Such as ``Dam (2024-01 to 2024-03); Sluice (2024-02)``."""
    months_by_site: dict[str, list[Month]] = defaultdict(list)
    for cell in cells:
        months_by_site[cell.site.name].append(cell.month)
    places = (
        phrase("%(site)s (%(months)s)", site=site, months=describe_months(months))
        for site, months in months_by_site.items()
    )
    return _first_few(places, len(months_by_site))


def listed_sites(names: Sequence[str]) -> Message:
    return _first_few(names, len(names))


def _first_few(sites: Iterable[str], count: int) -> Message:
    named = list(islice(sites, _MOST_SITES_NAMED))
    if count > len(named):
        named.append(phrase("and %(count)s more", count=count - len(named)))
    return joined(named, "; ")
