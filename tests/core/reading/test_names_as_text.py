"""Names stay the same plain text through export and import."""

from datetime import datetime

from quayplan.core.export.schedule_file import write_schedule
from quayplan.core.model.schedule import Call, Schedule
from quayplan.core.reading.common.choices import Choices
from quayplan.core.reading.formats.source import open_source
from quayplan.core.reading.reading import interpret
from schedule_forms import (
    HEADER,
    HERON,
    TERN,
    read_lines,
    vessels,
)

PLAIN = read_lines(HEADER, HERON, TERN)


def test_control_characters_leave_a_name():
    assert vessels(read_lines(HEADER, HERON.replace("Heron", "He\x1b\x9br\x07on"))) == ["Heron"]


def test_a_leading_apostrophe_survives_export_and_import(tmp_path):
    schedule = read_lines(HEADER, HERON.replace("Heron", "'t Hoen")).schedule
    write_schedule(schedule, PLAIN.terminal, tmp_path / "out.csv")
    assert vessels(interpret(open_source(tmp_path / "out.csv"), Choices())) == ["'t Hoen"]


def test_a_formula_behind_a_tab_is_guarded_in_a_csv(tmp_path):
    call = Call("\t=1+1", "A", datetime(2026, 6, 29), datetime(2026, 6, 30))
    write_schedule(Schedule((call,)), PLAIN.terminal, tmp_path / "out.csv")
    assert "\n'\t=1+1," in (tmp_path / "out.csv").read_text("utf-8")
    assert vessels(interpret(open_source(tmp_path / "out.csv"), Choices())) == ["=1+1"]
