"""A random schedule, written in a random form, reads back as it was."""

from dataclasses import replace
from datetime import datetime, timedelta
from functools import partial

from hypothesis import given, settings
from hypothesis import strategies as st

from quayplan.core.errors import InputError
from quayplan.core.model.schedule import Call
from quayplan.core.reading.cells.moments import DateOrder
from quayplan.core.reading.common.choices import Choices
from quayplan.core.reading.common.notes import Topic
from quayplan.core.reading.formats.source import open_source
from quayplan.core.reading.reading import interpret
from schedule_forms import HEADER, HERON, STYLED_FORMS, TERN, as_csv, cells

TEXT_FORMS = [
    partial(as_csv, delimiter=delimiter, encoding=encoding)
    for delimiter, encoding in ((",", "utf-8-sig"), (";", "cp949"), ("\t", "utf-16"), ("|", "utf-8"))
]
TIMES = {  # with the order that a user would name, if asked
    "native": None,
    "%Y-%m-%d %H:%M": None,
    "(%Y/%m/%d %H:%M:%S)": None,
    "%Y%m%d%H%M": None,
    "%d-%b-%Y %I:%M %p": None,
    "%y/%m/%d %H:%M": DateOrder.YMD,
    "%d.%m.%Y %H:%M": DateOrder.DMY,
    "%d/%m/%y %H:%M": DateOrder.DMY,
    "%m/%d/%Y %I:%M %p": DateOrder.MDY,
}


@st.composite
def schedules(draw):
    start = draw(st.datetimes(datetime(2020, 1, 1), datetime(2035, 1, 1))).replace(
        second=0, microsecond=0, fold=0
    )
    count = st.integers(0, 5000)
    calls = []
    for number in range(draw(st.integers(1, 8))):
        arrival = start + timedelta(minutes=draw(st.integers(0, 20_000)))
        calls.append(
            Call(
                draw(
                    st.sampled_from(["GREY HERON", "한빛 호", 'A & B "II", LTD', "<b>Tern</b>", "7", "Total"])
                ),
                draw(st.sampled_from(["1", "T3", "4B", "2 A", "1-2"])),
                arrival,
                arrival + timedelta(minutes=draw(st.integers(60, 4000))),
                *(draw(count) for _kind in range(3)),
                voyage=f"VY{number:03}",
            )
        )
    return calls


@st.composite
def tables(draw, calls):
    def pick(*options):
        return draw(st.sampled_from(options))

    spelling, number, side = (
        pick(*TIMES),
        pick(int, str, "{:,}".format, "{:04}".format),
        pick("", "(P)", " (S)"),
    )

    def moment(value):
        return value if spelling == "native" else value.strftime(spelling)

    columns = [
        (pick("선명", "모선명", "Vessel Name", "Ship"), lambda call: call.vessel),
        (pick("모선항차", "항차", "Voyage"), lambda call: call.voyage),
        (pick("선석", "Berth"), lambda call: call.berth + side),
        (pick("접안(예정)일시", "입항일시", "ETB/ATB", "Arrival Time"), lambda call: moment(call.arrival)),
        (pick("출항예정일시", "이안일시", "ETD", "Departure"), lambda call: moment(call.departure)),
    ]
    if pick(True, False):
        columns.append(
            (
                "작업량\n양하 / 적하 / Shift",
                lambda c: f"{number(c.discharge)} / {number(c.load)} / {c.restow}",
            )
        )
    else:
        columns.append((pick("양하수량(VAN)", "Import", "Discharge"), lambda call: number(call.discharge)))
        columns.append((pick("선적", "적하수량", "Export"), lambda call: number(call.load)))
        columns.append((pick("S/H", "Shift", "이적"), lambda call: number(call.restow)))
    decoys = [
        ("접안", lambda call: "S"),
        ("선사", lambda call: "ABC"),
        ("입항", lambda call: 2605),
        ("반입마감시한", lambda call: moment(call.arrival - timedelta(hours=10))),
        ("업데이트일시", lambda call: moment(call.arrival + timedelta(hours=1))),
        ("상태", lambda call: "PLANNED"),
    ]
    columns = draw(st.permutations(columns + [decoy for decoy in decoys if pick(True, False)]))
    case = pick(str, str.upper, str.lower)
    rows = [
        [case(name) for name, _value in columns],
        *([value(call) for _name, value in columns] for call in calls),
    ]
    if pick(True, False):
        rows.insert(draw(st.integers(1, len(rows))), [""] * len(columns))
    above = pick([], [["Berth schedule"]], [["선석 배정 현황", "", "Vessel list"], []])
    return above + rows + pick([], [["Source: the terminal"]]), TIMES[spelling]


@settings(max_examples=80)
@given(st.data(), schedules(), st.sampled_from([*STYLED_FORMS, *TEXT_FORMS]))
def test_a_schedule_reads_back_or_its_date_order_is_asked(tmp_path, data, calls, form):
    rows, order = data.draw(tables(calls))
    path = tmp_path / "week.xls"
    path.write_bytes(form(rows))
    source = open_source(path)
    reading = interpret(source, Choices())
    if order and reading.obstacle and reading.obstacle.topic is Topic.DATE_ORDER:
        reading = interpret(source, replace(Choices(), date_order=order))
    assert list(reading.schedule.calls) == calls
    assert not reading.questions and not reading.schedule.left_out


@settings(max_examples=150)
@given(st.data(), st.sampled_from([*STYLED_FORMS, *TEXT_FORMS]))
def test_a_spoilt_file_never_crashes_the_reader(tmp_path, data, form):
    content = bytearray(form(cells(HEADER, HERON, TERN)))
    for _change in range(data.draw(st.integers(1, 4))):
        start = data.draw(st.integers(0, 1000)) * len(content) // 1000
        content[start : start + data.draw(st.integers(0, 8))] = data.draw(st.binary(max_size=8))
    path = tmp_path / "week.xls"
    path.write_bytes(content)
    try:
        reading = interpret(open_source(path), Choices())
    except InputError as error:
        assert str(path) in str(error)
    else:
        assert reading.schedule.calls or reading.questions
