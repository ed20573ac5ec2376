from django.urls import path

from cedrs.office import _api, _pages

_RESERVOIR = "reservoirs/<int:reservoir_id>/"
_JOB = f"{_RESERVOIR}assessments/<uuid:job_id>/"

urlpatterns = [
    path("", _pages.reservoir_list, name="reservoirs"),
    path(_RESERVOIR, _pages.reservoir_page, name="reservoir"),
    path(f"{_RESERVOIR}assessments/", _pages.start_assessment, name="assess"),
    path(f"{_JOB}report.pdf", _pages.download_report, name="report"),
    path("api/v1/reservoirs/", _api.reservoirs, name="api-reservoirs"),
    path(f"api/v1/{_RESERVOIR}estimate/", _api.estimate, name="api-estimate"),
    path(f"api/v1/{_RESERVOIR}assessments/", _api.start_assessment, name="api-assess"),
    path(f"api/v1/{_JOB}", _api.assessment, name="api-assessment"),
]
