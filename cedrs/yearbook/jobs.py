"""The handlers of the yearbook's jobs.

Every process registers them as it starts. Only a worker needs the science behind them, which is
slow to load, so each imports that when it is called.
"""

from __future__ import annotations

from collections.abc import Callable

from cedrs.jobs.models import Job
from cedrs.jobs.running import Progress


def assessment(job: Job, progress: Progress) -> Callable[[], None]:
    from cedrs.yearbook.drafts import assess_and_draft

    return assess_and_draft(job, progress)


def figures(job: Job, progress: Progress) -> Callable[[], None]:
    from cedrs.yearbook.refreshing import update_figures

    return update_figures(job, progress)


def refresh(job: Job, progress: Progress) -> Callable[[], None]:
    from cedrs.yearbook.refreshing import refresh_everything

    return refresh_everything(job, progress)
