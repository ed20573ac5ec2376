from django.urls import path

from cedrs.exchange.views import imports, uploads

__all__ = ["urlpatterns"]

urlpatterns = [
    path("upload/", uploads.new_upload, name="upload"),
    path("upload/<uuid:upload_id>/", uploads.preview, name="upload-preview"),
    path("upload/<uuid:upload_id>/faults.csv", uploads.faults, name="upload-faults"),
    path("upload/jobs/<uuid:upload_job_id>/", uploads.job_progress, name="upload-progress"),
    path("upload/matches/", uploads.matches, name="upload-matches"),
    path("imports/", imports.listing, name="imports"),
    path("imports/<int:import_id>/", imports.one_import, name="import"),
]
