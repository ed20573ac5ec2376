"""Trips, counts and frame surveys as the office's pages find and name them."""

from __future__ import annotations

from typing import Any

from django.db.models import QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _

from cedrs.accounts.models import User
from cedrs.common.problems import InputError
from cedrs.field.contents import digest_of
from cedrs.field.models import Kind
from cedrs.field.storing import TRIP_PARTS, content_of
from cedrs.office.record_labels import figure
from cedrs.surveys.groups import Head, nets_of, site_and_date
from cedrs.surveys.intake import lock_reservoirs
from cedrs.surveys.models import FrameNet, FrameSurvey, LandingDay, LengthSample, State, Trip

MODELS: dict[str, Any] = {Kind.TRIP: Trip, Kind.COUNT: LandingDay, Kind.FRAME: FrameSurvey}
STAMPED_PARTS = {Kind.TRIP: [*TRIP_PARTS], Kind.COUNT: [], Kind.FRAME: ["site__frame_nets"]}
"""Prefetch these to stamp many records."""


def kind_of(head: Head) -> Kind:
    return next(Kind(kind) for kind, model in MODELS.items() if isinstance(head, model))


def url_of(head: Head) -> str:
    return reverse("record", args=[kind_of(head), head.pk])


def title_of(head: Head) -> str:
    if isinstance(head, Trip) and head.craft:
        return _("Trip of %(craft)s") % {"craft": head.craft}
    return str(kind_of(head).label)


def loose_title(record: FrameNet | LengthSample) -> str:
    """For a record that belongs to no trip or survey."""
    if isinstance(record, FrameNet):
        return _("Mesh count")
    fish = {"species": record.species, "length": figure(record.length_cm), "count": record.count}
    return _("Length sample: %(species)s, %(length)s cm × %(count)s") % fish


def visible_heads(user: User, kind: str) -> QuerySet[Any]:
    if kind not in MODELS:
        raise Http404
    reservoir = "landing_day__site__reservoir" if kind == Kind.TRIP else "site__reservoir"
    heads = MODELS[kind].objects.select_related(reservoir)
    return heads.filter(**{f"{reservoir}__in": user.visible_reservoirs()})


def visible_head(user: User, kind: str, record_id: int) -> Head:
    return get_object_or_404(visible_heads(user, kind), pk=record_id)


def stamp_of(head: Head) -> str:
    """Changes with anything that a person who rules on the record has seen."""
    kinds = [nets_of(head)] if isinstance(head, FrameSurvey) else []
    if isinstance(head, Trip):
        kinds = [getattr(head, name).all() for name in TRIP_PARTS]
    states = [sorted((part.pk, part.state) for part in parts) for parts in kinds]
    return digest_of(content_of(head), head.state, head.doubts, states)[:20]


def loose_stamp(record: FrameNet | LengthSample) -> str:
    """A record's values change only together with its source."""
    return digest_of(record.source_id, record.state, record.doubts)[:20]


def locked_as_seen(head: Head, stamp: str, *other_reservoirs: int) -> Head:
    """Inside a transaction: the record afresh, unless it changed after its page was made."""
    lock_reservoirs([site_and_date(head)[0].reservoir_id, *other_reservoirs])
    head = type(head)._default_manager.get(pk=head.pk)
    if stamp_of(head) != stamp:
        raise InputError(_("This record has changed meanwhile. Look at it again first."))
    if head.state == State.WITHDRAWN:
        raise InputError(_("It was withdrawn."))
    return head
