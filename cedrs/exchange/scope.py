"""What a user's import may write."""

from __future__ import annotations

from typing import Any

from assessment.messages import Message
from cedrs.common.problems import InputError, fault_message
from cedrs.registry.models import Reservoir

_SCIENTISTS = {"species", "species_names", "species_priors", "stocks"}
_ADMINISTRATORS = {"gears", "meshes_on_sale"}
_BOTH = {
    "length_samples",
    "experimental_nets",
    "experimental_lengths",
    "level_areas",
    "past_totals",
}


def is_unlimited(user: Any) -> bool:
    """An administrator is, and so is the command line, which has no user."""
    return not user or (user.may_manage and user.may_set_parameters)


class Scope:
    """With no user, as on the command line, everything is allowed."""

    def __init__(self, user: Any) -> None:
        self._user = user
        self._manages = not user or user.may_manage
        self._sets_parameters = not user or user.may_set_parameters
        self.is_unlimited = is_unlimited(user)
        if not (self._manages or self._sets_parameters):
            raise InputError(
                Message(
                    "may_not_import",
                    "Only district officers, scientists and administrators import files.",
                )
            )
        visible = Reservoir.objects.none() if self._sets_parameters else user.visible_reservoirs()
        self._visible = set(visible.values_list("pk", flat=True))

    @property
    def district_id(self) -> int | None:
        """Where an officer's new reservoirs lie."""
        return None if self._sets_parameters else self._user.district_id

    def check_table(self, table: str) -> None:
        if table in _ADMINISTRATORS:
            allowed, who = self.is_unlimited, "an administrator"
        elif table in _SCIENTISTS:
            allowed, who = self._sets_parameters, "a scientist"
        else:
            allowed, who = self._manages or table in _BOTH, "a district officer"
        if not allowed:
            cause = f"Only {who} may change the table {table}."
            raise InputError(
                fault_message("table_not_allowed", cause, "Ask one, or leave this out.")
            )

    def check_reservoir(self, reservoir: Reservoir) -> None:
        is_own = reservoir.district_id is not None and reservoir.district_id == self.district_id
        if not (self.sees(reservoir.pk) or is_own):
            cause = f"{reservoir} is not in your district."
            raise InputError(fault_message("other_district", cause, "Remove its rows."))

    def sees(self, reservoir_id: int | None) -> bool:
        return self._sets_parameters or reservoir_id in self._visible
