"""Rows of cells, written as each kind of file that terminals hand out."""

import csv
import html
import io
import zipfile
from dataclasses import dataclass
from datetime import date, datetime

import openpyxl
import xlwt
from openpyxl.styles import Font

from quayplan.core.reading.common.choices import Choices
from quayplan.core.reading.formats.source import pasted_source
from quayplan.core.reading.reading import interpret

HEADER = "Vessel,Berth,Arrival,Departure,Discharge,Load"
HERON = "Heron,A,2026-06-29 07:30,2026-06-30 14:00,100,200"
TERN = "Tern,B,2026-06-30 09:00,2026-07-01 10:00,30,40"


@dataclass(frozen=True)
class Struck:
    value: object


def read_lines(*lines, terminal=None, **choices):
    return interpret(pasted_source("\n".join(lines)), Choices(**choices), terminal)


def cells(*lines):
    return list(csv.reader(lines))


def counts(reading):
    return [(call.discharge, call.load, call.restow) for call in reading.schedule.calls]


def vessels(reading):
    return [call.vessel for call in reading.schedule.calls]


def causes(reading):
    return {row.row: str(row.cause) for row in reading.schedule.left_out}


def doubts(reading):
    return " ".join(str(note) for note in reading.notes if note.doubt)


def _plain(cell):
    return cell.value if isinstance(cell, Struck) else cell


def _text(cell):
    value = _plain(cell)
    return value.isoformat(" ") if isinstance(value, datetime) else str(value)


def as_csv(rows, delimiter=",", encoding="utf-8"):
    content = io.StringIO()
    csv.writer(content, delimiter=delimiter).writerows([_text(cell) for cell in row] for row in rows)
    return content.getvalue().encode(encoding)


def as_html(rows, encoding="utf-8"):
    def cell_of(cell):
        text = html.escape(_text(cell)).replace("\n", "<br>")
        return f"<td><s>{text}</s></td>" if isinstance(cell, Struck) else f"<td>\n  {text}\n</td>"

    body = "".join(f"<tr>{''.join(map(cell_of, row))}</tr>" for row in rows)
    return f"<html><body><table>{body}</table></body></html>".encode(encoding)


def as_workbook(rows, **more_sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, sheet_rows in {"Week": rows, **more_sheets}.items():
        sheet = book.create_sheet(name)
        for r, row in enumerate(sheet_rows, 1):
            for c, cell in enumerate(row, 1):
                target = sheet.cell(r, c, None if cell == "" else _plain(cell))
                if isinstance(cell, Struck):
                    target.font = Font(strike=True)
    return book


def saved(book):
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def as_xlsx(rows, **more_sheets):
    return saved(as_workbook(rows, **more_sheets))


def as_xls(rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Week")
    styles = {
        (struck, dated): xlwt.easyxf(
            f"font: struck_out {int(struck)}", "yyyy-mm-dd hh:mm" if dated else "General"
        )
        for struck in (False, True)
        for dated in (False, True)
    }
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            sheet.write(r, c, _plain(cell), styles[isinstance(cell, Struck), isinstance(_plain(cell), date)])
    return saved(book)


def as_ods(rows, extra=""):
    def cell_of(cell):
        value, style = _plain(cell), ' table:style-name="gone"' if isinstance(cell, Struck) else ""
        if isinstance(value, datetime):
            kind = f'office:value-type="date" office:date-value="{value.isoformat()}"'
        elif isinstance(value, int):
            kind = f'office:value-type="float" office:value="{value}"'
        elif value.startswith("="):
            return f'<table:table-cell table:formula="of:{value}"/>'
        else:
            kind = 'office:value-type="string"' if value else ""
        text = "".join(f"<text:p>{html.escape(line)}</text:p>" for line in _text(cell).splitlines())
        return f"<table:table-cell {kind}{style}>{text}</table:table-cell>"

    body = "".join(f"<table:table-row>{''.join(map(cell_of, row or ['']))}</table:table-row>" for row in rows)
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style")
    )
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": f"<office:document-content {spaces}><office:automatic-styles>"
            '<style:style style:name="gone"><style:text-properties style:text-line-through-style="solid"/>'
            "</style:style></office:automatic-styles><office:body><office:spreadsheet>"
            f'<table:table table:name="Week">{body}{extra}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        }
    )


def as_xml_sheet(rows):
    def cell_of(cell):
        style = ' ss:StyleID="gone"' if isinstance(cell, Struck) else ""
        if isinstance(_plain(cell), datetime):
            return f'<Cell{style}><Data ss:Type="DateTime">{_plain(cell).isoformat()}.000</Data></Cell>'
        return f'<Cell{style}><Data ss:Type="String">{html.escape(_text(cell))}</Data></Cell>'

    body = "".join(f"<Row>{''.join(map(cell_of, row))}</Row>" for row in rows)
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    return (
        f'<?xml version="1.0"?><Workbook xmlns="{space}" xmlns:ss="{space}">'
        '<Styles><Style ss:ID="gone"><Font ss:StrikeThrough="1"/></Style></Styles>'
        f'<Worksheet ss:Name="Week"><Table>{body}</Table></Worksheet></Workbook>'
    ).encode()


def zipped(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return content.getvalue()


def rewritten(content, part, change):
    """A zipped workbook with the text of one part changed."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    return zipped({**parts, part: change(parts[part].decode())})


STYLED_FORMS = (as_xlsx, as_xls, as_ods, as_html, as_xml_sheet)
