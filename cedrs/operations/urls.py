from django.urls import path

from cedrs.operations.views import api_docs, health, system

urlpatterns = [
    path("health/", health.health, name="health"),
    path("health/<slug:part>/", health.health, name="health"),
    path("system/", system.system, name="system"),
    path("system/jobs/<uuid:job_id>/retry/", system.retry, name="retry-job"),
    path("api/v1/schema/", api_docs.schema, name="api-schema"),
    path("api/v1/docs/", api_docs.page, name="api-docs"),
]
