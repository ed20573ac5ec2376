from django.contrib import admin
from django.urls import include, path

admin.site.site_header = admin.site.site_title = "CEDRS administration"
admin.site.site_url = "/home/"

urlpatterns = [
    path("admin/", admin.site.urls),
    path("", include("cedrs.accounts.urls")),
    path("", include("cedrs.experiments.urls")),
    path("", include("cedrs.field.urls")),
    path("", include("cedrs.exchange.urls")),
    path("", include("cedrs.planning.urls")),
    path("", include("cedrs.scenarios.urls")),
    path("", include("cedrs.exports.urls")),
    path("", include("cedrs.yearbook.urls")),
    path("", include("cedrs.office.urls")),
    path("", include("cedrs.operations.urls")),
]
