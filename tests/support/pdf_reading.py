"""What a reader finds in a PDF beside its words: where they stand, its outline and its charts."""

import io

from pypdf import PdfReader
from pypdf.generic import NameObject
from reportlab.lib.units import mm
from reportlab.pdfbase.pdfmetrics import stringWidth


def _reader(pdf):
    return PdfReader(io.BytesIO(bytes(pdf)))


def outside_the_margins(pdf):
    """Upright lines of Latin text that pass the side margins, or the edge of the paper."""
    strays = []
    for page in _reader(pdf).pages:
        width, height = page.mediabox.width, page.mediabox.height

        def visit(text, matrix, place, font, size, width=width, height=height):
            name = font and font.get("/BaseFont", "").rpartition("+")[2]
            if (
                not text.strip()
                or not text.isascii()
                or matrix[1]
                or font["/Subtype"] != "/TrueType"
            ):
                return
            left, bottom = matrix[0] * place[4] + matrix[4], matrix[3] * place[5] + matrix[5]
            right = left + matrix[0] * stringWidth(text.strip(), name, size)
            if left < 18 * mm or right > width - 18 * mm or not 5 * mm < bottom < height:
                strays.append(text)

        # Charts and page numbers are forms, with coordinates of their own. Images are skipped.
        for form in page["/Resources"]["/XObject"].values():
            form.get_object()[NameObject("/Subtype")] = NameObject("/Image")
        page.extract_text(visitor_text=visit)
    return strays


def bookmarks(pdf):
    """Each title with its page, from 1."""
    reader = _reader(pdf)
    entries = (one for item in reader.outline for one in (item if type(item) is list else [item]))
    return [(one.title, reader.get_destination_page_number(one) + 1) for one in entries]


def charts_by_page(pdf):
    """The drawing commands of each chart."""
    return [
        sorted(
            form.get_object().get_data()
            for form in page["/Resources"].get("/XObject", {}).values()
            if "/CedrsChart" in form.get_object()
        )
        for page in _reader(pdf).pages
    ]


def glyphs_of_charts(pdf):
    """The drawing commands of each glyph that the charts embed, by font and object number."""
    return {
        (font["/BaseFont"].rpartition("+")[2], glyph.idnum): glyph.get_data()
        for page in _reader(pdf).pages
        for form in page["/Resources"]["/XObject"].values()
        if "/CedrsChart" in form
        for font in form["/Resources"]["/Font"].values()
        for glyph in font["/CharProcs"].values()
    }
