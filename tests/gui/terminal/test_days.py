import pytest

from quayplan.core import i18n
from quayplan.core.errors import InputError
from quayplan.gui.terminal.days import Days

DAYS = Days("days", "Days")


@pytest.mark.parametrize(
    ("typed", "days"),
    [
        ("Sun, sat", "sat sun"),
        ("토 일", "sat sun"),
        ("주말", "sat sun"),
        ("Saturday/Sunday", "sat sun"),
        ("Fri-Mon", "mon fri sat sun"),
        ("월~수", "mon tue wed"),
        ("2026.10.3; 일요일", "sun 2026-10-03"),
        ("2026-12-31 ~ 2027-01-02", "2026-12-31 2027-01-01 2027-01-02"),
    ],
)
def test_days_are_read_as_people_write_them_and_read_back_as_shown(typed, days):
    assert DAYS.parse(typed) == tuple(days.split())
    for language in i18n.LANGUAGES:
        i18n.set_language(language)
        assert DAYS.parse(DAYS.show(days.split())) == tuple(days.split())


@pytest.mark.parametrize(
    "typed", ["", " , ", "someday", "3/4/2026", "2026-10-05~2026-10-03", "2026-01-01~2036-01-01"]
)
def test_what_is_no_day_is_refused(typed):
    with pytest.raises(InputError):
        DAYS.parse(typed)
