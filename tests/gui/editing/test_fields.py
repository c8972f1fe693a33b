from datetime import time

import pytest

from quayplan.core.errors import InputError
from quayplan.gui.editing.clipboard import block_text, read_block
from quayplan.gui.editing.fields import Choice, Clock, Number

COST = Number("cost", "Cost", most=1e12)
PERCENT = Number("factor", "Factor", most=200, percent=True)
LIMIT = Number("limit", "Limit", whole=True, blank="No limit")
KIND = Choice("kind", "Kind", options=lambda: [("in", "Import"), (None, "–")])


@pytest.mark.parametrize(
    ("field", "typed", "value"),
    [
        (COST, " 1,250.5 ", 1250.5),
        (COST, "１２", 12),
        (PERCENT, "115 %", 1.15),
        (PERCENT, "7", 0.07),
        (LIMIT, "", None),
        (LIMIT, "no limit", None),
        (LIMIT, "4.0", 4),
        (Clock("start", "Starts"), "630", time(6, 30)),
        (Clock("start", "Starts"), "24:00", time(0)),
        (KIND, "import", "in"),
        (KIND, "", None),
    ],
)
def test_typing_is_read_and_what_is_copied_reads_back(field, typed, value):
    assert field.parse(typed) == value
    assert field.parse(field.to_edit(value)) == value


@pytest.mark.parametrize(
    ("field", "typed", "words"),
    [
        (COST, "5,5", "not a number"),
        (COST, "nan", "not a number"),
        (COST, "", "A number is needed"),
        (COST, "9" * 400, "Cost must be from 0"),
        (PERCENT, "250", "Factor must be from 0 to 200, not 250"),
        (LIMIT, "2.5", "not a whole number"),
        (Clock("start", "Starts"), "24:30", "not a time of day"),
        (KIND, "export", "Choose one of: Import"),
    ],
)
def test_a_wrong_value_is_refused_in_the_planners_words(field, typed, words):
    with pytest.raises(InputError, match=words):
        field.parse(typed)


def test_blocks_survive_quotes_tabs_and_gaps():
    rows = [['MV "Heron"', "a\tb"], ["two\nlines", ""]]
    assert read_block(block_text(rows)) == rows
    assert read_block("1\r\n\r\n3\r\n") == [["1"], [""], ["3"]]
    assert read_block('"Heron\t5\r\n') == [['"Heron', "5"]]
