"""Settings, routes and entry points."""

from cedrs.config.celery import app as celery_app

__all__ = ["celery_app"]
