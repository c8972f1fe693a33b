import errno
import os
import tempfile
from datetime import datetime

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from quayplan.core.errors import WriteError
from quayplan.core.export import style
from quayplan.core.export.book import Book
from quayplan.core.export.sheet import Field, Sheet
from quayplan.core.export.style import Cell


def saved(path, rows, fields=("Name",), title="Table", **book):
    book = Book(**book)
    with Sheet(book, title) as sheet:
        sheet.table(fields, rows, main=True)
    book.save(path)
    return openpyxl.load_workbook(path).worksheets[0]


@pytest.mark.parametrize(
    "name",
    [
        "=1+1",
        "+1",
        "-1",
        "@SUM(A1)",
        "#N/A",
        "007",
        "TRUE",
        "<b>&amp;",
        "부산 🚢",
        "<r>x</r>",
        "{=1}",
        "http://a.b",
    ],
)
def test_text_stays_text(tmp_path, name):
    cell = saved(tmp_path / "a.xlsx", [[name]])["A2"]
    assert (cell.value, cell.data_type) == (name, "s")


@pytest.mark.parametrize("name", ["bell\x07", "a\x1fb", "_x0041_", "two\nlines", "a\rb"])
def test_odd_characters_read_back(tmp_path, name):
    saved(tmp_path / "a.xlsx", [[name]])
    with CalamineWorkbook.from_path(tmp_path / "a.xlsx") as book:
        assert book.get_sheet_by_index(0, load_merged_cells=False).to_python()[1] == [name]


@given(st.text(st.characters(), max_size=60))
def test_any_text_gives_a_file_that_opens(tmp_path, name):
    sheet = saved(tmp_path / "a.xlsx", [[name], ["last"]], [name], title=name, footer=name)
    assert sheet["A3"].value == "last"
    assert 0 < len(sheet.title.encode("utf-16-le")) <= 62


def test_titles_are_made_legal_and_distinct():
    book = Book()
    wanted = ["A/B: [1]?", "day", "DAY", "History", "'x'", "", "n" * 40, "n" * 41]
    assert [book.add_worksheet(title).name for title in wanted] == [
        "A B 1",
        "day",
        "DAY (2)",
        "History (2)",
        "x",
        "_",
        "n" * 31,
        "n" * 27 + " (2)",
    ]


def test_a_table_has_real_values_a_frozen_header_and_print_set_up(tmp_path):
    row = [datetime(2026, 1, 5, 6), np.int64(1200), 0.25]
    sheet = saved(tmp_path / "a.xlsx", [row], ["Start", "Moves", Field("Share", style.PERCENT)])
    assert [cell.value for cell in sheet[2]] == row
    assert [cell.number_format for cell in sheet[2]] == ["yyyy-mm-dd hh:mm", "#,##0", "0.0%"]
    assert (sheet.freeze_panes, sheet.auto_filter.ref, sheet.print_title_rows) == ("A2", "A1:C2", "$1:$1")
    assert sheet.page_setup.paperSize == 9
    assert sheet.sheet_properties.pageSetUpPr.fitToPage


def test_columns_fit_their_text_and_long_text_wraps(tmp_path):
    sheet = saved(tmp_path / "a.xlsx", [["a" * 10, "가" * 10, "b"], ["", "", "word " * 40]], ["A", "B", "C"])
    latin, korean, long = (sheet.column_dimensions[column].width for column in "ABC")
    assert 10 < latin < 20 < korean < long <= 48
    assert sheet.row_dimensions[3].height > 3 * sheet.row_dimensions[2].height


@pytest.mark.parametrize(
    ("cell", "shown"),
    [
        (Cell(1234), "1,234"),
        (Cell(2, style.Style(format=style.SIGNED)), "+2"),
        (Cell(datetime(2026, 1, 5, 6), style.Style(format=style.DAY_TIME)), "01-05 06:00"),
        (Cell(datetime(2026, 1, 5).date()), "2026-01-05"),
        (Cell(None), ""),
    ],
)
def test_paper_spells_values_as_excel_does(cell, shown):
    assert cell.shown == shown


@pytest.mark.parametrize(
    ("step", "code", "advice"), [("fsync", errno.ENOSPC, "disk is full"), ("replace", errno.EACCES, "Excel")]
)
def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch, step, code, advice):
    def fail(*_arguments):
        raise OSError(code, os.strerror(code))

    path = tmp_path / "a.xlsx"
    path.write_bytes(b"old")
    monkeypatch.setattr(os, step, fail)
    with pytest.raises(WriteError, match=advice):
        saved(path, [["new"]])
    assert path.read_bytes() == b"old"
    assert list(tmp_path.iterdir()) == [path]


def test_saving_needs_no_temporary_folder(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    assert saved(tmp_path / "a.xlsx", [["new"]])["A2"].value == "new"
