"""The records that wait for an officer or a tablet, as the rows of the review page."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

from django.db.models import Func, OuterRef, QuerySet, Subquery
from django.urls import reverse

from assessment.messages import Message, joined
from cedrs.accounts.models import User
from cedrs.common.models import stored_message
from cedrs.field.models import Kind
from cedrs.office.access import visible_heads
from cedrs.office.record_kinds import MODELS, LooseRecord, url_of
from cedrs.office.record_text import loose_title, title_of
from cedrs.office.stamps import STAMPED_PARTS, loose_stamp, stamp_of
from cedrs.registry.models import Reservoir
from cedrs.surveys.groups import Head, site_and_date
from cedrs.surveys.models import FrameNet, FrameSurvey, LandingDay, LengthSample, State, Trip
from cedrs.surveys.review import records_in

_MOST_DOUBTS_LISTED = 3
_Key = tuple[str, int]
"""The kind and id of a trip, count or frame survey."""


def doubts_by_head(
    state: State, reservoirs: QuerySet[Reservoir]
) -> tuple[dict[_Key, list[Message]], list[LooseRecord]]:
    """Doubts by the trip, count or survey that they concern, and the records that have none."""
    doubts: dict[_Key, list[Message]] = defaultdict(list)
    headless: list[LooseRecord] = []
    kinds = {model: kind for kind, model in MODELS.items()}
    for records in records_in(state, reservoirs):
        if records.model is LengthSample:
            headless += records
            continue
        if records.model is not FrameNet:
            link = "pk" if records.model in kinds else "trip"
            for pk, text, wording in records.values_list(link, "doubts", "doubts_wording"):
                doubts[kinds.get(records.model, Kind.TRIP), pk].append(
                    stored_message(text, wording)
                )
            continue
        frame = FrameSurvey.objects.filter(site=OuterRef("site"), date=OuterRef("date"))
        for net in records.annotate(frame=frame.exclude(state=State.WITHDRAWN).values("pk")):
            if net.frame is None:
                headless.append(net)
            else:
                doubts[Kind.FRAME, net.frame].append(net.doubts_message)
    return doubts, headless


def loose_row(record: LooseRecord) -> dict[str, Any]:
    place, route = (
        (record.site, "mesh-count")
        if isinstance(record, FrameNet)
        else (record.reservoir, "length-sample")
    )
    return {
        "title": loose_title(record),
        "url": reverse(route, args=[record.pk]),
        "place": place,
        "date": record.date,
        "doubts": record.doubts_message,
        "stamp": loose_stamp(record),
    }


def head_rows(
    user: User, doubts: dict[_Key, list[Message]], *, to_rule_on: bool = False
) -> list[dict[str, Any]]:
    heads: dict[_Key, Head] = {}
    for kind in MODELS:
        ids = [pk for its_kind, pk in doubts if its_kind == kind]
        found = visible_heads(user, kind).filter(pk__in=ids)
        if to_rule_on:
            found = found.prefetch_related(*STAMPED_PARTS[Kind(kind)])
        heads |= {(kind, head.pk): head for head in found}
    rows = []
    for key in (key for key in doubts if key in heads):
        site, day = site_and_date(head := heads[key])
        texts = list(dict.fromkeys(filter(None, doubts[key])))
        rows.append(
            {
                "title": title_of(head),
                "url": url_of(head),
                "site": site,
                "date": day,
                "doubts": joined(texts[:_MOST_DOUBTS_LISTED]),
                "unlisted": len(texts[_MOST_DOUBTS_LISTED:]),
                # A doubted count needs a look at which number would stand.
                "is_plain": key[0] != Kind.COUNT and len(texts) <= _MOST_DOUBTS_LISTED,
                "stamp": stamp_of(head) if to_rule_on else "",
            }
        )
    return rows


def landing_days(user: User, reservoirs: QuerySet[Reservoir]) -> QuerySet[LandingDay]:
    """The newest first, each with the number of its ``interviews``."""
    # A subquery runs for the page's days alone, where a join would count every trip there is.
    trips = Trip.objects.filter(landing_day=OuterRef("pk")).exclude(state=State.WITHDRAWN)
    return (
        visible_heads(user, Kind.COUNT)
        .filter(site__reservoir__in=reservoirs)
        .annotate(interviews=Subquery(trips.values(count=Func("pk", function="COUNT"))))
        .order_by("-date", "-pk")
    )
