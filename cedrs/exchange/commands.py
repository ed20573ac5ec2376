"""What the commands that read files share: their options, and the account of what was read."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import fields
from typing import Any

from django.core.management.base import CommandParser

from cedrs.common.problems import InputError, Place
from cedrs.exchange.findings import SheetReading
from cedrs.exchange.name_matches import FIELD_OF_KIND
from cedrs.exchange.options import IGNORE, Matches, Options

__all__ = ["add_reading_options", "describe_sheet", "options_from"]

_ORDERS = {
    "day": "1/6/2024 is in June",
    "month": "1/6/2024 is in January",
    "year": "24/06/01 is in 2024",
}


def add_reading_options(parser: CommandParser) -> None:
    orders = parser.add_mutually_exclusive_group()
    for order, example in _ORDERS.items():
        orders.add_argument(f"--{order}-first", action="store_true", help=example)
    parser.add_argument(
        "--excel-dates", choices=["keep", "swap"], help="whether Excel swapped days and months"
    )
    parser.add_argument("--decimal-mark", choices=[".", ","], metavar="MARK", help="settles 1,250")
    parser.add_argument("--unit", choices=["cm", "mm"], help="of the fish lengths")
    parser.add_argument(
        "--classes", choices=["mid", "lower"], help="whether lengths are midpoints or lower limits"
    )
    parser.add_argument("--encoding", metavar="NAME", help="of a text file, such as cp1252")
    parser.add_argument("--sheet", metavar="NAME", help="read only this sheet")
    parser.add_argument(
        "--match",
        nargs=3,
        action="append",
        default=[],
        metavar=("KIND", "WRITTEN", "MEANT"),
        help=f"what a name means; KIND is {', '.join(FIELD_OF_KIND)}",
    )


def options_from(arguments: Mapping[str, Any], **others: Any) -> Options:
    matches: dict[str, Any] = {field.name: {} for field in fields(Matches)}
    for kind, written, meant in arguments["match"]:
        if kind not in FIELD_OF_KIND:
            raise InputError(f'--match: "{kind}" is not one of {", ".join(FIELD_OF_KIND)}.')
        matches[FIELD_OF_KIND[kind]][written] = meant
    matches["sites"] = matches["sites"] and {"": matches["sites"]}
    order: Any = next((order for order in _ORDERS if arguments[f"{order}_first"]), None)
    return Options(
        date_order=order,
        length_unit=arguments["unit"],
        matches=Matches(**matches),
        **{name: arguments[name] for name in ("excel_dates", "decimal_mark", "classes", "sheet")},
        **others,
    )


def describe_sheet(sheet: SheetReading) -> Iterator[str]:
    """Lines for a person to check. Columns that have their exact name need none."""
    layout = (sheet.layout or "").replace("_by_", " by ").replace("_", " ")
    yield f"{Place(sheet.file, None, sheet.sheet)}: {layout}, {sheet.rows:,} rows"
    for name, value in sheet.given.items():
        yield f"  {name}: {value} in every row"
    for column in sheet.columns:
        is_sample = column.meaning == "count" and column.date_order_reason
        if column.meaning not in (None, IGNORE, column.header) and not is_sample:
            unit = f", read in {column.unit}" if column.unit else ""
            yield f'  "{column.header}": {column.species or column.meaning}{unit}'
    orders = {(c.date_order, c.date_order_reason) for c in sheet.columns if c.date_order}
    for order, reason in sorted(orders):
        yield f"  Dates have the {order} first. {reason}"
