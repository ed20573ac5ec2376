"""An upload's way: received, checked as often as its user chooses, then imported once."""

from __future__ import annotations

import hashlib
import io
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import timedelta
from typing import Any
from zipfile import BadZipFile, ZipFile

from django.db import transaction
from django.utils import timezone

from cedrs.accounts.models import User
from cedrs.common.languages import english
from cedrs.common.names import tidy
from cedrs.exchange.findings import Match
from cedrs.exchange.models import Upload
from cedrs.exchange.progress import Progress, silent
from cedrs.exchange.uploads.preview import Check, read_upload
from cedrs.exchange.uploads.progress import forget_progress
from cedrs.exchange.uploads.remembered_matches import remember
from cedrs.jobs.models import Job
from cedrs.jobs.queueing import submit_job

DAYS_KEPT = 7
_MOST_BYTES_WITHOUT_A_JOB = 500_000
_FILES_NAMED = 3


def receive(user: User, files: Sequence[tuple[str, bytes]]) -> Upload:
    """The same files again are the same upload, for as long as it is not imported."""
    delete_old_uploads()
    digest = hashlib.sha256()
    for name, content in files:
        digest.update(f"{name}/{len(content)}/".encode())
        digest.update(content)
    waiting = Upload.objects.filter(user=user, digest=digest.hexdigest(), imported_at=None)
    if upload := waiting.first():
        check_again(upload)
        return upload
    names = ", ".join(tidy(name) for name, _ in files[:_FILES_NAMED])
    with transaction.atomic():
        upload = Upload.objects.create(
            user=user,
            name=names + (f" (+{more})" if (more := len(files[_FILES_NAMED:])) else ""),
            digest=digest.hexdigest(),
            is_large=sum(_unpacked_bytes(one) for _, one in files) > _MOST_BYTES_WITHOUT_A_JOB,
        )
        for name, content in files:
            upload.files.create(name=name, content=content)
        _start(upload, confirmed=None)
    return upload


def check_again(upload: Upload, **answers: Any) -> None:
    """``answers`` are new values for its ``choices``, ``matches`` and ``remembers``."""
    _if_idle(upload, lambda fresh: _start(fresh, confirmed=None, **answers))


def confirm(upload: Upload, digest: str, *, remembers: bool) -> None:
    """Import it, if that does just what the preview with this digest said. Else check it again."""
    _if_idle(upload, lambda fresh: _start(fresh, confirmed=digest, remembers=remembers))


def discard(upload: Upload) -> None:
    _if_idle(upload, Upload.delete)


def delete_old_uploads() -> None:
    old = Upload.objects.filter(created_at__lt=timezone.now() - timedelta(days=DAYS_KEPT))
    for upload in old.exclude(job__state=Job.State.RUNNING).only("pk"):
        forget_progress(upload)
        upload.delete()


def _if_idle(upload: Upload, act: Callable[[Upload], object]) -> None:
    """A second click finds the upload busy or imported, and does nothing."""
    # Asked first without a lock, for which it would have to wait until the job has ended.
    if upload.is_busy or upload.imported_at:
        return
    with transaction.atomic():
        fresh = Upload.objects.select_for_update().filter(pk=upload.pk).first()
        if fresh and not (fresh.is_busy or fresh.imported_at):
            act(fresh)


def _start(upload: Upload, *, confirmed: str | None, **answers: Any) -> None:
    vars(upload).update(answers, progress=None)
    if upload.is_large:
        upload.job = submit_job(
            kind="upload",
            arguments={"upload": str(upload.pk), "confirmed": confirmed},
            subject=f"upload:{upload.pk}",
            user=upload.user,
        )
        # If the job fails, a preview of other choices must not be left to be confirmed.
        upload.preview = upload.preview if confirmed else None
        upload.save()
    else:
        # As a worker would, so that the digest does not depend on the user's language.
        with english():
            check_or_import(read_upload(upload, silent), confirmed, silent)


def check_or_import(check: Check, confirmed: str | None, progress: Progress) -> None:
    """Store the preview, and keep the records too if its digest is the ``confirmed`` one."""
    upload = check.upload
    with transaction.atomic():
        check.try_storing(progress)
        upload.preview = preview = check.preview(confirmed)
        summary = check.summary if preview["digest"] == confirmed else None
        transaction.set_rollback(not summary)
    if summary:
        upload.imported_at, upload.stored_id = timezone.now(), summary.import_id
        upload.files.all().delete()
        if upload.remembers:
            remember(upload.user, (Match(**match) for match in upload.matches))
    upload.save()


def _unpacked_bytes(content: bytes) -> int:
    with (
        suppress(BadZipFile, ValueError, NotImplementedError),
        ZipFile(io.BytesIO(content)) as file,
    ):
        # A workbook in a zip file is itself packed.
        return sum(
            one.file_size * (10 if one.filename.lower().endswith((".xlsx", ".xlsm", ".ods")) else 1)
            for one in file.infolist()
        )
    return len(content)
