from builders import make_call, make_case
from quayplan.core.model.layout import Layout
from quayplan.core.model.terminal import Equipment


def test_the_layout_is_the_order_of_the_terminals_resources():
    terminal = make_case(make_call()).terminal
    for number, kind in enumerate(Equipment):
        found = terminal.resources[terminal.layout.of(kind)]
        assert [(r.equipment, r.place) for r in found] == [(kind, place) for place in terminal.places(kind)]
        assert set(terminal.layout.kinds[terminal.layout.of(kind)]) == {number}


def test_resource_numbers():
    layout = Layout(berths=2, yards=3)
    assert (layout.width, layout.at_berth(1), layout.yard_crane(2)) == (7, [1, 3], 6)
    assert layout.row(vehicles=9, yard_cranes=[1, 2, 3]).tolist() == [0, 0, 9, 9, 1, 2, 3]
