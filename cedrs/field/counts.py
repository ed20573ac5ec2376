"""One count for a site and day, from the tallies of all the tablets that were there."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from assessment.messages import Message, joined, phrase
from cedrs.common.models import range_of
from cedrs.field.models import Entry, Kind
from cedrs.field.shapes import CountJson
from cedrs.field.storing import content_of, store_count
from cedrs.surveys.models import LandingDay, NoFishing, Source

_REASONS: dict[str, Message] = {
    NoFishing.REST_DAY: phrase("poya or another rest day"),
    NoFishing.CLOSED: phrase("fishing is closed"),
    NoFishing.DRY: phrase("too little water"),
    NoFishing.WEATHER: phrase("bad weather"),
    NoFishing.OTHER: phrase("another reason"),
}


class Count(NamedTuple):
    trips_landed: int | None = None
    no_fishing: str = ""

    @classmethod
    def of(cls, content: CountJson) -> Count:
        return cls(content["trips_landed"], content["no_fishing"])

    @property
    def in_figures(self) -> int | None:
        return NoFishing(self.no_fishing).trips_landed if self.no_fishing else self.trips_landed

    def __str__(self) -> Message:
        if self.no_fishing:
            return phrase("no fishing (%(reason)s)", reason=_REASONS[self.no_fishing])
        if self.trips_landed is None:
            return phrase("no count")
        return phrase("%(trips)s trips", trips=self.trips_landed)


def recount(entry: Entry, former: CountJson | None, source: Source) -> None:
    """A count that the office set stands, but tablets that contradict it flag it."""
    if not any(tally and Count.of(tally) != Count() for tally in (former, entry.content)):
        return
    place = {"site": entry.site_id, "date": entry.date}
    entries = Entry.objects.filter(kind=Kind.COUNT, reservoir=entry.reservoir_id, **place)
    count, dispute = _combined([other.content for other in entries.order_by("pk") if other.content])
    day = LandingDay.objects.filter(**place).first()
    office = Count.of(content_of(day)) if day else Count()
    # An imported count was never marked, and one that an officer has emptied was.
    if from_office := bool(
        day and not day.from_tablets and (office != Count() or day.from_tablets is False)
    ):
        count, dispute = office, _against_the_office(office, count)
    if day or count != Count():
        assert entry.site_id is not None
        content: CountJson = {
            "site": entry.site_id,
            "date": entry.date.isoformat(),
            "trips_landed": count.trips_landed,
            "shared_by": 1,
            "no_fishing": count.no_fishing,
        }
        store_count(content=content, source=source, dispute=dispute, from_tablets=not from_office)


def _against_the_office(office: Count, tablets: Count) -> str:
    if tablets == Count() or tablets.in_figures == office.in_figures:
        return ""
    return Message(
        "tablets_contradict_office",
        "The office has %(office)s, but the tablets have %(tablets)s.",
        office=office,
        tablets=tablets,
    )


def _combined(tallies: Sequence[CountJson]) -> tuple[Count, str]:
    """The count, and what is wrong with it."""
    counted = [tally for tally in tallies if Count.of(tally) != Count()]
    wholes = [Count.of(tally) for tally in counted if tally["shared_by"] == 1]
    if parts := [tally for tally in counted if tally["shared_by"] > 1]:
        most = int(range_of(LandingDay, "trips_landed")[1])
        total = min(sum(tally["trips_landed"] or 0 for tally in parts), most)
        expected = max(tally["shared_by"] for tally in parts)
        if len(parts) != expected:
            dispute = Message(
                "shared_count_incomplete",
                "%(sharing)s tablets shared the count, and %(sent)s sent a part.",
                sharing=expected,
                sent=len(parts),
            )
            if wholes:
                whole = phrase("Another counted all, and has %(count)s.", count=wholes[0])
                dispute = joined([dispute, whole], code=dispute.code)
            return Count(total), dispute
        wholes.append(Count(total))
    wholes.sort(key=lambda whole: (whole.trips_landed or 0, whole.no_fishing))
    if len({whole.in_figures for whole in wholes}) > 1:
        counts = _listed(wholes)
        return wholes[-1], Message(
            "tablets_disagree", "The tablets disagree: %(counts)s.", counts=counts
        )
    return (wholes[-1] if wholes else Count()), ""


def _listed(counts: Sequence[Count]) -> str:
    """Joined by "and". It works in halves, so that many counts do not nest the message deeply."""
    if not (half := len(counts) // 2):
        return str(counts[0])
    first, second = _listed(counts[:half]), _listed(counts[half:])
    return phrase("%(first)s and %(second)s", first=first, second=second)
