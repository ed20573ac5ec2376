from tests.support.routes import READERS

RULES = {
    route: {"GET": READERS}
    for route in (
        "reservoirs/<reservoir_id>/days/",
        "reservoirs/<reservoir_id>/trips/",
        "reservoirs/<reservoir_id>/charts/<chart_name>.svg",
        "reservoirs/<reservoir_id>/tables/<table_name>.<file_type>",
        "api/v1/reservoirs/<reservoir_id>/figures/",
    )
}


def ids(district):
    return {"<chart_name>": "trips", "<table_name>.<file_type>": "trips.xlsx"}
