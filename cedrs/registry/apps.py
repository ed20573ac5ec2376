from django.apps import AppConfig
from django.db.models.signals import post_migrate


class RegistryConfig(AppConfig):
    name = "cedrs.registry"

    def ready(self) -> None:
        from cedrs.registry.defaults import load_defaults

        post_migrate.connect(load_defaults, sender=self)
