from django.urls import path

from cedrs.operations import views

urlpatterns = [
    path("health/", views.health, name="health"),
    path("health/<slug:part>/", views.health, name="health"),
    path("system/", views.system, name="system"),
    path("system/jobs/<uuid:job_id>/retry/", views.retry, name="retry-job"),
]
