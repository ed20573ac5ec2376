"""Uploads whose fault or warning tells a user of the command to use a flag or another command."""

import html
import re
from datetime import date

from django.utils.html import strip_tags

from cedrs.common.spreadsheets import xlsx_bytes

_TRIPS = "Reservoir: Tissawewa\nDate,Site,Boat,Species,Weight (kg)\n"
_LENGTHS = "Reservoir: Tissawewa\nSpecies: TLM\n"
_TRIP = "trip_id,reservoir,site,date\nt,Tissawewa,Dam,2021-06-{}"
_COUNT = "reservoir,site,date,trips_landed\nTissawewa,Dam,2021-06-{},3"
_PANEL = (
    "panel_id,reservoir,date,zone,time_of_day,mesh_mm,panel_length_m,hours\n"
    "P,Tissawewa,2021-06-{},Open,day,76,30,12"
)


def _trips(*rows):
    return {"a_csv": _TRIPS + "\n".join(rows)}


def _workbook(*days):
    rows = [["Tissawewa", "Dam", day, "A", 2.0] for day in days]
    return {"a_xlsx": xlsx_bytes({"June": [["Tank", "Site", "Date", "Boat", "TLM (kg)"], *rows]})}


CASES = {
    "missing_column": [{"a_csv": "Date,Site,Boat,Species,Weight (kg)\n2021-06-01,Dam,A,TLM,2"}],
    "date_order": [_trips("1/6/2021,Dam,A,TLM,2")],
    "year_first": [_trips("21/06/01,Dam,A,TLM,2", "21/06/15,Dam,A,TLM,2")],
    "dates_swapped": [_workbook(date(2021, 1, 6), "15/6/2021")],
    "dates_may_be_swapped": [_workbook(*(date(2021, month, 6) for month in range(1, 6)))],
    "ambiguous_numbers": [_trips(*(f'2021-06-01,Dam,B{n},TLM,"1,250"' for n in range(22)))],
    "thousands": [_trips("2021-06-01,Dam,A,TLM,1 250")],
    "encoding": [{"a_csv": (_TRIPS + "2021-06-01,Dam,Andrés,TLM,2").encode("cp1252")}],
    "similar_site": [_trips("2021-06-01,Damm,A,TLM,2")],
    "unread_weights": [{"a_csv": _TRIPS[:-1] + ",Extra (g)\n2021-06-01,Dam,A,TLM,2,300"}],
    "no_species": [{"a_csv": "Tank,Site,Date,Boat,TLM (kg),Zz\nTissawewa,Dam,2021-06-01,A,2,3"}],
    "unread_counts": [{"a_csv": _LENGTHS + "Date,Mid length (cm),Zz\n2021-06-01,10,7"}],
    "midpoints": [{"a_csv": _LENGTHS + "Length,2021-01-15,2021-02-15\n10,3,0\n12,4,5"}],
    "classes": [
        {
            "a_csv": _LENGTHS
            + "date,length_cm,count,Zz\n"
            + "\n".join(f"2021-06-01,{cm},3,x" for cm in range(10, 20, 2))
        }
    ],
    "known_days": [_trips("2021-06-01,Dam,A,TLM,2"), _trips("2021-06-01,Dam,B,TLM,3")],
    "trip_moved": [{"trips_csv": _TRIP.format(1)}, {"trips_csv": _TRIP.format(2)}],
    "count_left_behind": [
        {"trips_csv": _TRIP.format(1), "landing_days_csv": _COUNT.format(1)},
        {"trips_csv": _TRIP.format(2)},
    ],
    "panel_moved": [{"a_csv": _PANEL.format(1)}, {"a_csv": _PANEL.format(2)}],
    "correction": [
        {"landing_days_csv": _COUNT.format(1)},
        {"landing_days_csv": _COUNT.format(1) + "1"},
    ],
    "translated_faults": [
        {
            "fishing_days_csv": "reservoir,month,fishing_days\nTissawewa,2021-02,30\n"
            "Tissawewa,Zz,3\nTissawewa,2021-04,99"
        }
    ],
    "flagged": [{"a_csv": _TRIPS[:-1] + ",Hours\n2021-06-01,Dam,A,TLM,2,300"}],
    "unknown_species": [_trips("2021-06-01,Dam,A,Zz,2")],
}
"""The last upload of each case is the one to look at, and those before it are imported first."""


def upload_case(desk, name):
    *earlier, last = CASES[name]
    for files in earlier:
        desk.upload(**files).press("import")
    desk.upload(**last)
    return desk.press("check", move_trips=True) if name == "count_left_behind" else desk


def remarks(desk, language):
    """The faults and the warnings that the page shows in this language."""
    page = desk.client.get(desk.url, headers={"Accept-Language": language})
    faults = page.context["faults"]
    listed = re.search(r'id="warnings">.*?</section>', page.text, re.DOTALL)
    warnings = re.findall("<li>(.*?)</li>", listed[0]) if listed else []
    return {
        # An import's number depends on the tests that ran before.
        "faults": [re.sub(r"Import \d+", "Import 1", row[-1]) for row in faults.rows]
        if faults
        else [],
        "warnings": [html.unescape(strip_tags(warning)) for warning in warnings],
    }
