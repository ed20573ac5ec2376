"""Charts as vectors in a PDF.

pypdf reads Matplotlib's page, and its objects go into ReportLab's document as a form. So a chart
is a flowable like any other, and the finished PDF needs no second pass.
"""

from __future__ import annotations

import hashlib
import io
from typing import Any

from pypdf import PdfReader
from pypdf.generic import IndirectObject, StreamObject
from reportlab.pdfbase.pdfdoc import (
    PDFArray,
    PDFDictionary,
    PDFDocument,
    PDFObjectReference,
    PDFStream,
)
from reportlab.platypus import Flowable

from cedrs.common.drawing import Chart

_LABEL = "/CedrsChart"


class Drawings:
    """Drawing takes most of a report's time, so each chart is labelled inside the PDF, and the
    same run's next PDF copies it from the ``earlier`` one."""

    def __init__(self, earlier: bytes = b"") -> None:
        self._drawn = _labelled_forms(earlier) if earlier else {}

    def of(self, name: str, chart: Chart) -> Flowable:
        """``name`` tells the chart from all others of the PDF."""
        described = f"{name} {chart.size_inches} {chart.caption}"
        label = f"/{hashlib.sha256(described.encode()).hexdigest()}"
        if label not in self._drawn:
            self._drawn[label] = _page_as_form(chart.pdf(), label)
        return _Form(self._drawn[label], chart.size_inches)


class _Object:
    """An indirect object, named after its content so that charts share their glyphs and fonts."""

    def __init__(self, value: Any, stream: bytes | None = None) -> None:
        self.value, self.stream = value, stream
        self.name = hashlib.sha256(repr((value, stream)).encode()).hexdigest()[:32]

    def __repr__(self) -> str:
        return f"<{self.name}>"


class _Copier:
    """From one PDF's objects to dicts, lists, bytes and ``_Object``, which belong to no file."""

    def __init__(self) -> None:
        self._copies: dict[int, _Object] = {}

    def copy(self, value: Any) -> Any:
        if isinstance(value, IndirectObject):
            if value.idnum not in self._copies:
                target = value.get_object()
                # The base class gives a stream as it is stored, still compressed.
                stream = StreamObject.get_data(target) if isinstance(target, StreamObject) else None
                self._copies[value.idnum] = _Object(self.copy(target), stream)
            return self._copies[value.idnum]
        if isinstance(value, dict):
            return {str(key): self.copy(item) for key, item in sorted(value.items())}
        if isinstance(value, list):
            return [self.copy(item) for item in value]
        written = io.BytesIO()
        value.write_to_stream(written)
        return written.getvalue()


def _page_as_form(pdf: bytes, label: str) -> _Object:
    page, copier = PdfReader(io.BytesIO(pdf)).pages[0], _Copier()
    contents = copier.copy(page.raw_get("/Contents"))
    entries = {
        "/Type": b"/XObject",
        "/Subtype": b"/Form",
        "/BBox": copier.copy(page.mediabox),
        "/Resources": copier.copy(page.raw_get("/Resources")),
        _LABEL: label.encode(),
    }
    return _Object(contents.value | entries, contents.stream)


def _labelled_forms(pdf: bytes) -> dict[str, _Object]:
    copier = _Copier()
    try:
        pages: Any = PdfReader(io.BytesIO(pdf), strict=True).pages
        forms = (form for page in pages for form in page["/Resources"].get("/XObject", {}).values())
        return {form[_LABEL]: copier.copy(form) for form in forms if _LABEL in form}
    except Exception:
        # pypdf raises more than its own errors for a damaged file. The charts can be drawn again.
        return {}


def _added(value: Any, document: PDFDocument) -> Any:
    """``value`` in ReportLab's terms, with every object that it refers to in the ``document``."""
    if isinstance(value, dict):
        return PDFDictionary({key[1:]: _added(item, document) for key, item in value.items()})
    if isinstance(value, list):
        return PDFArray([_added(item, document) for item in value])
    if not isinstance(value, _Object):
        return value
    name = document.getXObjectName(value.name)
    if name not in document.idToObject:
        body = _added(value.value, document)
        document.Reference(body if value.stream is None else PDFStream(body, value.stream), name)
    return PDFObjectReference(name)


class _Form(Flowable):
    def __init__(self, form: _Object, size_inches: tuple[float, float]) -> None:
        super().__init__()
        self._form = form
        self.width, self.height = (72 * inches for inches in size_inches)

    def draw(self) -> None:
        canvas: Any = self.canv
        # The canvas has no public way to take a form that it did not draw.
        _added(self._form, canvas._doc)
        canvas.doForm(self._form.name)
