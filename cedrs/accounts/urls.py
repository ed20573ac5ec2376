from django.urls import path

from cedrs.accounts import views
from cedrs.accounts.api import views as api

urlpatterns = [
    path("login/", views.login, name="login"),
    path("logout/", views.logout, name="logout"),
    path("language/", views.language, name="language"),
    path("api/v1/tokens/", api.create_token, name="api-tokens"),
    path("api/v1/tokens/current/", api.revoke_token, name="api-token"),
]
