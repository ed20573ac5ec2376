"""The catch of one landing site, gear or species, as a part of the reservoir's."""

from __future__ import annotations

from collections.abc import Sequence

from assessment.catch import _warnings
from assessment.catch._area import WaterArea, mean_water_area
from assessment.catch._cells import Cell
from assessment.catch._domain import WHOLE, Domain, Part
from assessment.catch._figures import Group, as_total, basis_of
from assessment.catch._records import NO_GEAR, GearDay
from assessment.catch._results import Basis, CatchEstimate, Figures, MonthEstimate, SiteEstimate
from assessment.catch._survey import CatchSurvey
from assessment.messages import phrase
from assessment.months import Month, Period
from assessment.results import Notice

__all__ = ["NO_GEAR", "WHOLE", "GearDay", "Part", "estimate_gears", "estimate_part"]

_FEW_TRIPS = 20


def estimate_part(survey: CatchSurvey, period: Period, part: Part) -> CatchEstimate:
    """Estimate catch (kg), effort (trips) and catch per trip for a part of the fishery.

    A site is a stratum, and keeps the figures that it has within the whole. A gear or a species is
    a domain (Cochran 1977, section 2.13): trips are counted for all gears together, so every
    interview stays in the sample, and those outside the domain are zeros. A gear's effort is the
    raised number of its interviews, and its catch per trip the ratio of the two totals. A species'
    effort is every trip, whether it caught that species or not. Parts therefore add up to the
    whole. Where the whole has no total, neither has a gear or a species.

    Checked against the two-stage formula worked by hand and, for coverage, simulated censuses.

    Args:
        survey: The whole reservoir's records. To tell gears apart, its days must be ``GearDay``.
        period: The months to estimate.
        part: The site, gear and species to keep.

    Returns:
        The part's estimate. A figure that the records cannot support is unknown.
    """
    domain = Domain(survey, period, part)

    def area(of: Period, known: bool) -> WaterArea:
        if not known:
            return WaterArea()
        return WaterArea(mean_water_area(survey.water_area_ha, of), survey.full_supply_area_ha)

    def place(cells: Sequence[Cell], with_area: bool) -> tuple[Figures, list[MonthEstimate]]:
        by_month: dict[Month, list[Cell]] = {month: [] for month in period}
        for cell in cells:
            by_month[cell.month].append(cell)
        groups = [Group(of, area(Period(m, m), with_area)) for m, of in by_month.items()]
        total, *monthly = domain.figures([as_total(cells, area(period, with_area)), *groups])
        fishing_days = map(survey.fishing_days_in, period)
        return total, [
            MonthEstimate(month, basis_of(by_month[month]) if days else Basis.CLOSED, days, figures)
            for month, days, figures in zip(period, fishing_days, monthly, strict=True)
        ]

    # A site has no water of its own.
    total, months = place(domain.cells, with_area=not part.site)
    warnings = [
        *_warnings.why_no_total(domain.cells, period),
        *(w for w in _warnings.precision(total) if not (part.site and w.code == "no_area")),
        *_warnings.sites_left_out(domain.left_out),
        *_warnings.landings_while_closed(survey, period),
        *_warnings.assumptions(domain.cells, survey),
    ]
    seen = domain.trips_with_catch(domain.cells)
    if (part.gear or part.species) and seen < _FEW_TRIPS and total.days_sampled:
        message = phrase(
            "Interviewed trips with a catch of this gear or species: %(trips)s. The true catch may "
            "lie outside any limits given. Choose a longer period, or interview more trips.",
            trips=seen,
        )
        warnings.insert(0, Notice("few_trips", message))
    return CatchEstimate(
        period=period,
        total=total,
        months=months,
        sites=[
            SiteEstimate(site, *place([c for c in domain.cells if c.site.name == site], False))
            for site in domain.sites
        ],
        register_ratio=None,
        warnings=warnings,
    )


def estimate_gears(survey: CatchSurvey, period: Period, part: Part = WHOLE) -> dict[str, Figures]:
    """The period's totals for each gear, as ``estimate_part`` gives them.

    Args:
        survey: The whole reservoir's records, whose days must be ``GearDay``.
        period: The months to estimate.
        part: The site, gear and species to keep.

    Returns:
        The figures by the gear's name, for each gear that was used.
    """
    domain = Domain(survey, period, part, by="gear")
    return {
        gear: figures
        for gear, figures in zip(domain.gears, domain.by_gear(as_total(domain.cells)), strict=True)
        if gear and (figures.trips_interviewed or figures.trips.value)
    }
