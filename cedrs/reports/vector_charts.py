"""Charts as vectors in a PDF."""

from __future__ import annotations

import hashlib
from typing import Any

from pdfrw import PdfName, PdfParseError, PdfReader
from pdfrw.buildxobj import pagexobj
from pdfrw.toreportlab import makerl
from reportlab.platypus import Flowable

from cedrs.common.drawing import Chart


class Drawings:
    """Drawing takes most of a report's time, so each chart is labelled inside the PDF, and the
    same run's next PDF copies it from the ``earlier`` one."""

    def __init__(self, earlier: bytes = b"") -> None:
        self._drawn = _labelled_forms(earlier) if earlier else {}

    def of(self, name: str, chart: Chart) -> Flowable:
        """``name`` tells the chart from all others of the PDF."""
        described = f"{name} {chart.size_inches} {chart.caption}"
        label = PdfName(hashlib.sha256(described.encode()).hexdigest())
        if label not in self._drawn:
            self._drawn[label] = pagexobj(PdfReader(fdata=chart.pdf()).pages[0])
            self._drawn[label].CedrsChart = label
        return _Form(self._drawn[label], chart.size_inches)


def _labelled_forms(pdf: bytes) -> dict[str, Any]:
    try:
        pages = PdfReader(fdata=pdf).pages
    except PdfParseError:
        return {}
    forms = (form for page in pages for form in (page.Resources.XObject or {}).values())
    return {form.CedrsChart: form for form in forms if form.CedrsChart}


class _Form(Flowable):
    def __init__(self, form: Any, size_inches: tuple[float, float]) -> None:
        super().__init__()
        self._form = form
        self.width, self.height = (72 * inches for inches in size_inches)

    def draw(self) -> None:
        self.canv.doForm(makerl(self.canv, self._form))
