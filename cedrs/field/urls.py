from django.urls import path

from cedrs.field import views
from cedrs.field.api.views import records as records_api
from cedrs.field.api.views import sync as sync_api

__all__ = ["urlpatterns"]

urlpatterns = [
    path("field/", views.page, name="field"),
    path("field/service-worker.js", views.service_worker, name="field-worker"),
    path("field/manifest.webmanifest", views.manifest, name="field-manifest"),
    path("api/v1/field-setup/", sync_api.setup, name="api-setup"),
    path("api/v1/sync/", sync_api.sync, name="api-sync"),
    path("api/v1/conflicts/<int:conflict_id>/", sync_api.settle, name="api-settle"),
    path("api/v1/entries/", records_api.Entries.as_view(), name="api-entries"),
    path("api/v1/trips/", records_api.Trips.as_view(), name="api-trips"),
    path("api/v1/landing-days/", records_api.LandingDays.as_view(), name="api-landing-days"),
    path("api/v1/frames/", records_api.Frames.as_view(), name="api-frames"),
    path("api/v1/sites/", records_api.Sites.as_view(), name="api-sites"),
    path("api/v1/species/", records_api.SpeciesList.as_view(), name="api-species"),
    path("api/v1/gears/", records_api.Gears.as_view(), name="api-gears"),
]
