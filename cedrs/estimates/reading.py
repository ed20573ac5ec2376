"""A reservoir's accepted records, and the estimate that they give."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from django.db.models import Max, Min, Q
from django.utils import timezone

from assessment.catch import (
    CatchSurvey,
    estimate_catch,
)
from assessment.catch.parts import WHOLE, Part, estimate_part
from assessment.messages import phrase
from assessment.months import Month, Period
from assessment.results import Notice
from cedrs.estimates.catch_surveys import DOUBTED, catch_surveys
from cedrs.estimates.shapes import FilterJson, ReservoirEstimateJson
from cedrs.registry.models import Reservoir, Species
from cedrs.registry.water import water_notices
from cedrs.surveys.models import (
    LandingDay,
    NoFishing,
    State,
)
from cedrs.surveys.review import count_held_back

__all__ = [
    "DOUBTED",
    "SIMULATED",
    "catch_survey",
    "estimate_reservoir",
    "estimate_reservoirs",
    "recorded_period",
]

_RESERVOIRS_AT_ONCE = 20
SIMULATED = Notice(
    "simulated", phrase("These records are simulated. They describe no real fishery.")
)


def estimate_reservoir(
    reservoir: Reservoir, period: Period, part: Part = WHOLE, *, survey: CatchSurvey | None = None
) -> ReservoirEstimateJson:
    """The estimate as JSON: the one form that commands, pages, the API and reports all show.

    That of a ``part`` also has the key ``filter``. ``survey`` spares reading the records again.
    """
    survey = survey or catch_survey(reservoir, period)
    return _Reader([reservoir], period).estimate(reservoir, part, survey)


def estimate_reservoirs(
    reservoirs: Sequence[Reservoir], period: Period, part: Part = WHOLE
) -> list[ReservoirEstimateJson]:
    """As ``estimate_reservoir`` for each, in far fewer queries."""
    estimates = []
    for start in range(0, len(reservoirs), _RESERVOIRS_AT_ONCE):
        reader = _Reader(some := reservoirs[start : start + _RESERVOIRS_AT_ONCE], period)
        surveys = catch_surveys(some, period)
        estimates += [reader.estimate(one, part, surveys[one.pk]) for one in some]
    return estimates


class _Reader:
    """What goes with the estimates of some reservoirs, read for all of them at once."""

    def __init__(self, reservoirs: Sequence[Reservoir], period: Period) -> None:
        self._period = period
        self._held_back = count_held_back(reservoirs, period)
        stopped = LandingDay.objects.filter(
            site__reservoir__in=reservoirs,
            date__range=period.dates,
            no_fishing__in=[NoFishing.CLOSED, NoFishing.DRY],
            state=State.ACCEPTED,
        )
        self._stopped = list(stopped.values_list("site__reservoir", "date"))
        self._names = {one.key: one.scientific_name for one in Species.objects.all()}

    def estimate(
        self, reservoir: Reservoir, part: Part, survey: CatchSurvey
    ) -> ReservoirEstimateJson:
        period, whole = self._period, part == WHOLE
        estimate = estimate_catch(survey, period) if whole else estimate_part(survey, period, part)
        notices = [*estimate.warnings, *self._notices(reservoir, survey)]
        if not part.site:
            notices += water_notices(reservoir, period.dates)
        keys = {*estimate.total.species, part.species}
        keys.update(key for month in estimate.months for key in month.figures.species)
        chosen: FilterJson = {} if whole else {"filter": part.to_json()}
        return {
            "reservoir": reservoir.name,
            "district": reservoir.district.name if reservoir.district else None,
            "simulated": reservoir.simulated,
            **chosen,
            **replace(estimate, warnings=notices).to_json(),
            "species_names": {key: name for key, name in self._names.items() if key in keys},
        }

    def _notices(self, reservoir: Reservoir, survey: CatchSurvey) -> Iterator[Notice]:
        if reservoir.simulated:
            yield SIMULATED
        if flagged := self._held_back[reservoir.pk, State.FLAGGED]:
            yield Notice(
                "records_flagged",
                phrase(
                    "Implausible records left out until an officer rules on them: %(count)s.",
                    count=f"{flagged:,}",
                ),
            )
        if returned := self._held_back[reservoir.pk, State.RETURNED]:
            yield Notice(
                "records_returned",
                phrase(
                    "Records left out until their enumerator corrects them: %(count)s.",
                    count=f"{returned:,}",
                ),
            )
        stopped = {Month.of(day) for pk, day in self._stopped if pk == reservoir.pk}
        if months := sorted(stopped - set(survey.fishing_days)):
            yield Notice(
                "closure_not_recorded",
                phrase(
                    "A site was found closed or dry in %(months)s, but the figures assume a full "
                    "month of fishing and may be far too high. Record the fishing days.",
                    months=", ".join(map(str, months)),
                ),
            )


def catch_survey(reservoir: Reservoir, period: Period) -> CatchSurvey:
    """The records that the estimator needs for a period."""
    return catch_surveys([reservoir], period)[reservoir.pk]


def recorded_period(reservoir: Reservoir) -> Period | None:
    """The months from the first landing record to the last."""
    days = LandingDay.objects.filter(
        Q(trips_landed__isnull=False, state=State.ACCEPTED)
        | Q(trips__state__in=set(State) - {State.WITHDRAWN}),
        site__reservoir=reservoir,
        date__lte=timezone.localdate(),
    )
    ends = days.aggregate(first=Min("date"), last=Max("date"))
    return Period(Month.of(ends["first"]), Month.of(ends["last"])) if ends["first"] else None
