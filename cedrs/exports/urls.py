from django.urls import path

from cedrs.exports import views

urlpatterns = [
    path("downloads/", views.downloads, name="downloads"),
    path("downloads/records/", views.records, name="download-records"),
    path("downloads/lengths/", views.lengths, name="download-lengths"),
    path("downloads/forms/", views.blank, name="download-form"),
]
