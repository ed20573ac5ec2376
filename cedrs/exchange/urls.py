from django.urls import path

from cedrs.exchange._web import imports, pages

__all__ = ["urlpatterns"]

urlpatterns = [
    path("upload/", pages.new_upload, name="upload"),
    path("upload/<uuid:upload_id>/", pages.preview, name="upload-preview"),
    path("upload/<uuid:upload_id>/faults.csv", pages.faults, name="upload-faults"),
    path("upload/jobs/<uuid:upload_job_id>/", pages.job_progress, name="upload-progress"),
    path("upload/matches/", pages.matches, name="upload-matches"),
    path("imports/", imports.listing, name="imports"),
    path("imports/<int:import_id>/", imports.one_import, name="import"),
]
