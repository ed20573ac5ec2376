"""Changes to a level–area table and removals of panels, as ``common/_history.html`` lists them."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import timedelta
from typing import Any

from django.utils.translation import gettext as _

from cedrs.common.display import UNKNOWN
from cedrs.common.models import reason_of
from cedrs.experiments.models import Panel
from cedrs.registry.models import LevelArea, Reservoir

_ONE_ACTION = timedelta(seconds=5)
_MOST_ACTIONS = 30


def level_history(reservoir: Reservoir) -> list[dict[str, Any]]:
    latest: dict[int, str] = {}
    steps = []
    for row in _versions(LevelArea, reservoir):
        now = f"{row.level_m:.10g} m, {row.area_ha:,.10g} ha"
        if row.volume_mcm is not None:
            now = _("%(row)s, %(volume).10g million m³") % {"row": now, "volume": row.volume_mcm}
        if row.history_type == "-":
            steps.append((row, _("Removed %(row)s") % {"row": now}))
        elif row.id in latest:
            steps.append((row, f"{latest[row.id]} → {now}"))
        else:
            steps.append((row, _("Added %(row)s") % {"row": now}))
        latest[row.id] = now
    return _actions(steps)


def removal_history(reservoir: Reservoir) -> list[dict[str, Any]]:
    return _actions(
        (row, _("Removed %(row)s") % {"row": f"{row.reference} ({row.date}, {row.zone})"})
        for row in _versions(Panel, reservoir).filter(history_type="-")
    )


def _versions(model: Any, reservoir: Reservoir) -> Any:
    rows = model.history.filter(reservoir=reservoir)
    return rows.select_related("history_user").order_by("history_id")


def _actions(steps: Iterable[tuple[Any, str]]) -> list[dict[str, Any]]:
    """Newest first, with the rows of one saving together."""
    actions: list[dict[str, Any]] = []
    for row, what in steps:
        who = row.history_user.username if row.history_user else UNKNOWN
        action = {"when": row.history_date, "who": who, "why": reason_of(row)}
        last = actions[-1] if actions else None
        if (
            last
            and (last["who"], last["why"]) == (who, action["why"])
            and action["when"] - last["when"] < _ONE_ACTION
        ):
            last["what"].append(what)
        else:
            actions.append(action | {"what": [what]})
    return actions[::-1][:_MOST_ACTIONS]
