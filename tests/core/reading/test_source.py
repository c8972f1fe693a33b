import re
from datetime import datetime

import pytest

from builders import make_terminal
from quayplan.core.errors import InputError
from quayplan.core.reading.common.choices import Choices
from quayplan.core.reading.formats import size
from quayplan.core.reading.formats import zipped as zipped_format
from quayplan.core.reading.formats.source import open_source, pasted_source
from quayplan.core.reading.read import read_schedule
from quayplan.core.reading.reading import interpret
from schedule_forms import (
    HEADER,
    HERON,
    STYLED_FORMS,
    TERN,
    Struck,
    as_csv,
    as_html,
    as_ods,
    as_workbook,
    as_xls,
    as_xlsx,
    causes,
    cells,
    counts,
    doubts,
    rewritten,
    saved,
    vessels,
    zipped,
)

ROWS = cells(HEADER, HERON, TERN)
SHEET = "xl/worksheets/sheet1.xml"


@pytest.fixture
def file_of(tmp_path):
    def write(content):
        path = tmp_path / "week.xls"  # the name says nothing of the content
        path.write_bytes(content)
        return path

    return write


@pytest.fixture
def read(file_of):
    return lambda content, terminal=None, **choices: interpret(
        open_source(file_of(content)), Choices(**choices), terminal
    )


def with_cell(column, value):
    rows = cells(HEADER, HERON, TERN)
    rows[1][column] = value
    return rows


@pytest.mark.parametrize("form", STYLED_FORMS)
def test_struck_through_calls_and_cells(read, form):
    reading = read(form([["Title"], [], ROWS[0], [Struck(cell) for cell in ROWS[1]], ROWS[2]]))
    assert vessels(reading) == ["Tern"] and "cancelled" in causes(reading)[4]
    assert causes(read(form(with_cell(4, Struck(100))))) == {2: "Discharge: “100” is struck through."}


@pytest.mark.parametrize("form", [as_xlsx, as_ods])
@pytest.mark.parametrize("column", [0, 2, 5])
def test_a_formula_with_no_stored_value_is_a_problem(read, form, column):
    assert "formula has no stored value" in causes(read(form(with_cell(column, "=1+1"))))[2]


def test_formulas_with_stored_values_and_errors(read):
    def stored(kind, value):
        cell = f'<c r="E2" t="{kind}"><f>1+1</f><v>{value}</v></c>'
        return read(rewritten(as_xlsx(ROWS), SHEET, lambda xml: re.sub('<c r="E2".*?</c>', cell, xml)))

    assert counts(stored("n", 7))[0] == (7, 200, 0)
    assert counts(stored("str", ""))[0] == (0, 200, 0)
    assert causes(stored("e", "#DIV/0!")) == {2: "Discharge: the cell shows the error #DIV/0!."}
    assert "no stored value" in causes(stored("n", 0))[2]  # the workbook asks to be calculated on opening


def test_a_wrong_declared_size_drops_no_rows(read):
    content = rewritten(
        as_xlsx(ROWS), SHEET, lambda xml: re.sub('dimension ref="[^"]*"', 'dimension ref="A1"', xml)
    )
    assert vessels(read(content)) == ["Heron", "Tern"]


def test_merged_and_hidden_rows(read):
    book = as_workbook(ROWS)
    book["Week"].merge_cells("B2:B3")
    book["Week"].row_dimensions[3].hidden = True
    reading = read(saved(book))
    assert [call.berth for call in reading.schedule.calls] == ["A", "A"]
    assert doubts(reading).startswith("Row 3: Hidden")


def test_a_count_merged_over_two_calls_is_not_taken_twice_in_silence(read):
    book = as_workbook(ROWS)
    book["Week"].merge_cells("E2:E3")
    assert "merged" in causes(read(saved(book)))[3]


def test_dates_that_excel_half_converted_are_doubted(read):
    swapped = ["Heron", "A", datetime(2026, 12, 6, 8), datetime(2026, 12, 6, 20), 1, 2]
    as_text = ["Tern", "A", "13/06/2026 08:00", "13/06/2026 20:00", 1, 2]
    assert "swapped day and month" in doubts(read(as_xlsx([ROWS[0], swapped, as_text])))


def test_the_sheet_is_found_and_its_rivals_are_named(read):
    content = as_xlsx(
        [["Read me"]], North=cells(HEADER, HERON.replace(",A,", ",9,")), South=cells(HEADER, TERN)
    )
    assert vessels(read(content)) == ["Heron"] and "“South”" in doubts(read(content))
    assert vessels(read(content, make_terminal())) == ["Tern"]
    assert vessels(read(content, sheet="south")) == ["Tern"] and not doubts(read(content, sheet="south"))
    with pytest.raises(InputError, match="The sheets are: Week, North, South"):
        read(content, sheet="West")


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp949", "euc-kr"]
)
@pytest.mark.parametrize("form", [as_csv, as_html])
def test_encodings(read, form, encoding):
    reading = read(form(with_cell(0, "한빛 호"), encoding=encoding))
    assert vessels(reading)[0] == "한빛 호" and not reading.needs_attention


def test_western_letters_are_not_taken_for_korean(read):
    reading = read(as_csv(with_cell(0, "MÆRSK Señora"), encoding="cp1252"))
    assert vessels(reading)[0] == "MÆRSK Señora" and "Western European" in doubts(reading)


def test_a_page_as_terminals_serve_it(read):
    page = f"""<script src="page.js">{"var row = '<table><tr><td>x</td></tr></table>';" * 500}</script>
        <style>.plain, .off td {{ color: red }} .gone{{text-decoration: line-through}}</style>
        <table><tr><td><a href="home">Home</a><td><img src="logo.png"></table>
        <table class=&quot;head&quot;><tr><th rowspan=&quot;2&quot;>선명<th rowspan=2>선석
        <th colspan=2>일정<th colspan=2>작업량
        <tr><th>접안<th>출항<th>양하<th>적하</table>
        <table><tr class=&quot;odd gone&quot;><td>{HERON.replace(",", "<td>")}
        <tr><td><a>Tern</a><td rowspan=2>B<td>2026-06-30<br>09:00
        <td>2026-07-01&nbsp;10:00<td><del>9</del> 30<td>40
        <tr><td>Gull<span style="display:none">7</span>
        <td>2026-07-02 09:00<td>2026-07-03 09:00<td>1<td>2</table>"""
    reading = read(page.encode("euc-kr"))
    assert [(call.vessel, call.berth, call.discharge) for call in reading.schedule.calls] == [
        ("Tern", "B", 30),
        ("Gull", "B", 1),
    ]
    assert list(causes(reading)) == [3]


def test_a_page_that_was_cut_short_is_doubted(read):
    assert "stops in the middle" in doubts(read(as_html(ROWS).partition(b"</tr></table>")[0]))


def test_nothing_that_a_file_refers_to_is_read(read, tmp_path):
    (tmp_path / "other.txt").write_text("Outside", encoding="utf-8")
    declaration = f'<!DOCTYPE x [<!ENTITY name SYSTEM "{(tmp_path / "other.txt").as_uri()}">]>'.encode()
    page = declaration + as_html(ROWS).replace(b"Heron", b"Heron&name;")
    sheet = (
        STYLED_FORMS[-1](ROWS)
        .replace(b"<Workbook", declaration + b"<Workbook")
        .replace(b"Heron", b"Heron&name;")
    )
    for content in (page, sheet):
        assert vessels(read(content)) == ["Heron&name;", "Tern"]


def test_pasted_rows_prefer_the_clipboards_table():
    text = as_csv(ROWS, "\t").decode()
    assert vessels(interpret(pasted_source(text, "<p>no table</p>"), Choices())) == ["Heron", "Tern"]
    page = as_html(with_cell(0, Struck("Heron"))).decode()
    assert vessels(interpret(pasted_source(text, page), Choices())) == ["Tern"]


REPEATED = (
    '<table:table-row table:number-rows-repeated="90000"><table:table-cell office:value-type="float" '
    'office:value="1" table:number-columns-repeated="1000"/></table:table-row>'
)
BAD_FILES = {
    "empty": (lambda: b"", "empty"),
    "only a mark": (lambda: b"\xef\xbb\xbf\r\n", "no rows"),
    "empty workbook": (lambda: as_xlsx([]), "no rows"),
    "header only": (lambda: HEADER.encode(), "no calls under the header"),
    "no usable row": (
        lambda: f"{HEADER}\n{HERON.replace('Heron', '')}".encode(),
        "No row can be used. Row 2",
    ),
    "another table": (lambda: b"fruit,price,stock\napple,3,12", "No ship schedule"),
    "prose": (lambda: b"Dear planner,\nthe schedule follows tomorrow.", "No ship schedule"),
    "picture": (lambda: b"\x89PNG\r\n\x1a\n" + bytes(range(256)) * 4, "not a spreadsheet"),
    "pdf": (lambda: b"%PDF-1.7\n1 0 obj", "not a spreadsheet"),
    "json": (lambda: b'{\n "format": 1}', "not a spreadsheet"),
    "word": (lambda: zipped({"word/document.xml": "<d/>"}), "not a spreadsheet"),
    "no table": (lambda: b"<html><body>Session expired</body></html>", "no table"),
    "cut xlsx": (lambda: as_xlsx(ROWS)[:2000], "damaged"),
    "cut xls": (lambda: as_xls(ROWS)[:1500], "damaged"),
    "cut sheet": (lambda: rewritten(as_xlsx(ROWS), SHEET, lambda xml: xml[:-200]), "damaged"),
    "password": (lambda: b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
    "too many rows": (lambda: b"a,b,c\n" * (size.MAX_ROWS + 1), "limit of 100,000 rows"),
    "too many columns": (lambda: b"a," * (size.MAX_COLUMNS + 1), "limit of 2,000 columns"),
    "too many cells": (
        lambda: b"a," * 1500 + (b"\n" + b"a," * 1500) * 2 + b"\na,b,c" * 4000,
        "5,000,000 cells",
    ),
    "repeated cells": (lambda: as_ods(ROWS, REPEATED), "limit of 5,000,000 cells"),
    "too large": (lambda: bytes(size.MAX_FILE_BYTES + 1), "limit of 30 MB"),
}


@pytest.mark.parametrize("name", BAD_FILES)
def test_a_bad_file_gets_one_message_that_names_it(file_of, name):
    make, said = BAD_FILES[name]
    path = file_of(make())
    with pytest.raises(InputError, match=said) as refusal:
        read_schedule(path)
    assert str(refusal.value).startswith(f"{path}: ") and "\n" not in str(refusal.value)


def test_a_missing_file(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_schedule(tmp_path / "gone.xlsx")


def test_a_workbook_that_unpacks_too_large_is_refused(read, monkeypatch):
    monkeypatch.setattr(zipped_format, "MAX_UNPACKED_BYTES", 2**20)
    with pytest.raises(InputError, match="Unpacked, the workbook is larger than the limit of 1 MB"):
        read(rewritten(as_xlsx(ROWS), SHEET, lambda xml: xml + " " * 2**20))


def test_a_locked_workbook_says_what_to_do(tmp_path, monkeypatch):
    def locked(*_arguments):
        raise PermissionError

    with monkeypatch.context() as patch, pytest.raises(InputError, match=r"open in Excel.*close it"):
        patch.setattr(type(tmp_path), "open", locked)
        open_source(tmp_path / "week.xlsx")
