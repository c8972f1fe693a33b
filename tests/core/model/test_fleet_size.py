import pytest

from builders import at, make_terminal
from quayplan.core.errors import InputError
from quayplan.core.instance.fleet_size import next_crane_names, with_fleet_count
from quayplan.core.model.rail import QuayCrane
from quayplan.core.model.terminal import Berth, Equipment, Outage

QC = Equipment.QUAY_CRANE
RAIL = (
    QuayCrane("Q1", "A", "A"),
    QuayCrane("Q2", "A", "A"),
    QuayCrane("Q3", "A", "B"),
    QuayCrane("Q4", "B", "B"),
)


def out(crane, stuck_at=None):
    return Outage(QC, 1, at(0), at(8), crane=crane, stuck_at=stuck_at)


def test_other_fleets_change_only_their_count():
    terminal = with_fleet_count(make_terminal(quay_cranes=RAIL), Equipment.AGV, 3)
    assert (terminal.equipment.agv.count, terminal.quay_cranes) == (3, RAIL)
    with pytest.raises(InputError, match="count"):
        with_fleet_count(terminal, QC, -1)


def test_a_crane_is_added_where_they_are_scarcest_or_where_it_is_asked_for():
    terminal = make_terminal(quay_cranes=RAIL, berths=tuple(map(Berth, "ABC")))
    assert with_fleet_count(terminal, QC, 5).quay_cranes == (*RAIL, QuayCrane("Q5", "C", "C"))
    assert with_fleet_count(terminal, QC, 5, "A").quay_cranes == (
        *RAIL[:3],
        QuayCrane("Q5", "A", "B"),
        RAIL[3],
    )


def test_cranes_go_where_they_are_plentiful_and_those_with_an_outage_last():
    assert with_fleet_count(make_terminal(quay_cranes=RAIL), QC, 3).crane_names == ("Q1", "Q3", "Q4")
    terminal = with_fleet_count(make_terminal(quay_cranes=RAIL, outages=(out("Q2", "A"),)), QC, 3)
    assert (terminal.crane_names, terminal.outages) == (("Q2", "Q3", "Q4"), (out("Q2", "A"),))


def test_an_outage_whose_crane_is_gone_still_takes_one():
    terminal = with_fleet_count(make_terminal(outages=(out("4", "B"), out("1"))), QC, 3)
    assert terminal.outages == (out(None), out("1"))


def test_each_size_has_the_cranes_of_the_one_below_and_covers_the_quay_while_it_can():
    terminal = make_terminal(quay_cranes=RAIL, outages=(out("Q1"),))
    sizes = [with_fleet_count(terminal, QC, count) for count in range(12)]
    for count, larger in enumerate(sizes[1:]):
        assert set(sizes[count].quay_cranes) < set(larger.quay_cranes)
        assert len(larger.crane_names) == count + 1
    assert {b for reach in sizes[2].crane_reaches for b in reach} == {0, 1}


@pytest.mark.parametrize(
    ("taken", "name"), [((), "1"), (("QC08",), "QC09"), (("2호기", "1호기"), "3호기"), (("Goliath",), "2")]
)
def test_a_cranes_name_follows_the_last(taken, name):
    assert next(next_crane_names(taken)) == name
