from tests.support.routes import EVERYONE, MANAGERS, OWN_EXPERTS, OWN_MANAGERS, READERS

_OFFICES = EVERYONE - {"enumerator", "stranger"}
_RELEASE = "reservoirs/<reservoir_id>/assessments/<job_id>/release/"

RULES = {
    "home/": {"GET": EVERYONE},
    "start/": {"GET": MANAGERS},
    "districts/<district_id>/": {"GET": OWN_EXPERTS},
    "districts/<district_id>/reports/": {"POST": OWN_EXPERTS},
    "yearbook/": {"GET": _OFFICES},
    "yearbook/tables/<yearbook_table>.<yearbook_format>": {"GET": _OFFICES},
    "yearbook/charts/<yearbook_chart>.svg": {"GET": _OFFICES},
    "yearbook/reports.zip": {"GET": _OFFICES},
    "yearbook/summary.pdf": {"GET": _OFFICES},
    "reservoirs/<reservoir_id>/assessments/<job_id>/brief-<brief_language>.pdf": {"GET": READERS},
    _RELEASE: {"GET": READERS, "POST": OWN_MANAGERS},
    "api/v1/yearbook/": {"GET": _OFFICES},
    "api/v1/districts/": {"GET": _OFFICES},
    "api/v1/districts/<district_id>/reports/": {
        "GET": OWN_EXPERTS | {"ministry"},
        "POST": OWN_EXPERTS,
    },
    "api/v1/reservoirs/<reservoir_id>/releases/": {"GET": READERS},
    f"api/v1/{_RELEASE}": {"GET": READERS, "POST": OWN_MANAGERS},
}


def ids(district):
    return {
        "<district_id>": district.reservoir.district_id,
        "<yearbook_table>.<yearbook_format>": "all.xlsx",
        "<yearbook_chart>": "trend",
        "<brief_language>": "en",
    }
