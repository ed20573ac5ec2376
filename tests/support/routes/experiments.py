from tests.support.routes import OWN_EXPERTS, OWN_MANAGERS, READERS

RULES = {
    "reservoirs/<reservoir_id>/habitat/": {"GET": READERS},
    "reservoirs/<reservoir_id>/habitat/panels/": {"GET": OWN_EXPERTS, "POST": OWN_MANAGERS},
    "reservoirs/<reservoir_id>/water/": {"GET": READERS, "POST": OWN_MANAGERS},
    "api/v1/reservoirs/<reservoir_id>/habitat/": {"GET": READERS},
    "api/v1/reservoirs/<reservoir_id>/water/": {"GET": READERS},
}
