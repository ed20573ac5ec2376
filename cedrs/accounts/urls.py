from django.urls import path

from cedrs.accounts.api import views as api

urlpatterns = [
    path("api/v1/tokens/", api.create_token, name="api-tokens"),
    path("api/v1/tokens/current/", api.revoke_token, name="api-token"),
]
