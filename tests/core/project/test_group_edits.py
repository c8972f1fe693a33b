from editor_tools import groups_of, six_yards
from quayplan.core.model.terminal import YardKind
from quayplan.core.project import group_edits as edits
from quayplan.core.project.place_edits import add_yard


def cranes(project):
    return [group.cranes for group in project.terminal.yard_crane_groups]


def test_rows_and_columns_are_the_studys_two_layouts():
    rows = edits.group_by_row(six_yards())
    assert list(groups_of(rows).values()) == [{"In1", "In2"}, {"Out1", "Out2"}, {"InOut1", "InOut2"}]
    assert cranes(rows) == [2, 2, 2]
    columns = edits.group_by_column(rows)
    assert columns.terminal.yard_crane_groups == six_yards().terminal.yard_crane_groups


def test_uneven_columns_share_the_whole_fleet_and_keep_the_groups_that_stay():
    project = edits.group_by_column(add_yard(six_yards(), YardKind.OUT))
    assert groups_of(project)["G3"] == {"Out3"}
    assert sum(cranes(project)) == 6
    assert project.terminal.outages[0].group == "G2"


def test_the_same_layout_again_keeps_the_users_crane_counts():
    project = edits.change_group(six_yards(), 0, cranes=5, name="West")
    assert edits.group_by_column(project) == project


def test_an_outage_never_passes_to_a_new_group_of_the_same_name():
    (outage,) = edits.group_by_row(six_yards()).terminal.outages
    assert (outage.group, outage.units) == (None, 1)


def test_outages_follow_a_renamed_or_removed_group():
    assert edits.change_group(six_yards(), 1, name="East").terminal.outages[0].group == "East"
    assert edits.remove_group(six_yards(), 1, "G1").terminal.outages[0].group == "G1"
    assert edits.remove_group(six_yards(), 1).terminal.outages[0].group is None


def test_a_yard_can_move_between_groups_or_be_in_both():
    assert "In1" not in groups_of(edits.join_group(six_yards(), ["In1"], 1))["G1"]
    both = edits.join_group(six_yards(), ["In1"], 1, keep_others=True)
    assert all("In1" in yards for yards in groups_of(both).values())
    assert edits.leave_group(both, ["In1"], 1) == six_yards()
    assert edits.join_group(six_yards(), ["In1"], 0) == six_yards()
