from django.urls import path

from cedrs.scenarios import views
from cedrs.scenarios.api import views as api

_RESERVOIR = "reservoirs/<int:reservoir_id>/"
_SCENARIO = f"{_RESERVOIR}scenarios/<int:scenario_id>/"

urlpatterns = [
    path(f"{_RESERVOIR}what-if/", views.what_if, name="what-if"),
    path(f"{_SCENARIO}remove/", views.remove, name="remove-scenario"),
    path(f"api/v1/{_RESERVOIR}simulations/", api.simulation, name="api-simulation"),
    path(f"api/v1/{_RESERVOIR}scenarios/", api.scenarios, name="api-scenarios"),
    path(f"api/v1/{_SCENARIO}", api.scenario, name="api-scenario"),
]
