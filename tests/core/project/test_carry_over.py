from dataclasses import replace

from builders import at, make_terminal
from quayplan.core.instance.fleet_size import with_fleet_count
from quayplan.core.model.rail import QuayCrane
from quayplan.core.model.terminal import Berth, Equipment, Outage
from quayplan.core.project.carry_over import carry_over

BASE = make_terminal(quay_cranes=tuple(QuayCrane(f"QC{n}") for n in range(1, 5)))


def outage(hour):
    return Outage(Equipment.AGV, 1, at(hour), at(hour + 1))


def test_only_what_was_edited_is_carried():
    after = replace(BASE, berths=(Berth("A", 2), Berth("AB"), Berth("B")), outages=(outage(1),))
    onto = replace(BASE, berths=(Berth("A"), Berth("B", 3), Berth("C")), outages=(outage(5),), currency="KRW")
    merged = carry_over(BASE, after, onto)
    assert [berth.name for berth in merged.berths] == ["A", "AB", "B", "C"]
    assert [berth.max_cranes for berth in merged.berths] == [2, None, 3, None]
    assert set(merged.outages) == {outage(1), outage(5)} and merged.currency == "KRW"


def test_an_added_crane_can_be_taken_out_from_under_later_edits():
    def edited(terminal):
        fleets = replace(
            terminal.equipment, quay_crane=replace(terminal.equipment.quay_crane, cost_per_hour=7)
        )
        cranes = tuple(replace(c, name="Big") if c.name == "QC2" else c for c in terminal.quay_cranes)
        return replace(terminal, equipment=fleets, quay_cranes=cranes)

    remedied = with_fleet_count(BASE, Equipment.QUAY_CRANE, 5)
    assert carry_over(remedied, BASE, edited(remedied), overrule=False) == edited(BASE)


def test_a_clash_goes_to_the_edit_only_if_it_overrules():
    after, onto = (with_fleet_count(BASE, Equipment.QUAY_CRANE, count) for count in (5, 2))
    assert carry_over(BASE, after, onto) == after
    assert carry_over(BASE, after, onto, overrule=False) == onto
