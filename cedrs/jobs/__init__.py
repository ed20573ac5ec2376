"""Background work. The job row is the truth; Celery only carries its id."""
