from django.apps import AppConfig
from django.db.models.signals import post_migrate, pre_migrate


class YearbookConfig(AppConfig):
    name = "cedrs.yearbook"

    def ready(self) -> None:
        from cedrs.jobs.running import register_handler
        from cedrs.yearbook import jobs, triggers

        register_handler("assessment", jobs.assessment)
        register_handler("figures", jobs.figures)
        register_handler("refresh", jobs.refresh)
        pre_migrate.connect(triggers.before_migrating, sender=self)
        post_migrate.connect(triggers.after_migrating, sender=self)
