from django.urls import path

from cedrs.office import (
    _account,
    _api,
    _behind,
    _conflicts,
    _figure_files,
    _manage,
    _pages,
    _records,
    _review,
    _sheets,
    _stocks,
)

_RESERVOIR = "reservoirs/<int:reservoir_id>/"
_JOB = f"{_RESERVOIR}assessments/<uuid:job_id>/"
_RECORD = "records/<slug:kind>/<int:record_id>/"
_ITEMS = f"manage/{_RESERVOIR}<slug:items>/"

urlpatterns = [
    path("", _pages.reservoir_list, name="reservoirs"),
    path(_RESERVOIR, _pages.reservoir_page, name="reservoir"),
    path(f"{_RESERVOIR}days/", _behind.days_page, name="days"),
    path(f"{_RESERVOIR}trips/", _behind.trips_page, name="trips"),
    path(f"{_RESERVOIR}charts/<slug:chart_name>.svg", _figure_files.chart, name="figure-chart"),
    path(
        f"{_RESERVOIR}tables/<slug:table_name>.<slug:file_type>",
        _figure_files.table,
        name="figure-table",
    ),
    path(f"{_RESERVOIR}assessments/", _pages.start_assessment, name="assess"),
    path(f"{_JOB}report.pdf", _pages.download_report, name="report"),
    path(f"{_RESERVOIR}parameters/", _manage.edit_parameters, name="parameters"),
    path(f"{_RESERVOIR}parameters/<int:item_id>/", _manage.edit_parameters, name="parameters"),
    path(f"{_RESERVOIR}stocks/<int:species_id>/", _stocks.stock_page, name="stock"),
    path(f"{_JOB}stocks/<int:position>/<slug:name>.svg", _stocks.stock_chart, name="stock-chart"),
    path("species/<int:species_id>/priors/", _stocks.species_priors, name="priors"),
    path("review/", _review.queue, name="review"),
    path("review/conflicts/<int:conflict_id>/", _conflicts.conflict_page, name="conflict"),
    path("review/mesh-counts/<int:record_id>/", _records.rule_on_mesh_count, name="mesh-count"),
    path(
        "review/length-samples/<int:sample_id>/",
        _records.rule_on_length_sample,
        name="length-sample",
    ),
    path(_RECORD, _records.record_page, name="record"),
    path(f"{_RECORD}correct/", _sheets.correct, name="correct"),
    path("sheets/", _sheets.start_sheet, name="sheets"),
    path("sheets/trip/", _sheets.add_trip, name="sheet-trip"),
    path("sheets/frame/", _sheets.add_frame, name="sheet-frame"),
    path("sheets/tablet-file/", _sheets.import_tablet_file, name="tablet-file"),
    path("manage/", _manage.overview, name="manage"),
    path("manage/reservoirs/new/", _manage.edit_reservoir, name="manage-reservoir"),
    path(f"manage/{_RESERVOIR}", _manage.edit_reservoir, name="manage-reservoir"),
    path(f"{_ITEMS}new/", _manage.edit_item, name="manage-item"),
    path(f"{_ITEMS}<int:item_id>/", _manage.edit_item, name="manage-item"),
    path("manage/enumerators/new/", _manage.edit_enumerator, name="enumerator"),
    path("manage/enumerators/<int:user_id>/", _manage.edit_enumerator, name="enumerator"),
    path("account/", _account.account, name="account"),
    path("account/password/", _account.change_password, name="password"),
    path("api/v1/reservoirs/", _api.reservoirs, name="api-reservoirs"),
    path(f"api/v1/{_RESERVOIR}estimate/", _api.estimate, name="api-estimate"),
    path(f"api/v1/{_RESERVOIR}figures/", _api.figures, name="api-figures"),
    path(f"api/v1/{_RESERVOIR}assessments/", _api.start_assessment, name="api-assess"),
    path(f"api/v1/{_JOB}", _api.assessment, name="api-assessment"),
]
