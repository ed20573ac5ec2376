"""A run's findings on one page, in the reader's language."""

from __future__ import annotations

from collections.abc import Mapping
from copy import deepcopy
from datetime import datetime
from typing import TYPE_CHECKING

from django.utils.translation import gettext as _

from cedrs.common.languages import is_english
from cedrs.reports.pages import build_pdf
from cedrs.reports.sections.front_page import front_page, release_words
from cedrs.reports.sections.margins import marks
from cedrs.reports.vector_charts import Drawings
from cedrs.stocks.models import Run

if TYPE_CHECKING:
    from cedrs.stocks.shapes import RunResultJson


__all__ = ["brief_pdf", "translation_note"]


def brief_pdf(
    run: Run,
    *,
    released_by: str | None = None,
    released_at: datetime | None = None,
    caution: str = "",
    watermark: str | None = None,
    local_names: Mapping[str, str] | None = None,
) -> bytes:
    """In the active language. It is marked as a draft unless it is released.

    ``caution`` and ``watermark`` say that it no longer stands. ``local_names`` are by species key.
    """
    standing = [release_words(released_by, released_at), caution, translation_note()]
    page = front_page(
        run.estimate,
        _renamed(run.result, local_names or {}),
        Drawings(),
        kind=_("Fishery brief"),
        standing=" ".join(filter(None, standing)),
    )
    watermark = watermark or (None if released_by else _("DRAFT"))
    return build_pdf([page], **marks(run), watermark=watermark)


def translation_note() -> str:
    if is_english():
        return ""
    return _("This translation is machine-made and unreviewed. If in doubt, go by the English.")


def _renamed(result: RunResultJson, local_names: Mapping[str, str]) -> RunResultJson:
    result, names = deepcopy(result), {}
    for stock in result["stocks"]:
        if (key := stock["species"]) and key in local_names:
            stock["common_name"] = local_names[key]
        names[stock["species"]] = stock.get("common_name") or stock["scientific_name"]
    advice = result["advice"]
    costs = outcome["sentences"] if (outcome := advice.get("outcome")) else []
    for one in () if is_english() else (*advice.get("sentences", []), *costs):
        if one["species"]:
            one["values"]["species"] = ", ".join(names[key] for key in one["species"])
    return result
