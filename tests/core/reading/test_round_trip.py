"""What Quayplan writes, it reads again unchanged."""

from dataclasses import replace
from datetime import datetime

import pytest

from builders import make_call, make_case, make_terminal
from quayplan.core import i18n
from quayplan.core.export.schedule_file import write_schedule
from quayplan.core.export.workbook import write_workbook
from quayplan.core.i18n import Message
from quayplan.core.model.schedule import LeftOutRow, Schedule
from quayplan.core.model.terminal import Berth, Yard, YardKind
from quayplan.core.reading.common.choices import Choices
from quayplan.core.reading.formats.source import open_source
from quayplan.core.reading.reading import interpret
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb

BERTHS = ("01", "1", "T3(P)", "T3", "1-2", "TBA", "=A1", "2026-01-05")
YARDS = ("In1", "Load", "북측 A", "in_yard1")
NAMES = (
    "=1+1",
    "'=quoted",
    "007",
    'A "B", C; D',
    "<b>&amp;",
    "한빛  호",
    "Total",
    "-",
    "@x",
    "A_x0041_",
    "'t Hoen",
    "Tern (II)",
)
TERMINAL = make_terminal(
    berths=tuple(map(Berth, BERTHS)), yards=tuple(Yard(name, YardKind.INOUT) for name in YARDS)
)
CALLS = (
    *(
        make_call(3 * n, 3 * n + 12, 10 * n, n, vessel=name, berth=BERTHS[n % len(BERTHS)], voyage=f"0{n}")
        for n, name in enumerate(NAMES)
    ),
    make_call(0.505, 24, 5000, restow=3, vessel="Short", berth="1", max_cranes=1),
    make_call(1, 9, 4, 6, vessel="Split", berth="01", yards=tuple(zip(YARDS, (1, 0, 2, 7), strict=True))),
    replace(
        make_call(2, 9, 5, vessel="Guess", berth="1"),
        stay_estimated=True,
        work_start=datetime(2026, 1, 5, 3),
        work_end=datetime(2026, 1, 5, 8),
    ),
    make_call(2, 9, 0, vessel="", voyage="A/1 (x)", berth="T3"),
)


def write_plan(schedule, terminal, path):
    left_out = (LeftOutRow(9, Message("There is no berth."), (("vessel", "Gull"),)),)
    case = replace(make_case(terminal=terminal), schedule=replace(schedule, left_out=left_out))
    write_workbook(rule_of_thumb(case), path)


@pytest.mark.parametrize("language", i18n.LANGUAGES)
@pytest.mark.parametrize(
    ("write", "name"), [(write_schedule, "a.csv"), (write_schedule, "a.xlsx"), (write_plan, "a.xlsx")]
)
def test_round_trip(tmp_path, language, write, name):
    i18n.set_language(language)
    write(Schedule(CALLS), TERMINAL, tmp_path / name)
    i18n.set_language("en")
    source = open_source(tmp_path / name)
    reading = interpret(source, Choices(), TERMINAL)
    assert reading.schedule == Schedule(CALLS, name)
    assert reading.terminal == TERMINAL and not reading.needs_attention
    assert interpret(source, Choices()).terminal.yard_names == YARDS
