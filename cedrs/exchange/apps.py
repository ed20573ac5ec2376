from django.apps import AppConfig

__all__ = ["ExchangeConfig"]


class ExchangeConfig(AppConfig):
    name = "cedrs.exchange"

    def ready(self) -> None:
        from cedrs.exchange.jobs import upload_job, withdrawal_job
        from cedrs.jobs.running import register_handler

        register_handler("upload", upload_job)
        register_handler("withdrawal", withdrawal_job)
