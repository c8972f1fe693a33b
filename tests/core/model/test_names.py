import pytest

from quayplan.core import i18n
from quayplan.core.assumptions.starter import starter_terminal
from quayplan.core.model.names import numbered_yard, usual_spelling, yard_kind
from quayplan.core.model.schedule import Schedule
from quayplan.core.reading.read import read_schedule


def test_default_yards_are_korean_in_korean_and_known_in_any_language():
    i18n.set_language("ko")
    yards = starter_terminal(Schedule()).yards
    assert [yard.name for yard in yards[::4]] == ["수입1", "수출1", "겸용1"]
    i18n.set_language("en")
    assert all(yard_kind(yard.name) == yard.kind for yard in yards)
    assert numbered_yard("수출 야드 02") == numbered_yard("out_yard2")


@pytest.mark.parametrize("language", i18n.LANGUAGES)
def test_a_header_keeps_its_own_language_and_finds_the_yard_in_the_other(language, tmp_path):
    path = tmp_path / "week.csv"
    path.write_text(
        "Vessel,Berth,Arrival,Departure,수입1,out_yard2\nA,1,2026-01-05 06:00,2026-01-05 18:00,7,9\n",
        encoding="utf-8",
    )
    i18n.set_language(language)
    assert read_schedule(path).calls[0].yards == (("수입1", 7), ("Out2", 9))
    terminal = starter_terminal(Schedule())
    counts = dict(read_schedule(path, terminal=terminal).calls[0].yards)
    assert counts == {terminal.yard_names[0]: 7, terminal.yard_names[5]: 9}
    assert usual_spelling("수입") is None
