"""The forms of paper entry. They take a record by keyboard, and give what a tablet would send."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from rest_framework.exceptions import ValidationError as ContentError

from assessment.json_types import JsonObject
from cedrs.accounts.models import User
from cedrs.common.api import problems_in
from cedrs.field.contents import checked_content
from cedrs.field.models import Kind
from cedrs.field.shapes import TripJson
from cedrs.office.field_labels import figure, label_of
from cedrs.office.forms.fields import DateField, NumberField, ProductsField, SiteField, WholeField
from cedrs.office.paper_entry import HeadJson
from cedrs.registry.models import Gear, Species
from cedrs.surveys.models import Length, NoFishing

_FISH_DETAILS = ("mesh_mm", "sex", "weight_g", "maturity_stage")
_BLANK_ROWS = 3


class PaperForm(forms.Form):
    """``content`` is set once the form is valid.

    A form that is ``correcting`` a stored record starts from its content, and asks for a reason.
    """

    kind: Kind
    content: HeadJson
    below_rows: tuple[str, ...] = ()
    site = SiteField()
    date = DateField()

    def __init__(
        self,
        data: Any,
        user: User,
        *,
        initial: dict[str, str] | None = None,
        correcting: HeadJson | None = None,
    ) -> None:
        shown = _as_typed(correcting) if correcting else initial
        super().__init__(data, initial=shown, label_suffix="")
        _label(self)
        self.fields["site"].offer(user)  # type: ignore[attr-defined]
        if correcting:
            self.fields["reason"] = forms.CharField(label=_("Why it is corrected"), max_length=1000)
            # A count or a survey is known by its site and date, so only a trip can be moved.
            self.fields["site"].disabled = self.fields["date"].disabled = self.kind != Kind.TRIP

    def clean(self) -> dict[str, Any]:
        if not self.errors and (given := self._given()) is not None:
            try:
                content = checked_content(self.kind, given)
            except ContentError as error:
                for problem in problems_in(error.detail):
                    self._report(problem["field"].split("."), problem["message"])
            else:
                assert "site" in content  # Only the kinds that have no paper form lack one.
                self.content = content
        return self.cleaned_data

    def _given(self) -> JsonObject | None:
        typed = self.cleaned_data
        own = {name: typed[name] for name in self.base_fields}
        given = own | {"site": typed["site"].pk, "date": typed["date"].isoformat()}
        if "nets" in given:
            names = ("mesh_mm", "pieces", "length_m")
            given["nets"] = [dict(zip(names, net, strict=False)) for net in given["nets"]]
        return given

    def _report(self, path: list[str], message: str) -> None:
        self.add_error(path[0] if path[0] in self.fields else None, message)


class CountForm(PaperForm):
    kind = Kind.COUNT
    trips_landed = WholeField(label=_("All trips landed"), help_text=_("Empty if nobody counted."))
    no_fishing = forms.ChoiceField(
        label=_("No fishing, because"), choices=[("", "–"), *NoFishing.choices], required=False
    )


class FrameForm(PaperForm):
    kind = Kind.FRAME
    active_craft = WholeField(label=_("Craft that fished"), required=True)
    registered_craft = WholeField()
    active_fishers = WholeField(label=_("Fishers who fished"))
    nets = ProductsField(2, 2, "76x40 89x25", help_text=_("Mesh in mm x pieces: 76x40 89x25"))


class SpeciesRow(forms.Form):
    species = forms.CharField(required=False, widget=forms.TextInput({"list": "species"}))
    weight_kg = NumberField(label=_("Catch, kg"))
    lengths = ProductsField(1, 2, "18 18.5x3 21", label=_("Lengths, cm"))
    number = WholeField(label=_("Fish caught"))
    mesh_mm = NumberField(label=_("Mesh, mm"))
    sex = forms.ChoiceField(choices=[("", "–"), *Length.Sex.choices], required=False)
    weight_g = NumberField(label=_("One fish, g"))
    maturity_stage = forms.CharField(required=False, label=_("Stage"))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        _label(self)
        for field in self:
            field.field.widget.attrs["aria-label"] = field.label

    def clean(self) -> dict[str, Any]:
        row = self.cleaned_data
        filled = {name for name, value in row.items() if value not in (None, "", [])}
        if self.errors or not filled:
            return row
        if "species" not in filled:
            self.add_error("species", _("Name the species."))
        elif "weight_kg" not in filled and ("number" in filled or "lengths" not in filled):
            self.add_error("weight_kg", _("Give the weight of the catch."))
        elif "lengths" not in filled and filled.intersection(_FISH_DETAILS):
            self.add_error("lengths", _("Give the lengths that these details belong to."))
        return row


class TripForm(PaperForm):
    kind = Kind.TRIP
    below_rows = ("caught_nothing", "repeat_trip", "reason")
    craft = forms.CharField(required=False)
    gear = forms.ModelChoiceField(Gear.objects.all(), required=False, empty_label="–")
    method = forms.CharField(required=False)
    crew = WholeField()
    hours = NumberField(label=_("Hours"))
    fishing_area = forms.CharField(required=False)
    nets = ProductsField(2, 3, "76x10 89x5", help_text=_("Mesh in mm x pieces: 76x10 89x5"))
    caught_nothing = forms.BooleanField(required=False, label=_("Caught nothing"))
    repeat_trip = forms.BooleanField(
        required=False, label=_("A further trip of this craft that day")
    )

    def __init__(
        self, data: Any, user: User, *, correcting: HeadJson | None = None, **options: Any
    ) -> None:
        super().__init__(data, user, correcting=correcting, **options)
        self._was_asked = self.initial.get("repeat_trip", False) is not None
        self._rows_of: dict[str, list[forms.Form]] = defaultdict(list)
        rows = _species_rows(correcting) if correcting and "catches" in correcting else []
        formset = forms.formset_factory(SpeciesRow, extra=_BLANK_ROWS, max_num=2000)
        # Bound rows get no initial values, or an untouched one would count as blank.
        self.rows = formset(data, initial=rows if data is None else None, prefix="rows")

    @property
    def has_details(self) -> bool:
        return any(row[name].value() for row in self.rows for name in ("number", *_FISH_DETAILS))

    def _given(self) -> JsonObject | None:
        if not self.rows.is_valid():
            self.add_error(
                None,
                " ".join(map(str, self.rows.non_form_errors()))
                or gettext("Correct the rows below."),
            )
            return None
        trip: JsonObject = (super()._given() or {}) | {"catches": [], "lengths": []}
        for form in self.rows:
            for name, part in _parts_in(form.cleaned_data):
                trip[name].append(part)
                self._rows_of[name].append(form)
        if trip.pop("caught_nothing") == bool(trip["catches"]):
            self.add_error("caught_nothing", _("Give the weight of each species, or tick this."))
        asked = self._was_asked or trip["repeat_trip"]
        return trip | {
            "gear": trip["gear"] and trip["gear"].pk,
            "repeat_trip": trip["repeat_trip"] if asked else None,
        }

    def _report(self, path: list[str], message: str) -> None:
        if path[0] in self._rows_of and len(path) > 2:
            row = self._rows_of[path[0]][int(path[1])]
            field = path[2] if path[2] in row.fields else "lengths"
            if message not in row.errors.get(field, []):
                row.add_error(field, message)
            message = gettext("Correct the rows below.")
        if message not in self.non_field_errors():
            super()._report(path, message)


FORMS: dict[str, type[PaperForm]] = {form.kind: form for form in (CountForm, FrameForm, TripForm)}


def _label(form: forms.Form) -> None:
    for name, field in form.fields.items():
        field.label = field.label or label_of(name)


def _parts_in(row: dict[str, Any]) -> list[tuple[str, JsonObject]]:
    if not row.get("species"):
        return []
    catch = {name: row[name] for name in ("species", "weight_kg", "number")}
    details = {name: row[name] for name in ("species", *_FISH_DETAILS)}
    return [("catches", catch)] * (row["weight_kg"] is not None) + [
        ("lengths", details | dict(zip(("length_cm", "count"), fish, strict=False)))
        for fish in row["lengths"]
    ]


def _as_typed(stored: HeadJson) -> dict[str, Any]:
    """A stored record's content, as the initial values of its form."""
    typed: dict[str, Any] = dict(stored)
    if "nets" in stored:
        typed["nets"] = " ".join(
            "x".join(figure(size) for size in net.values() if isinstance(size, int | float))
            for net in stored["nets"]
        )
    if "catches" in stored:
        typed["caught_nothing"] = not stored["catches"]
    return typed


def _species_rows(trip: TripJson) -> list[dict[str, Any]]:
    """A row for each catch with its lengths, and one more for each further set of details."""
    tallies = defaultdict(list)
    for fish in trip["lengths"]:
        times = f"x{fish['count']}" if fish["count"] != 1 else ""
        key = (
            fish["species"],
            fish["mesh_mm"],
            fish["sex"],
            fish["weight_g"],
            fish["maturity_stage"],
        )
        tallies[key].append(figure(fish["length_cm"]) + times)
    catches: dict[int, dict[str, Any]] = {
        catch["species"]: dict(catch) for catch in trip["catches"]
    }
    rows: list[dict[str, Any]] = [
        dict(zip(("species", *_FISH_DETAILS), key, strict=True))
        | catches.pop(key[0], {})
        | {"lengths": " ".join(tally)}
        for key, tally in tallies.items()
    ]
    keys = {one.pk: one.key for one in Species.objects.all()} if rows or catches else {}
    return [row | {"species": keys[row["species"]]} for row in [*rows, *catches.values()]]
