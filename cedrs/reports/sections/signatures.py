"""The report's last section: which run it shows, who released it, and lines to sign on."""

from __future__ import annotations

from datetime import datetime

from django.utils import timezone
from reportlab.lib.units import mm

from cedrs.reports import layout
from cedrs.reports.document import Document
from cedrs.stocks.models import Run


def release_and_signatures(
    document: Document, run: Run, released_by: str | None, released_at: datetime | None
) -> None:
    def moment(when: datetime | None) -> str:
        return f"{timezone.localtime(when):%Y-%m-%d at %H:%M}"

    facts = {
        "Run": str(run.job_id),
        "Software": f"CEDRS {run.software_version}, random seed {run.settings['seed']}",
        "Records as of": moment(run.created_at),
        "Released": f"by {released_by} on {moment(released_at)}"
        if released_by
        else "Not yet. Sign only a released report.",
    }
    widths = [30 * mm, layout.WIDTH - 30 * mm]
    rows = [
        [layout.text(label, "strong"), layout.text(words, "plain", widths[1])]
        for label, words in facts.items()
    ]
    document.section("Release and signatures")
    document.signatures(["For the district", "For the ministry"], layout.columns(rows, widths))
