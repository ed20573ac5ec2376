from celery import shared_task

from cedrs.jobs.running import execute_job

__all__ = ["run_job"]


@shared_task(name="cedrs.run_job")
def run_job(job_id: str) -> None:
    execute_job(job_id)
