from django.urls import path

from cedrs.experiments import views
from cedrs.experiments.api import views as api

_RESERVOIR = "reservoirs/<int:reservoir_id>/"

urlpatterns = [
    path(f"{_RESERVOIR}habitat/", views.habitat_page, name="habitat"),
    path(f"{_RESERVOIR}habitat/panels/", views.panels_page, name="panels"),
    path(f"{_RESERVOIR}water/", views.water_page, name="water"),
    path(f"api/v1/{_RESERVOIR}habitat/", api.habitat, name="api-habitat"),
    path(f"api/v1/{_RESERVOIR}water/", api.water, name="api-water"),
]
