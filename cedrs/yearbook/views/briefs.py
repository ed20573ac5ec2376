"""A report's one-page brief, which is made on request so that it can say how the report stands."""

from __future__ import annotations

from uuid import UUID

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.utils import translation
from django.views.decorators.http import require_safe

from cedrs.common.spreadsheets import download
from cedrs.registry.models import SpeciesName
from cedrs.reports.models import Report
from cedrs.stocks.models import Run
from cedrs.yearbook.access import visible_run
from cedrs.yearbook.releases import ReportState, standing_of


@require_safe
def brief(
    request: HttpRequest, reservoir_id: int, job_id: UUID, brief_language: str
) -> HttpResponse:
    # ReportLab is slow to load.
    from cedrs.reports.brief import brief_pdf

    run = visible_run(request, reservoir_id, job_id)
    codes = {code[:2]: code for code, _name in settings.LANGUAGES}
    if brief_language not in codes:
        raise Http404
    standing = standing_of(run)
    release = standing.release
    with translation.override(codes[brief_language]):
        overtaken = standing.state in (ReportState.SUPERSEDED, ReportState.REPLACED)
        pdf = brief_pdf(
            run,
            released_by=release.released_by if release else None,
            released_at=release.released_at if release else None,
            caution=standing.caution,
            watermark=str(standing.state.label).upper() if overtaken else None,
            local_names={} if brief_language == "en" else _local_names(run, brief_language),
        )
    stem = Report(run=run).file_name.removesuffix(".pdf")
    return download(pdf, f"{stem}-brief-{brief_language}.pdf")


def _local_names(run: Run, language: str) -> dict[str, str]:
    """The newest of each species, as on the tablets."""
    keys = {one.get("species_id"): key for one in run.result["stocks"] if (key := one["species"])}
    names = SpeciesName.objects.filter(language=language, species__in=filter(None, keys))
    return {keys[pk]: name for pk, name in names.order_by("pk").values_list("species", "name")}
