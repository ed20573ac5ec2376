"""Write tables as offices save them. It shares no code with the reader."""

import csv
import io
from datetime import date


def as_text(rows, delimiter=",", encoding="utf-8", newline="\n", quoting=csv.QUOTE_MINIMAL):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator=newline, quoting=quoting).writerows(rows)
    return text.getvalue().encode(encoding)


def as_xlsx(sheets, change=lambda book: None):
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    change(book)
    return _saved(book.save)


def as_xls(sheets, change=lambda book: None):
    import xlwt

    book, dates = xlwt.Workbook(), xlwt.easyxf(num_format_str="dd/mm/yyyy")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        for number, row in enumerate(rows):
            for column, cell in enumerate(row):
                sheet.write(number, column, cell, *([dates] if isinstance(cell, date) else []))
    change(book)
    return _saved(book.save)


def as_ods(sheets):
    """A cell may also be the attributes of one, with its ``text``."""
    from odf import opendocument, table, text

    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        book.spreadsheet.addElement(sheet := table.Table(name=name))
        for row in rows:
            sheet.addElement(line := table.TableRow())
            for cell in row:
                if isinstance(cell, date):
                    cell = {"valuetype": "date", "datevalue": cell.isoformat()}
                elif isinstance(cell, int | float):
                    cell = {"valuetype": "float", "value": cell}
                elif isinstance(cell, str):
                    cell = {"valuetype": "string", "text": cell} if cell else {}
                line.addElement(one := table.TableCell(**{k: cell[k] for k in cell if k != "text"}))
                if "text" in cell:
                    one.addElement(text.P(text=cell["text"]))
            line.addElement(table.TableCell(numbercolumnsrepeated=16_000))
        sheet.addElement(rest := table.TableRow(numberrowsrepeated=1_000_000))
        rest.addElement(table.TableCell(numbercolumnsrepeated=16_384))
    return _saved(book.write)


WORKBOOKS = {"xlsx": as_xlsx, "xls": as_xls, "ods": as_ods}


def _saved(save):
    save(output := io.BytesIO())
    return output.getvalue()
