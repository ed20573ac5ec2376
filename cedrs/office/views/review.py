"""The review queue: what waits for an officer, and the days that came in lately."""

from __future__ import annotations

from collections import defaultdict
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.core.paginator import Paginator
from django.db.models import Func, OuterRef, QuerySet, Subquery
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_safe

from cedrs.accounts.access import user_who
from cedrs.accounts.models import User
from cedrs.field.conflicts import open_conflicts
from cedrs.field.models import Kind
from cedrs.office.heads import (
    MODELS,
    STAMPED_PARTS,
    loose_stamp,
    loose_title,
    stamp_of,
    title_of,
    url_of,
    visible_heads,
)
from cedrs.registry.models import Reservoir
from cedrs.surveys.groups import Head, site_and_date
from cedrs.surveys.models import FrameNet, FrameSurvey, LengthSample, State, Trip
from cedrs.surveys.review import records_in

_PAGE_SIZE, _FRAMES_A_PAGE = 25, 10
_MOST_DOUBTS_LISTED = 3
_Key = tuple[str, int]


class _Filter(forms.Form):
    reservoir = forms.ModelChoiceField(
        Reservoir.objects.none(), required=False, empty_label=gettext_lazy("All")
    )


@require_safe
def queue(request: HttpRequest) -> HttpResponse:
    user = user_who("may_inspect", request)
    form = _Filter(request.GET)
    reservoirs = form.fields["reservoir"].queryset = user.visible_reservoirs()  # type: ignore[attr-defined]
    if form.is_valid() and (chosen := form.cleaned_data["reservoir"]):
        reservoirs = reservoirs.filter(pk=chosen.pk)

    returned, _ = _by_head(State.RETURNED, reservoirs)
    flagged, headless = _by_head(State.FLAGGED, reservoirs)
    waiting = sorted(flagged, key=lambda key: -key[1])
    listed = _paged(request, "flagged", waiting, _PAGE_SIZE)
    loose = _paged(request, "loose", headless, _PAGE_SIZE)
    # A subquery runs for the page's days alone, where a join would count every trip there is.
    trips = Trip.objects.filter(landing_day=OuterRef("pk")).exclude(state=State.WITHDRAWN)
    days = (
        visible_heads(user, Kind.COUNT)
        .filter(site__reservoir__in=reservoirs)
        .annotate(interviews=Subquery(trips.values(count=Func("pk", function="COUNT"))))
        .order_by("-date", "-pk")
    )
    frames = visible_heads(user, Kind.FRAME).filter(site__reservoir__in=reservoirs)
    context = {
        "filter": form,
        "flagged": listed,
        "flagged_rows": _rows(
            user, {key: flagged[key] for key in listed["page"]}, to_rule_on=user.may_manage
        ),
        "loose": loose,
        "loose_rows": [_loose_row(record) for record in loose["page"]],
        "conflicts": open_conflicts(user).filter(entry__reservoir__in=reservoirs),
        "returned": _rows(user, returned),
        "days": _paged(request, "days", days, _PAGE_SIZE),
        "frames": _paged(request, "frames", frames.order_by("-date", "-pk"), _FRAMES_A_PAGE),
    }
    return render(request, "office/review.html", context)


def _paged(request: HttpRequest, name: str, items: Any, size: int) -> dict[str, Any]:
    page = Paginator(items, size).get_page(request.GET.get(name))

    def link(step: int) -> str:
        return f"?{urlencode(request.GET.dict() | {name: page.number + step})}#{name}"

    return {
        "page": page,
        "newer": page.has_previous() and link(-1),
        "older": page.has_next() and link(1),
    }


def _by_head(
    state: State, reservoirs: QuerySet[Reservoir]
) -> tuple[dict[_Key, list[str]], list[FrameNet | LengthSample]]:
    """Doubts by the trip, count or survey that they concern, and the records that have none."""
    doubts: dict[_Key, list[str]] = defaultdict(list)
    headless: list[FrameNet | LengthSample] = []
    kinds = {model: kind for kind, model in MODELS.items()}
    for records in records_in(state, reservoirs):
        if records.model is LengthSample:
            headless += records
            continue
        if records.model is not FrameNet:
            link = "pk" if records.model in kinds else "trip"
            for pk, text in records.values_list(link, "doubts"):
                doubts[kinds.get(records.model, Kind.TRIP), pk].append(text)
            continue
        frame = FrameSurvey.objects.filter(site=OuterRef("site"), date=OuterRef("date"))
        for net in records.annotate(frame=frame.exclude(state=State.WITHDRAWN).values("pk")):
            if net.frame is None:
                headless.append(net)
            else:
                doubts[Kind.FRAME, net.frame].append(net.doubts)
    return doubts, headless


def _loose_row(record: FrameNet | LengthSample) -> dict[str, Any]:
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
        "doubts": record.doubts,
        "stamp": loose_stamp(record),
    }


def _rows(
    user: User, doubts: dict[_Key, list[str]], *, to_rule_on: bool = False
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
                "doubts": " ".join(texts[:_MOST_DOUBTS_LISTED]),
                "unlisted": len(texts[_MOST_DOUBTS_LISTED:]),
                # A doubted count needs a look at which number would stand.
                "is_plain": key[0] != Kind.COUNT and len(texts) <= _MOST_DOUBTS_LISTED,
                "stamp": stamp_of(head) if to_rule_on else "",
            }
        )
    return rows
