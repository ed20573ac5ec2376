from django.urls import path

from cedrs.office.api import views as api
from cedrs.office.views import (
    account,
    conflicts,
    drilldown,
    enumerators,
    figure_files,
    paper_entry,
    records,
    registry,
    reservoirs,
    review,
    stock_parameters,
    stocks,
    tablet_file,
)

_RESERVOIR = "reservoirs/<int:reservoir_id>/"
_JOB = f"{_RESERVOIR}assessments/<uuid:job_id>/"
_RECORD = "records/<slug:kind>/<int:record_id>/"
_ITEMS = f"manage/{_RESERVOIR}<slug:items>/"

urlpatterns = [
    path("", reservoirs.reservoir_list, name="reservoirs"),
    path(_RESERVOIR, reservoirs.reservoir_page, name="reservoir"),
    path(f"{_RESERVOIR}days/", drilldown.days_page, name="days"),
    path(f"{_RESERVOIR}trips/", drilldown.trips_page, name="trips"),
    path(f"{_RESERVOIR}charts/<slug:chart_name>.svg", figure_files.chart, name="figure-chart"),
    path(
        f"{_RESERVOIR}tables/<slug:table_name>.<slug:file_type>",
        figure_files.table,
        name="figure-table",
    ),
    path(f"{_RESERVOIR}assessments/", reservoirs.start_assessment, name="assess"),
    path(f"{_JOB}report.pdf", reservoirs.download_report, name="report"),
    path(f"{_RESERVOIR}parameters/", stock_parameters.edit_parameters, name="parameters"),
    path(
        f"{_RESERVOIR}parameters/<int:item_id>/",
        stock_parameters.edit_parameters,
        name="parameters",
    ),
    path(f"{_RESERVOIR}stocks/<int:species_id>/", stocks.stock_page, name="stock"),
    path(f"{_JOB}stocks/<int:position>/<slug:name>.svg", stocks.stock_chart, name="stock-chart"),
    path("species/<int:species_id>/priors/", stock_parameters.species_priors, name="priors"),
    path("review/", review.queue, name="review"),
    path("review/conflicts/<int:conflict_id>/", conflicts.conflict_page, name="conflict"),
    path("review/mesh-counts/<int:record_id>/", records.rule_on_mesh_count, name="mesh-count"),
    path(
        "review/length-samples/<int:sample_id>/",
        records.rule_on_length_sample,
        name="length-sample",
    ),
    path(_RECORD, records.record_page, name="record"),
    path(f"{_RECORD}correct/", paper_entry.correct, name="correct"),
    # Release 0.1.0 called paper entry "sheets", and its paths and names stay.
    path("sheets/", paper_entry.start, name="sheets"),
    path("sheets/trip/", paper_entry.add_trip, name="sheet-trip"),
    path("sheets/frame/", paper_entry.add_frame, name="sheet-frame"),
    path("sheets/tablet-file/", tablet_file.import_tablet_file, name="tablet-file"),
    path("manage/", registry.overview, name="manage"),
    path("manage/reservoirs/new/", registry.edit_reservoir, name="manage-reservoir"),
    path(f"manage/{_RESERVOIR}", registry.edit_reservoir, name="manage-reservoir"),
    path(f"{_ITEMS}new/", registry.edit_item, name="manage-item"),
    path(f"{_ITEMS}<int:item_id>/", registry.edit_item, name="manage-item"),
    path("manage/enumerators/new/", enumerators.edit_enumerator, name="enumerator"),
    path("manage/enumerators/<int:user_id>/", enumerators.edit_enumerator, name="enumerator"),
    path("account/", account.account, name="account"),
    path("account/password/", account.change_password, name="password"),
    path("api/v1/reservoirs/", api.reservoirs, name="api-reservoirs"),
    path(f"api/v1/{_RESERVOIR}estimate/", api.estimate, name="api-estimate"),
    path(f"api/v1/{_RESERVOIR}figures/", api.figures, name="api-figures"),
    path(f"api/v1/{_RESERVOIR}assessments/", api.start_assessment, name="api-assess"),
    path(f"api/v1/{_JOB}", api.assessment, name="api-assessment"),
]
