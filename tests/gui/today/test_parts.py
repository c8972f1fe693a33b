import pytest

from builders import at
from quayplan.core.errors import InputError
from quayplan.gui.today.parts import typed_time


@pytest.mark.parametrize(
    ("typed", "hour"),
    [
        ("+4", 26),
        ("+ 1.5 h", 23.5),
        ("+1:30", 23.5),
        ("－２시간", 20),
        ("23:30", 23.5),
        ("0200", 26),
        ("20:00", 20),
        ("2026-01-07 06:00", 54),
    ],
)
def test_a_time_is_typed_as_hours_later_or_by_the_clock(typed, hour):
    assert typed_time(typed, shown=at(22), earliest=at(16)) == at(hour)


@pytest.mark.parametrize("typed", ["", "4", "soon", "25:00", "+99999"])
def test_what_is_no_time_is_refused(typed):
    with pytest.raises(InputError, match="not a time"):
        typed_time(typed, shown=at(22), earliest=at(16))
