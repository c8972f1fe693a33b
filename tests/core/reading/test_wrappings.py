"""Encodings, archives, protection, and what lies around a table."""

import io
import random
import re
import zipfile
from datetime import datetime
from email.message import EmailMessage

import pytest
from msoffcrypto.format.ooxml import OOXMLFile
from openpyxl.styles import Font
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from quayplan.core.errors import InputError
from quayplan.core.reading.common.choices import Choices
from quayplan.core.reading.formats.source import open_source
from quayplan.core.reading.memory import recall, remember
from quayplan.core.reading.reading import interpret
from schedule_forms import (
    HEADER,
    HERON,
    TERN,
    as_csv,
    as_html,
    as_ods,
    as_workbook,
    as_xls,
    as_xlsx,
    as_xml_sheet,
    cells,
    doubts,
    read_lines,
    rewritten,
    saved,
    vessels,
    zipped,
)

ROWS = cells(HEADER, HERON, TERN)
SHEET = "xl/worksheets/sheet1.xml"


@pytest.fixture
def read(tmp_path):
    def read_content(content, name="week.xls", **choices):
        (tmp_path / name).write_bytes(content)
        return interpret(open_source(tmp_path / name), Choices(**choices))

    return read_content


def is_whole(reading):
    return reading.schedule.calls == read_lines(HEADER, HERON, TERN).schedule.calls


def named(names, header=HEADER):
    return cells(header, *(HERON.replace("Heron", name) for name in names.split("|")))


@pytest.mark.parametrize("form", [as_csv, as_html])
@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("gbk", "中远海运白羊座|新上海|海丰广东"),
        ("gbk", "长江之星"),
        ("big5", "長榮之星|陽明基隆|萬海高雄"),
        ("shift_jis", "さくら丸|第八日の出丸"),
        ("shift_jis", "神戸丸|横浜丸"),
        ("shift_jis", "オーシャン ブルー"),
        ("euc_jp", "さくら丸|オーシャン"),
        ("cp1251", "Капитан Афанасьев|Нева"),
        ("koi8-r", "Капитан Афанасьев|Нева"),
        ("cp866", "Капитан Афанасьев|Нева"),
        ("cp1252", "São João|Île de Ré|MÜNCHEN"),
    ],
)
def test_names_in_other_scripts_come_out_right_and_are_doubted(read, form, encoding, names):
    reading = read(form(named(names), encoding=encoding))
    assert vessels(reading) == names.split("|") and "check the names" in doubts(reading)


@pytest.mark.parametrize(
    "names", ["부산", "현대 브레이브|고려 인천", "똠방각하 1호|새바다|한진 부산", "韓進 부산호|장금 상하이"]
)
def test_korean_names_need_no_note(read, names):
    reading = read(as_csv(named(names), encoding="cp949"))
    assert vessels(reading) == names.split("|") and not doubts(reading)


@pytest.mark.parametrize(
    ("encoding", "header"),
    [
        ("gbk", "船名,泊位,靠泊时间,离泊时间,卸箱,装箱"),
        ("big5", "船名,船席,靠泊時間,離泊時間,卸櫃,裝櫃"),
        ("shift_jis", "船名,バース,着岸,離岸,揚げ,積み"),
        ("euc_jp", "船名,岸壁,入港,出港,輸入,輸出"),
        ("cp1252", "Navio,Berço,Atracação,Saída,Descarga,Embarque"),
    ],
)
def test_a_header_alone_shows_the_encoding(read, encoding, header):
    reading = read(as_csv(cells(header, HERON, TERN), encoding=encoding))
    assert is_whole(reading)


@pytest.mark.parametrize(
    ("declared", "encoding", "name"), [("gb2312", "gbk", "長江"), ("windows-1253", "cp1253", "Αθηνά")]
)
def test_a_page_is_believed(read, declared, encoding, name):
    reading = read(f'<meta charset="{declared}">'.encode() + as_html(named(name), encoding=encoding))
    assert vessels(reading) == [name] and not doubts(reading)


def test_a_chosen_encoding_is_used_and_remembered(read):
    content, choices = (
        as_csv(named("Αθηνά", f"{HEADER},Σημαία"), encoding="cp1253"),
        Choices(encoding="cp1253"),
    )
    assert doubts(read(content))
    reading = read(content, encoding="cp1253")
    assert vessels(reading) == ["Αθηνά"] and not doubts(reading)
    remember(reading, choices)
    assert recall(read(content).source).encoding == "cp1253"
    assert recall(read(content.decode("cp1253").encode()).source).encoding is None


@pytest.mark.parametrize(
    ("charset", "transfer"), [("utf-8", "quoted-printable"), ("euc-kr", "base64"), ("gbk", "8bit")]
)
def test_a_web_archive(read, charset, transfer):
    message = EmailMessage()
    message["X-Document-Type"] = "Workbook"
    tabs = '<html><x:Name>Week</x:Name><x:WorksheetSource HRef="files/sheet001.htm"/><frameset/></html>'
    message.set_content(tabs, subtype="html")
    page = as_html(named("釜山1上海|Tern")).decode().replace("<tr><td>\n  Tern", '<tr class="gone"><td>Tern')
    where = ["Content-Location: file:///C:/files/sheet001.htm"]
    message.add_related(page, subtype="html", charset=charset, cte=transfer, headers=where)
    message.add_related(".gone {text-decoration: line-through}", subtype="css")
    reading = read(message.as_bytes())
    assert vessels(reading) == ["釜山1上海"] and reading.table.grid.name == "Week"


@pytest.mark.parametrize(
    ("folder", "book"), [("workbook/", "workbook"), ("", "book"), ("xl/", "workbook2"), ("A/b/", "Main")]
)
def test_the_workbook_part_may_lie_anywhere(read, folder, book):
    def moved(text):
        return text.replace("xl/", folder).replace("workbook.xml", f"{book}.xml")

    with zipfile.ZipFile(io.BytesIO(as_xlsx(ROWS))) as archive:
        parts = {moved(name): moved(archive.read(name).decode()) for name in archive.namelist()}
    assert is_whole(read(zipped(parts)))


def encrypted(password):
    content = io.BytesIO()
    OOXMLFile(io.BytesIO(as_xlsx(ROWS))).encrypt(password, content)
    return content.getvalue()


def test_only_excels_own_password_opens_by_itself(read):
    assert is_whole(read(encrypted("VelvetSweatshop")))
    with pytest.raises(InputError, match="locked with a password"):
        read(encrypted("our own"))


NOISE = random.Random(1).randbytes(6000)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("week.xlsx", NOISE),
        ("week.csv", b"\x9b DRMONE  This Document is encrypted" + NOISE),
        ("week", b"SCDSA002" + bytes(500) + NOISE),
        ("week.xls", b"<## NASCA DRM FILE - VER1.00 ##>" + b" " * 5000 + NOISE),
        ("week.xlsx", b"\xd0\xcf\x11\xe0" + "DRMEncryptedTransform EncryptedPackage".encode("utf-16-le")),
    ],
    ids=range(5),
)
def test_drm_is_named_as_the_likely_cause(read, name, content):
    with pytest.raises(InputError, match="most likely by DRM"):
        read(content, name)


def test_day_numbers_count_from_1904_where_the_workbook_says_so(read):
    def days(text):
        return (datetime.fromisoformat(text) - datetime(1904, 1, 1)).total_seconds() / 86_400

    rows = [ROWS[0], *([*row[:2], days(row[2]), days(row[3]), *row[4:]] for row in ROWS[1:])]
    book = as_workbook(rows)
    book.epoch = CALENDAR_MAC_1904
    book["Week"]["C2"].number_format = "yyyy-mm-dd hh:mm"
    xls = as_xls(rows).replace(
        b"\x22\x00\x02\x00\x00\x00", b"\x22\x00\x02\x00\x01\x00"
    )  # its DATEMODE record
    xml = as_xml_sheet(rows).replace(b"<Styles>", b"<ExcelWorkbook><Date1904/></ExcelWorkbook><Styles>")
    assert all(is_whole(read(content)) for content in (saved(book), xls, xml))


def with_cells(values, sheet="Week"):
    book = as_workbook(ROWS, Notes=[])
    book["Notes"].sheet_state = "hidden"
    for reference, value in values.items():
        book[sheet][reference] = value
        book[sheet][reference].font = Font(bold=True)
    return saved(book)


FAR_IN_ODS = (
    '<table:table-row table:number-rows-repeated="900000"><table:table-cell/></table:table-row>'
    "<table:table-row>"
    '<table:table-cell table:number-columns-repeated="5000"/><table:table-cell office:value-type="float" '
    'office:value="1"/></table:table-row>'
)
TEXT = as_csv(ROWS)
STRAYS = {
    "format": lambda: with_cells({"XFD1048576": None}),
    "space": lambda: with_cells({"XFD2": " ", "B900000": " "}),
    "values": lambda: with_cells({"XFD1048576": "x", "ZZ90000": 1, "A500000": "=1+1", "WWW1": "x"}),
    "a row of them": lambda: with_cells({f"{letter}1048576": "x" for letter in "ABCD"}),
    "a column of them": lambda: with_cells({f"XFD{row}": row for row in range(1, 200)}),
    "hidden sheet": lambda: with_cells({"A1": "x", "XFD1048576": "x"}, "Notes"),
    "xls": lambda: as_xls([*ROWS, *[[]] * 65_000, [""] * 255 + ["x"]]),
    "ods": lambda: as_ods(ROWS, FAR_IN_ODS),
    "xml": lambda: as_xml_sheet(ROWS).replace(
        b"</Table>", b'<Row ss:Index="999999"><Cell ss:Index="9999"><Data>x</Data></Cell></Row></Table>'
    ),
    "empty lines": lambda: TEXT + b"\r\n" * 1_100_000,
    "empty rows": lambda: TEXT + b",,,,,\r\n" * 1_100_000,
    "empty rows between": lambda: TEXT.replace(b"\n", b"\n" + b",,,,,\n" * 60_000) + b"x",
    "empty rows above": lambda: b"\n" * 110_000 + TEXT,
    "empty columns": lambda: TEXT.replace(b"\r", b"," * 16_000 + b"\r"),
    "far in a text": lambda: TEXT.replace(b"\r", b"," * 16_000 + b"\r").replace(b",\r", b",x\r", 1),
}


@pytest.mark.parametrize("name", STRAYS)
def test_what_lies_far_from_the_table_counts_against_no_limit(read, name):
    reading = read(STRAYS[name]())
    assert is_whole(reading) and not reading.schedule.left_out


def test_a_stray_value_is_named(read):
    assert "such as ZZ90000" in str(read(with_cells({"ZZ90000": "x"})).notes[0])


def test_a_limit_that_is_really_passed_names_the_sheet_and_the_cell(read):
    table = {f"{letter}{row}": 1 for letter in "ABC" for row in range(100_001, 100_021)}
    with pytest.raises(InputError, match=r"100,000 rows\. See cell C100020 of sheet “Notes”"):
        read(with_cells(table, "Notes"))
    with pytest.raises(InputError, match=r"2,000 columns. See cell BXY1\."):
        read((b"a," * 2000 + b"a\n") * 3)


def test_one_long_text_in_many_cells_is_refused_before_it_is_copied(read):
    long = "x" * 32_000
    rows = "".join(f'<row r="{row}"><c r="A{row}" t="s"><v>0</v></c></row>' for row in range(1, 9000))
    with zipfile.ZipFile(io.BytesIO(as_xlsx(ROWS))) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    xlsx = zipped(parts | {"xl/sharedStrings.xml": f"<sst><si><t>{long}</t></si></sst>"})
    xlsx = rewritten(xlsx, SHEET, lambda xml: re.sub("<row.*</row>", rows, xml))
    ods = as_ods(
        ROWS,
        '<table:table-row table:number-rows-repeated="9000"><table:table-cell office:value-type="string">'
        f"<text:p>{long}</text:p></table:table-cell></table:table-row>",
    )
    page = f'<table><tr><td rowspan="9000">{long}{"<tr><td>1" * 9000}</table>'.encode()
    for content in (xlsx, ods, page, as_xls([[long]] * 3200)):
        with pytest.raises(InputError, match=r"100,000,000 characters. See cell A\d+ of sheet"):
            read(content)
