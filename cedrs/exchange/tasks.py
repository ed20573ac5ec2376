from celery import shared_task

__all__ = ["delete_old_uploads"]


@shared_task(name="cedrs.delete_old_uploads")
def delete_old_uploads() -> None:
    # Beat loads this module too, and needs none of the reader.
    from cedrs.exchange.uploads import lifecycle

    lifecycle.delete_old_uploads()
