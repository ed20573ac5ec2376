from django.urls import path

from cedrs.field import _app, _reading_api, _sync_api

__all__ = ["urlpatterns"]

urlpatterns = [
    path("field/", _app.page, name="field"),
    path("field/service-worker.js", _app.service_worker, name="field-worker"),
    path("field/manifest.webmanifest", _app.manifest, name="field-manifest"),
    path("api/v1/field-setup/", _sync_api.setup, name="api-setup"),
    path("api/v1/sync/", _sync_api.sync, name="api-sync"),
    path("api/v1/conflicts/<int:conflict_id>/", _sync_api.settle, name="api-settle"),
    path("api/v1/entries/", _reading_api.Entries.as_view(), name="api-entries"),
    path("api/v1/trips/", _reading_api.Trips.as_view(), name="api-trips"),
    path("api/v1/landing-days/", _reading_api.LandingDays.as_view(), name="api-landing-days"),
    path("api/v1/frames/", _reading_api.Frames.as_view(), name="api-frames"),
    path("api/v1/sites/", _reading_api.Sites.as_view(), name="api-sites"),
    path("api/v1/species/", _reading_api.SpeciesList.as_view(), name="api-species"),
    path("api/v1/gears/", _reading_api.Gears.as_view(), name="api-gears"),
]
