from django.apps import AppConfig
from django.db.models.signals import post_migrate, pre_migrate


class YearbookConfig(AppConfig):
    name = "cedrs.yearbook"

    def ready(self) -> None:
        from cedrs.jobs.running import register_handler
        from cedrs.reports.producing import register_witness
        from cedrs.yearbook import triggers

        register_witness("cedrs.yearbook.drafts.witness")
        register_handler("figures", "cedrs.yearbook.refreshing._update_figures")
        register_handler("refresh", "cedrs.yearbook.refreshing._refresh_everything")
        pre_migrate.connect(triggers._before_migrating, sender=self)
        post_migrate.connect(triggers._after_migrating, sender=self)
