"""One count for a site and day, from the tallies of all the tablets that were there."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from cedrs.common.languages import english
from cedrs.common.models import range_of
from cedrs.field.contents import Content
from cedrs.field.models import Entry, Kind
from cedrs.field.storing import content_of, store_count
from cedrs.surveys.models import LandingDay, NoFishing, Source


class Count(NamedTuple):
    trips_landed: int | None = None
    no_fishing: str = ""

    @classmethod
    def of(cls, content: Content) -> Count:
        return cls(content["trips_landed"], content["no_fishing"])

    @property
    def in_figures(self) -> int | None:
        return NoFishing(self.no_fishing).trips_landed if self.no_fishing else self.trips_landed

    def __str__(self) -> str:
        if self.no_fishing:
            return f"no fishing ({NoFishing(self.no_fishing).label.lower()})"
        return "no count" if self.trips_landed is None else f"{self.trips_landed} trips"


@english()
def recount(entry: Entry, former: Content | None, source: Source) -> None:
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
        differs = count != Count() and count.in_figures != office.in_figures
        dispute = f"The office has {office}, but the tablets have {count}." if differs else ""
        count = office
    if day or count != Count():
        content = {"site": entry.site_id, "date": entry.date.isoformat(), **count._asdict()}
        store_count(content=content, source=source, dispute=dispute, from_tablets=not from_office)


def _combined(tallies: Sequence[Content]) -> tuple[Count, str]:
    """The count, and what is wrong with it."""
    counted = [tally for tally in tallies if Count.of(tally) != Count()]
    wholes = [Count.of(tally) for tally in counted if tally["shared_by"] == 1]
    if parts := [tally for tally in counted if tally["shared_by"] > 1]:
        most = int(range_of(LandingDay, "trips_landed")[1])
        total = min(sum(tally["trips_landed"] for tally in parts), most)
        expected = max(tally["shared_by"] for tally in parts)
        if len(parts) != expected:
            dispute = f"{expected} tablets shared the count, and {len(parts)} sent a part."
            if wholes:
                dispute += f" Another counted all, and has {wholes[0]}."
            return Count(total), dispute
        wholes.append(Count(total))
    wholes.sort(key=lambda whole: (whole.trips_landed or 0, whole.no_fishing))
    if len({whole.in_figures for whole in wholes}) > 1:
        return wholes[-1], f"The tablets disagree: {' and '.join(map(str, wholes))}."
    return (wholes[-1] if wholes else Count()), ""
