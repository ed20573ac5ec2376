from django.apps import AppConfig

__all__ = ["ExchangeConfig"]


class ExchangeConfig(AppConfig):
    name = "cedrs.exchange"

    def ready(self) -> None:
        from cedrs.jobs.running import register_handler

        register_handler("upload", "cedrs.exchange.uploads.lifecycle.run_job")
        register_handler("withdrawal", "cedrs.exchange.views.imports.run_job")
