from django.apps import AppConfig


class ReportsConfig(AppConfig):
    name = "cedrs.reports"

    def ready(self) -> None:
        from cedrs.jobs.running import register_handler

        register_handler("assessment", "cedrs.reports.producing._assess_and_report")
