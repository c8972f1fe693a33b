from datetime import date

from quayplan.core.files.home import home
from quayplan.core.reading.common.choices import Choices, ColumnChoice, Match
from quayplan.core.reading.common.roles import Role
from quayplan.core.reading.formats.source import pasted_source
from quayplan.core.reading.memory import recall, remember
from quayplan.core.reading.reading import interpret
from schedule_forms import HEADER, HERON, TERN

COLUMNS = (ColumnChoice(4, Role.LOAD), ColumnChoice(5, None))


def source(*lines):
    return pasted_source("\n".join(lines))


def keep(choices, *lines):
    remember(interpret(source(*lines), choices), choices)


def test_choices_come_back_for_the_same_header_wherever_it_stands():
    assert recall(source(HEADER, HERON)) is None
    keep(Choices(header_row=1, columns=COLUMNS, berths=(Match("A", "B"),)), HEADER, HERON)
    recalled = recall(source("Next week", "", HEADER, TERN))
    assert recalled == Choices(header_row=3, columns=COLUMNS, berths=(Match("A", "B"),))
    assert recall(source(f"Agent,{HEADER}", f"x,{TERN}")) is None


def test_what_would_drop_next_weeks_calls_is_not_kept():
    keep(
        Choices(start=date(2026, 6, 1), end=date(2026, 7, 1), year=2026, berths=(Match("B", None),)),
        HEADER,
        HERON,
    )
    assert recall(source(HEADER, TERN)) == Choices()


def test_a_damaged_memory_is_started_again():
    home().mkdir()
    (home() / "imports.json").write_text("{", encoding="utf-8")
    assert recall(source(HEADER, HERON)) is None
    keep(Choices(columns=COLUMNS), HEADER, HERON)
    assert recall(source(HEADER, HERON)).columns == COLUMNS
