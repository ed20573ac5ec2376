"""A scenario as an officer types it, and as a link carries it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from assessment.scenario import MESH_RANGE_MM, MOST_EFFORT, Scenario, ScenarioJson

_SHARE = "share_"
_MOST_SHARE_FIELDS = 40
# Shares are shown rounded, so today's own mix may not add up exactly.
_SUM_SLACK_PERCENT = 3
_SAME_MESH_MM = 0.5
_ZONE_FIELDS = ("zone_1", "zone_2", "zone_3")


def _number(label: Any, low: float, high: float, **options: Any) -> forms.FloatField:
    widget = forms.NumberInput({"class": "short", "step": "any", **options.pop("attrs", {})})
    return forms.FloatField(
        label=label, min_value=low, max_value=high, required=False, widget=widget, **options
    )


def _mesh(label: Any, **options: Any) -> forms.FloatField:
    too_fine = gettext_lazy("Give the stretched mesh in mm. One inch is 25.4 mm.")
    return _number(label, *MESH_RANGE_MM, error_messages={"min_value": too_fine}, **options)


class ScenarioForm(forms.Form):
    min_mesh_mm = _mesh(
        gettext_lazy("Smallest mesh, mm"),
        help_text=gettext_lazy("Finer nets change to it"),
        attrs={"list": "meshes-on-sale"},
    )
    effort = _number(
        gettext_lazy("Effort, % of today"),
        1,
        100 * MOST_EFFORT,
        help_text=gettext_lazy("80 is a fifth fewer trips"),
        attrs={"placeholder": "100"},
    )
    small_mesh_mm = _mesh(gettext_lazy("Its mesh, mm"))
    small_mesh_effort = _number(
        gettext_lazy("Its nets, % of today's"), 1, 100 * MOST_EFFORT, attrs={"placeholder": "100"}
    )
    small_mesh_zone = forms.TypedChoiceField(
        label=gettext_lazy("Where it fishes"),
        choices=[
            ("", gettext_lazy("Everywhere")),
            (1, gettext_lazy("Along the shore")),
            (2, gettext_lazy("In between")),
            (3, gettext_lazy("In open water")),
        ],
        coerce=int,
        empty_value=None,
        required=False,
    )
    zone_1 = _number(gettext_lazy("Shore, ha"), 0.01, 1e7)
    zone_2 = _number(gettext_lazy("In between, ha"), 0.01, 1e7)
    zone_3 = _number(gettext_lazy("Open water, ha"), 0.01, 1e7)

    def __init__(
        self, data: Mapping[str, Any], today: Sequence[Sequence[float]], on_sale_mm: Iterable[float]
    ) -> None:
        super().__init__(data, label_suffix="")
        shares = {f"{mesh_mm:.4g}": share for mesh_mm, share in today}
        linked = [name.removeprefix(_SHARE) for name in data if name.startswith(_SHARE)]
        unused_mm = [
            mm
            for mm in on_sale_mm
            if all(abs(mm - used_mm) > _SAME_MESH_MM for used_mm, _share in today)
        ]
        meshes = {*shares, *(f"{mm:.4g}" for mm in unused_mm), *filter(_is_mesh, linked)}
        for mesh in sorted(meshes, key=float)[:_MOST_SHARE_FIELDS]:
            now = _("Today %(share)s") % {"share": f"{shares.get(mesh, 0):.0%}"}
            self.fields[f"{_SHARE}{mesh}"] = _number(f"{mesh} mm, %", 0, 1e6, help_text=now)

    @property
    def share_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name.startswith(_SHARE)]

    @property
    def second_fishery_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name.startswith(("small", "zone"))]

    @property
    def has_mix(self) -> bool:
        return any(field.value() for field in self.share_fields)

    @property
    def has_second_fishery(self) -> bool:
        return any(field.value() for field in self.second_fishery_fields)

    def clean(self) -> None:
        values = self.cleaned_data
        if self.errors:
            return
        second = ("small_mesh_effort", "small_mesh_zone")
        if not values["small_mesh_mm"] and any(values[name] for name in second):
            raise forms.ValidationError(_("Give the mesh of the second fishery."))
        zones_ha = [values[name] for name in _ZONE_FIELDS] if values["small_mesh_zone"] else []
        if None in zones_ha:
            raise forms.ValidationError(_("Give the areas of all three zones."))
        nets = [
            (float(field.name.removeprefix(_SHARE)), values[field.name])
            for field in self.share_fields
            if values[field.name] is not None
        ]
        if nets and abs((total := sum(share for _mm, share in nets)) - 100) > _SUM_SLACK_PERCENT:
            message = _("The meshes' shares add up to %(total)g%%. Make them add up to 100%%.")
            raise forms.ValidationError(message % {"total": total})
        try:
            self.scenario = Scenario(
                min_mesh_mm=values["min_mesh_mm"],
                nets=tuple(nets),
                effort=(values["effort"] or 100) / 100,
                small_mesh_mm=values["small_mesh_mm"],
                small_mesh_effort=(values["small_mesh_effort"] or 100) / 100,
                small_mesh_zone=values["small_mesh_zone"],
                zones_ha=tuple(zones_ha),
            )
        except ValueError as error:
            raise forms.ValidationError(str(error)) from error


def asks_for_a_scenario(query: Iterable[str]) -> bool:
    return any(name in ScenarioForm.base_fields or name.startswith(_SHARE) for name in query)


def as_query(scenario: ScenarioJson) -> str | None:
    """The query of a link to the scenario. None if the form cannot hold it, as with five zones."""
    zones_ha, usual = scenario["zones_ha"], Scenario().migration_per_day
    if len(zones_ha) not in (0, len(_ZONE_FIELDS)) or scenario["migration_per_day"] != usual:
        return None
    pieces = sum(share for _mm, share in scenario["nets"])
    values = {
        "min_mesh_mm": scenario["min_mesh_mm"],
        "small_mesh_mm": scenario["small_mesh_mm"],
        "small_mesh_zone": scenario["small_mesh_zone"],
        "effort": 100 * scenario["effort"],
        "small_mesh_effort": scenario["small_mesh_mm"] and 100 * scenario["small_mesh_effort"],
        **dict(zip(_ZONE_FIELDS, zones_ha, strict=False)),
        **{f"{_SHARE}{mesh_mm:g}": 100 * share / pieces for mesh_mm, share in scenario["nets"]},
    }
    return urlencode({name: f"{value:.10g}" for name, value in values.items() if value})


def _is_mesh(text: str) -> bool:
    return text.isascii() and text.replace(".", "", 1).isdigit()
