from django.urls import path

from cedrs.planning import views
from cedrs.planning.api import views as api

_RESERVOIR = "reservoirs/<int:reservoir_id>/"
_CALENDAR = f"{_RESERVOIR}planner/calendar"

urlpatterns = [
    path(f"{_RESERVOIR}surplus/", views.surplus, name="surplus"),
    path(f"{_RESERVOIR}planner/", views.planner, name="planner"),
    path(f"{_RESERVOIR}planner/days-off/", views.days_off, name="days-off"),
    path(f"{_CALENDAR}/", views.calendar, name="sampling-calendar"),
    path(f"{_CALENDAR}.csv", views.calendar, {"kind": "csv"}, name="sampling-calendar-csv"),
    path(f"{_CALENDAR}.xlsx", views.calendar, {"kind": "xlsx"}, name="sampling-calendar-xlsx"),
    path(f"api/v1/{_RESERVOIR}surplus/", api.surplus, name="api-surplus"),
    path(f"api/v1/{_RESERVOIR}plan/", api.plan, name="api-plan"),
]
