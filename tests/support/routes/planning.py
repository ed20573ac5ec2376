from tests.support.routes import OWN_MANAGERS, READERS, form

RULES = {
    "reservoirs/<reservoir_id>/surplus/": {"GET": READERS},
    "reservoirs/<reservoir_id>/planner/": {"GET": READERS},
    "reservoirs/<reservoir_id>/planner/days-off/": form(OWN_MANAGERS),
    "reservoirs/<reservoir_id>/planner/calendar/": {"GET": READERS},
    "reservoirs/<reservoir_id>/planner/calendar.csv": {"GET": READERS},
    "reservoirs/<reservoir_id>/planner/calendar.xlsx": {"GET": READERS},
    "api/v1/reservoirs/<reservoir_id>/surplus/": {"GET": READERS},
    "api/v1/reservoirs/<reservoir_id>/plan/": {"GET": READERS},
}
