"""Released in 0.1.0 without routes. The pages and the API for estimates are in cedrs.office."""

from django.urls import URLPattern

urlpatterns: list[URLPattern] = []
