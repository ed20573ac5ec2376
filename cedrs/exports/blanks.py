"""What an office hands out to be filled in: a workbook, paper forms, and a form for ODK or Kobo."""

from __future__ import annotations

from django.db.models import QuerySet

from cedrs.common.problems import InputError
from cedrs.registry.models import Reservoir

FILE_NAMES = {
    "workbook": "blank-workbook.xlsx",
    "paper": "field-forms.pdf",
    "odk": "odk-form.xlsx",
}


def blank_form(kind: str, reservoirs: QuerySet[Reservoir], *, language: str = "en") -> bytes:
    """``kind`` is a key of ``FILE_NAMES``. ``language`` (si or ta) joins English on paper."""
    listed = list(reservoirs)
    # These load XlsxWriter and ReportLab, which most commands do not need.
    if kind == "workbook":
        from cedrs.exports.blank_workbook import blank_workbook

        return blank_workbook(listed)
    if kind == "paper":
        from cedrs.exports.paper_forms import paper_forms

        return paper_forms(listed[0] if len(listed) == 1 else None, language)
    if kind == "odk":
        from cedrs.exchange.odk.xlsform import xlsform

        return xlsform(listed)
    raise InputError(f'There is no form "{kind}". Choose one of {", ".join(FILE_NAMES)}.')
