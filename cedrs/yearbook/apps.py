from django.apps import AppConfig
from django.db.models.signals import post_migrate, pre_migrate


class YearbookConfig(AppConfig):
    name = "cedrs.yearbook"

    def ready(self) -> None:
        from cedrs.jobs.running import register_handler
        from cedrs.yearbook import triggers

        register_handler("assessment", "cedrs.yearbook.jobs.assessment")
        register_handler("figures", "cedrs.yearbook.jobs.figures")
        register_handler("refresh", "cedrs.yearbook.jobs.refresh")
        pre_migrate.connect(triggers.before_migrating, sender=self)
        post_migrate.connect(triggers.after_migrating, sender=self)
