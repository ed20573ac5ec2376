from django.urls import path

from cedrs.yearbook.api import views as api
from cedrs.yearbook.views import briefs, downloads, first_steps, homes, releases

_DISTRICT = "districts/<int:district_id>/"
_RUN = "reservoirs/<int:reservoir_id>/assessments/<uuid:job_id>/"
_RELEASE = f"{_RUN}release/"
_TABLE = "yearbook/tables/<slug:yearbook_table>.<slug:yearbook_format>"

urlpatterns = [
    path("home/", homes.home, name="home"),
    path("start/", first_steps.first_steps, name="start"),
    path(_DISTRICT, homes.district_home, name="district"),
    path(f"{_DISTRICT}reports/", homes.produce, name="district-reports"),
    path("yearbook/", homes.ministry_home, name="yearbook"),
    path(_TABLE, downloads.table, name="yearbook-table"),
    path("yearbook/charts/<slug:yearbook_chart>.svg", downloads.chart, name="yearbook-chart"),
    path("yearbook/reports.zip", downloads.reports, name="yearbook-reports"),
    path("yearbook/summary.pdf", downloads.summary_report, name="yearbook-pdf"),
    path(f"{_RUN}brief-<slug:brief_language>.pdf", briefs.brief, name="brief"),
    path(_RELEASE, releases.release_page, name="release"),
    path("api/v1/yearbook/", api.summary, name="api-yearbook"),
    path("api/v1/districts/", api.districts, name="api-districts"),
    path(f"api/v1/{_DISTRICT}reports/", api.district_reports, name="api-district-reports"),
    path("api/v1/reservoirs/<int:reservoir_id>/releases/", api.releases, name="api-releases"),
    path(f"api/v1/{_RELEASE}", api.release, name="api-release"),
]
