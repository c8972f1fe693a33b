from datetime import datetime

import openpyxl
import pytest

from builders import make_terminal
from quayplan.core import i18n
from quayplan.core.export.template import write_template
from quayplan.core.model.schedule import Call
from quayplan.core.model.terminal import Berth
from quayplan.core.reading.read import read_schedule

BERTHS = ("01", "North, deep", "=T3")
STAY = (datetime(2026, 6, 29, 7, 30), datetime(2026, 6, 30, 14))


@pytest.mark.parametrize("language", i18n.LANGUAGES)
def test_the_template_offers_the_berths_and_imports_once_filled_in(tmp_path, language):
    i18n.set_language(language)
    terminal, path = make_terminal(berths=tuple(map(Berth, BERTHS))), tmp_path / "week.xlsx"
    write_template(terminal, path)
    book = openpyxl.load_workbook(path)
    calls, berths = book.worksheets
    (drop_down,) = (rule for rule in calls.data_validations.dataValidation if rule.type == "list")
    assert "C4" in drop_down.sqref
    assert (
        tuple(cell.value for (cell,) in berths[drop_down.formula1.partition("!")[2].replace("$", "")])
        == BERTHS
    )

    for row, values in (
        (4, ("Heron", None, "01", *STAY, 100, 200)),
        (5, ("Tern", "7", "01", *STAY, *[None] * 4, 5, 6)),
    ):
        for column, value in enumerate(values, 1):
            calls.cell(row, column, value)
    book.save(path)
    schedule = read_schedule(path, terminal=terminal)
    assert not schedule.left_out
    assert schedule.calls == (
        Call("Heron", "01", *STAY, 100, 200),
        Call("Tern", "01", *STAY, 5, 6, voyage="7", yards=(("In1", 5), ("Out1", 6))),
    )
