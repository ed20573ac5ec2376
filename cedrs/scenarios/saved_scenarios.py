"""Put scenarios into a reservoir's reports, and take them out."""

from __future__ import annotations

from django.db import transaction
from django.utils.translation import gettext as _

from assessment.messages import Message
from assessment.months import Month, Period
from assessment.scenario import Scenario
from cedrs.accounts.models import User
from cedrs.common.names import tidy
from cedrs.common.problems import InputError
from cedrs.jobs.models import Job
from cedrs.registry.models import Reservoir
from cedrs.reports.producing import request_assessment
from cedrs.stocks.models import Run, SavedScenario

_MOST_SAVED, _LONGEST_NAME = 6, 100


def save_scenario(
    *, run: Run, name: str, scenario: Scenario, user: User | None = None
) -> tuple[SavedScenario, Job]:
    """Keep it under the name, in place of any namesake, and queue a report that holds it."""
    if not 0 < len(name := tidy(name)) <= _LONGEST_NAME or "\0" in name:
        raise InputError(
            _("Give the scenario a name of up to %(most)s letters.") % {"most": _LONGEST_NAME}
        )
    with transaction.atomic():
        reservoir = Reservoir.objects.select_for_update().get(pk=run.reservoir_id)
        saved = reservoir.scenarios.filter(name=name).first()
        if not saved and reservoir.scenarios.count() >= _MOST_SAVED:
            message = _("A report holds %(most)s scenarios at most. Remove one first.")
            raise InputError(message % {"most": _MOST_SAVED})
        saved = saved or SavedScenario(reservoir=reservoir, name=name)
        saved.scenario = scenario.to_json()
        saved.save_as(user, Message("scenario_saved", "Saved into the report"))
        period = Period(Month.of(run.first_month), Month.of(run.last_month))
        return saved, request_assessment(reservoir=reservoir, period=period, user=user)


def remove_scenario(*, saved: SavedScenario, user: User | None = None) -> None:
    """Leave it out of later reports. Those that already hold it keep it."""
    saved.delete_as(user, Message("scenario_removed", "Removed from later reports"))
