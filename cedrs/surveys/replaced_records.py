"""A file that is imported again must not undo, unseen, what people have entered since."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from django.db.models import Exists, OuterRef, Q

from assessment.messages import Message, phrase
from assessment.results import Notice
from cedrs.surveys.models import CURRENT, FrameNet, FrameSurvey, LandingDay, Source, State, Trip
from cedrs.surveys.review import HELD_FOR_AN_OFFICER, hold_back

_DOUBT = Message(
    "replaced_by_file",
    "A file replaced what was entered on a tablet or in the office. The history has both.",
)


def entered_by_hand() -> dict[Any, set[int]]:
    """The ids of the records whose values came last from a tablet or an office form."""
    has_values = {Trip: Q(), FrameSurvey: Q(), LandingDay: Q(from_tablets__isnull=False)}
    return {
        model: set(
            model._default_manager.filter(CURRENT, valued, source__by_hand=True).values_list(
                "pk", flat=True
            )
        )
        for model, valued in has_values.items()
    }


def flag_replaced(
    by_hand: Mapping[Any, set[int]], changed: Mapping[Any, Collection[int]], source: Source
) -> Iterator[Notice]:
    if by_hand.get(FrameSurvey):
        changed = {**changed, FrameSurvey: {*changed[FrameSurvey], *_with_replaced_nets(source)}}
    replaced = [
        model._default_manager.get(pk=pk)
        for model, ids in by_hand.items()
        for pk in sorted(ids.intersection(changed.get(model, ())))
    ]
    for record in replaced:
        record.source = source
        hold_back(record=record, state=State.FLAGGED, doubt=_DOUBT, reason=HELD_FOR_AN_OFFICER)
    if replaced:
        yield Notice(
            "entries_replaced",
            phrase(
                "Records entered on a tablet or corrected in the office, which this import "
                "replaces: %(records)s. They are flagged, so that an officer decides which is "
                "right.",
                records=f"{len(replaced):,}",
            ),
        )


def _with_replaced_nets(source: Source) -> set[int]:
    """The ids of the frame surveys of which ``source`` replaced a mesh count.

    The whole survey is held back, since leaving out one count would skew the mix of meshes.
    """
    existed = FrameNet.history.filter(id=OuterRef("pk"), source__lt=source.pk)
    nets = FrameNet.objects.filter(
        Exists(existed), source=source, site=OuterRef("site"), date=OuterRef("date")
    )
    return set(FrameSurvey.objects.filter(Exists(nets)).values_list("pk", flat=True))
