from assessment.scenario import Scenario
from tests.support.routes import OWN_EXPERTS, READERS

RULES = {
    "reservoirs/<reservoir_id>/what-if/": {"GET": READERS, "POST": OWN_EXPERTS},
    "reservoirs/<reservoir_id>/scenarios/<scenario_id>/remove/": {"POST": OWN_EXPERTS},
    "api/v1/reservoirs/<reservoir_id>/simulations/": {"POST": READERS},
    "api/v1/reservoirs/<reservoir_id>/scenarios/": {"GET": READERS, "POST": OWN_EXPERTS},
    "api/v1/reservoirs/<reservoir_id>/scenarios/<scenario_id>/": {"DELETE": OWN_EXPERTS},
}


def ids(district):
    saved = district.reservoir.scenarios.create(
        name="Less", scenario=Scenario(effort=0.5).to_json()
    )
    return {"<scenario_id>": saved.pk}
