"""Dates as people and Excel write them, with the order of day and month taken from the evidence."""

from __future__ import annotations

import os
import re
from collections.abc import Collection
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import NamedTuple

from django.utils import timezone

from assessment.messages import Message, phrase
from assessment.months import Month
from cedrs.common.models import YEARS
from cedrs.common.names import name_key
from cedrs.common.problems import InputError, fault_message
from cedrs.exchange.options import Options
from cedrs.exchange.sheets import Cell

_MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "jan feb mar apr may jun jul aug sep oct nov dec",
    "ජනවාරි පෙබරවාරි මාර්තු අප්‍රේල් මැයි ජූනි ජූලි අගෝස්තු සැප්තැම්බර් ඔක්තෝබර් නොවැම්බර් දෙසැම්බර්",
    "ஜனவரி பிப்ரவரி மார்ச் ஏப்ரல் மே ஜூன் ஜூலை ஆகஸ்ட் செப்டம்பர் அக்டோபர் நவம்பர் டிசம்பர்",
)
_MONTHS = {"sept": 9} | {
    name: number for names in _MONTH_NAMES for number, name in enumerate(name_key(names).split(), 1)
}
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_TIME = re.compile(
    r"(?:,? |t)(?P<hour>\d\d?)(?::|\.(?=\d\d ?[ap]))(?P<minute>\d\d)(?::\d\d(?:[.,]\d+)?)?"
    r" ?(?P<half>[ap]\.?m\.?)?"
    r" ?(?P<zone>z|utc|gmt|(?:utc|gmt)?(?P<sign>[+-])(?P<hours>\d\d):?(?P<minutes>\d\d)?)?$"
)
# 1954 to 2119. Smaller numbers are more often years or counts.
_SERIALS = range(20_000, 80_000)
_EXCEL_EPOCH = date(1899, 12, 30)
_FEWEST_DATES_TO_SUSPECT = 5
_ORDERS = {"day": phrase("day first"), "month": phrase("month first")}


class _Written(NamedTuple):
    """``parts`` are as written if their order is open, and otherwise day, month and year."""

    parts: tuple[int, int, int]
    is_open: bool = False
    short_year: bool = False
    utc_time: timedelta | None = None


def looks_like_date(cell: Cell) -> bool:
    return isinstance(cell, date) or (isinstance(cell, str) and _written(cell) is not None)


def is_serial(cell: Cell) -> bool:
    if isinstance(cell, str) and re.fullmatch(r"[0-9]{5}([.,][0-9]+)?", cell):
        return int(cell[:5]) in _SERIALS
    return isinstance(cell, float) and _SERIALS.start <= cell < _SERIALS.stop


def year_in(cell: Cell) -> int | None:
    """A year alone, as LBSPR's tables head their columns."""
    found = re.fullmatch(r"(\d{4})(\.0)?", str(cell))
    return int(found[1]) if found and int(found[1]) in YEARS else None


def full_year(short: int) -> int:
    return 2000 + short if 2000 + short <= date.today().year + 1 else 1900 + short


def about_short_year(written: str, meant: object) -> Message:
    return phrase(
        'years have two digits, so "%(written)s" was read as %(meant)s.',
        written=written,
        meant=meant,
    )


def month_in(cell: Cell) -> date | None:
    """The first day of a month that is written without a day."""
    match _words(name_key(cell)) if isinstance(cell, str) else []:
        case [year, month] if len(year) == 4 and year.isdecimal():
            pass
        case [month, year] if year.isdecimal() and (
            len(year) == 4 or (len(year) == 2 and month in _MONTHS)
        ):
            pass
        case _:
            return None
    number = int(month) if month.isdecimal() and len(month) < 3 else _MONTHS.get(month, 0)
    return _valid(1, number, full_year(int(year)) if len(year) == 2 else int(year))


class DateReader:
    """Reads one column. ``doubts`` holds warnings by code, and ``fault`` what stops the reading.

    ``proven`` says that the column's own values gave the order. ``elsewhere`` is the order that
    the other columns of the import have proven.
    """

    def __init__(
        self, cells: Collection[Cell], header: str, options: Options, elsewhere: str | None = None
    ) -> None:
        self.doubts: dict[str, Message] = {}
        self.fault = ""
        self.proven = False
        self._swap = options.excel_dates == "swap"
        self._written = {c: w for c in cells if isinstance(c, str) and (w := _written(c))}
        open_ones = {text: w for text, w in self._written.items() if w.is_open}
        self.order, self.reason = None, "Every date can be read in only one way."
        short = next((text for text, w in self._written.items() if w.short_year), None)
        # A year of four digits shows where it stands, so "year first" settles only short ones.
        given = None if options.date_order == "year" and not short else options.date_order
        if open_ones or given == "year":
            self.order, self.reason = self._order(open_ones, header, given, elsewhere)
        if short:
            with suppress(InputError):
                self.doubts["two_digit_years"] = about_short_year(short, self.day(short))
        if serial := next(filter(is_serial, cells), None):
            self.doubts["dates_as_numbers"] = phrase(
                "dates are Excel's day numbers, so %(number)s was read as %(day)s.",
                number=serial,
                day=self.day(serial),
            )
        if not options.excel_dates:
            # Some may have a time, and a datetime cannot be compared with a date.
            stored = {date(c.year, c.month, c.day) for c in cells if isinstance(c, date)}
            self._check_excel(stored, open_ones)

    def day(self, cell: Cell) -> date:
        found = None
        if isinstance(cell, date):
            day, month = cell.day, cell.month
            found = _valid(*((month, day) if self._swap and day <= 12 else (day, month)), cell.year)
        elif is_serial(cell):
            found = _EXCEL_EPOCH + timedelta(int(str(cell)[:5]))
        elif written := self._written.get(str(cell)) or _written(str(cell).removesuffix(".0")):
            found = _date(written, self.order or "day")
            if not found and written.is_open and any(_date(written, o) for o in ("day", "month")):
                cause = f'"{cell}" is not a date with the {self.order} first. {self.reason}'
                raise InputError(
                    fault_message("other_date_order", cause, "Write all dates as YYYY-MM-DD.")
                )
        if not found:
            remedy = "Write it as YYYY-MM-DD, such as 2024-03-31."
            raise InputError(fault_message("not_a_date", f'"{cell}" is not a date.', remedy))
        return found

    def month(self, cell: Cell) -> date:
        """Excel stores a month as its first day. On another day, "Mar-24" became 24 March."""
        if month := month_in(cell):
            return month
        if looks_like_date(cell) or is_serial(cell):
            day = self.day(cell)
            if day.day == 1 or day == Month.of(day).last_day:
                return day.replace(day=1)
        raise InputError(
            Message("not_a_month", '"%(text)s" is not a month.', text=cell),
            remedy=phrase("Write it as YYYY-MM, such as 2024-03."),
        )

    def _order(
        self, written: dict[str, _Written], header: str, given: str | None, elsewhere: str | None
    ) -> tuple[str, str]:
        if given:
            return given, f"You asked for the {given} first."
        if hint := re.search(r"\b(dd?|mm?|yy)\W(?:dd?|mm?)\W(?:yy|dd)", header.lower()):
            order = {"d": "day", "m": "month", "y": "year"}[hint[1][0]]
            return order, f'The header "{header}" says so.'
        only = {
            order: [t for t, w in written.items() if _date(w, order) and not _date(w, other)]
            for order, other in (("day", "month"), ("month", "day"))
        }
        usual = elsewhere or installation_order()
        order = max((usual, *only), key=lambda order: len(only[order]))
        if _year_first_fits_better(written.values(), order):
            self.fault = fault_message(
                "year_first_or_last",
                f'Dates such as "{next(iter(written))}" may have the year first or last.',
                "Write years with four digits, or use --year-first, --day-first or --month-first.",
            )
        if only[order]:
            self.proven = True
            if order != installation_order():
                self.doubts["date_order_assumed"] = phrase(
                    "the dates were read %(order)s, since some can only be read so.",
                    order=_ORDERS[order],
                )
            return order, f'"{only[order][0]}" can only be read so.'
        reason = (
            "Other dates of this import are so." if elsewhere else "It is the usual order here."
        )
        if any(w.parts[0] != w.parts[1] for w in written.values()):
            other = "month" if order == "day" else "day"
            self.doubts["date_order_assumed"] = phrase(
                "the dates could be day first or month first, and were read %(order)s.",
                order=_ORDERS[order],
            ).with_remedy(
                Message("give_date_order", "If that is wrong, use --%(order)s-first.", order=other)
            )
        return order, f"No date settles it. {reason}"

    def _check_excel(self, stored: set[date], typed: dict[str, _Written]) -> None:
        """Excel set to the other order turns 5/3 into a wrong date, and leaves 15/3 as text."""
        if any(day.day > 12 for day in stored) or all(day.day == day.month for day in stored):
            return
        remedy = phrase("If so, use --excel-dates swap. If they are right, use --excel-dates keep.")
        example = f"{min(day for day in stored if day.day != day.month):%Y-%m-%d}"
        if left_as_text := [text for text, w in typed.items() if max(w.parts[:2]) > 12]:
            self.fault = fault_message(
                "dates_swapped",
                f'Excel left "{left_as_text[0]}" as text, and made dates only where the day is 12 '
                f"or less. It has probably swapped their day and month, as in {example}.",
                remedy.english,
            )
        elif len(stored) >= _FEWEST_DATES_TO_SUSPECT and any(day.day > 1 for day in stored):
            self.doubts["dates_may_be_swapped"] = phrase(
                "no date has a day above 12, so Excel may have swapped day and month, as in "
                "%(example)s.",
                example=example,
            ).with_remedy(remedy)


def installation_order() -> str:
    order = os.environ.get("CEDRS_DATE_ORDER") or "day"
    if order not in ("day", "month"):
        raise InputError(
            fault_message(
                "unknown_date_order", f'CEDRS_DATE_ORDER is "{order}".', "Set it to day or month."
            )
        )
    return order


def _words(text: str) -> list[str]:
    # R puts an X before a header that starts with a digit.
    spaced = re.sub(r"(?<=\d)(st|nd|rd|th)\b( of)?|^x(?=\d)", "", text)
    return re.findall(r"\d+|[^\d\s/._,'’-]+", spaced) if len(text) < 60 else []


def _written(cell: str) -> _Written | None:
    text = _WEEKDAY.sub("", name_key(cell))
    utc_time = None
    if clock := _TIME.search(text):
        text = text[: clock.start()]
        if clock["zone"]:
            hour = int(clock["hour"])
            if clock["half"]:
                hour = hour % 12 + 12 * clock["half"].startswith("p")
            offset = timedelta(hours=int(clock["hours"] or 0), minutes=int(clock["minutes"] or 0))
            local = timedelta(hours=hour, minutes=int(clock["minute"]))
            utc_time = local + offset if clock["sign"] == "-" else local - offset
    if re.fullmatch(r"(19|20)\d{6}", text):
        text = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    words = _words(text)
    if len(words) != 3 or not all(word.isdecimal() or word in _MONTHS for word in words):
        return None
    first, second, third = (_MONTHS.get(word) or int(word) for word in words)
    shape = "".join(
        "M" if word in _MONTHS else {1: "n", 2: "n", 4: "Y"}.get(len(word), "?") for word in words
    )
    if shape in ("Ynn", "YMn"):
        return _Written((third, second, first), utc_time=utc_time)
    if shape[:2] not in ("nn", "nM", "Mn") or len(words[2]) not in (2, 4) or shape[2] == "M":
        return None
    parts = (second, first, third) if shape[0] == "M" else (first, second, third)
    return _Written(parts, "M" not in shape, shape[2] == "n", utc_time)


def _date(written: _Written, order: str) -> date | None:
    day, month, year = written.parts
    if written.is_open and order == "month":
        day, month = month, day
    elif written.short_year and order == "year":
        day, year = year, day
    found = _valid(day, month, full_year(year) if written.short_year else year)
    if found and written.utc_time is not None:
        moment = datetime.fromisoformat(f"{found}T00:00Z") + written.utc_time
        return timezone.localdate(moment)
    return found


def _year_first_fits_better(written: Collection[_Written], order: str) -> bool:
    """24/03/01 and 24/03/15 are a fortnight apart, not fourteen years."""
    if not all(one.short_year and _date(one, "year") for one in written):
        return False
    days = {way: [d for one in written if (d := _date(one, way))] for way in ("year", order)}
    if len(days[order]) < len(written):
        return True
    return max(days["year"]) - min(days["year"]) < max(days[order]) - min(days[order])


def _valid(day: int, month: int, year: int) -> date | None:
    try:
        return date(year, month, day) if year in YEARS else None
    except ValueError:
        return None
