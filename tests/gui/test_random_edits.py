"""Random runs of every kind of edit, with both editors and the map looking on."""

import copy
import random
import re
from dataclasses import replace
from datetime import date, time, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from editor_tools import on_a_rail, six_yards
from gui_tools import show
from quayplan.core.errors import InputError
from quayplan.core.model.case import mismatches
from quayplan.core.model.crews import CalendarEntry
from quayplan.core.model.terminal import Equipment, TimeModel, YardKind
from quayplan.core.project import (
    crane_edits,
    crew_edits,
    group_edits,
    pins,
    place_edits,
    rule_edits,
    schedule_edits,
    shift_edits,
    split_edits,
    terminal_edits,
)
from quayplan.core.project.project_file import load_project, save_project
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.gui.document import Document
from quayplan.gui.schedule.page import SchedulePage
from quayplan.gui.terminal.page import TerminalPage
from quayplan.gui.terminal.period_map import PeriodMap

NAMES = ["A", "B", "In1", "G1", "G2", "<b>북항</b>", "=1+1", "{number}", "berth", ""]


def starting_project():
    calendar = (CalendarEntry(("tue",), ("Second",), 1.5),)
    outages = (*six_yards().terminal.outages, *on_a_rail().terminal.outages)
    project = pins.pin(on_a_rail(assumed=True, calendar=calendar, outages=outages), {(0, 0): 2, (1, 6): 1})
    project = replace(
        project, replan=replace(project.replan, old_counts=project.replan.old_counts + project.pins)
    )
    return replace(project, plan=rule_of_thumb(project.case))


def terminal_edits_for(p, rng):
    t, name, n = p.terminal, rng.choice(NAMES), rng.randrange(9)
    berth, yard, shift = (rng.randrange(len(items)) for items in (t.berths, t.yards, t.shifts))
    yards, kind = rng.sample(t.yard_names, rng.randint(0, len(t.yards))), rng.choice(list(YardKind))
    yield lambda: place_edits.add_berth(p)
    yield lambda: place_edits.add_yard(p, kind)
    yield lambda: place_edits.change_berth(p, berth, name=name, max_cranes=n or None)
    yield lambda: place_edits.change_yard(p, yard, name=name)
    yield lambda: place_edits.change_yard(p, yard, kind=kind, share=n / 3, landside_moves_per_hour=n)
    yield lambda: place_edits.move_berth(p, berth, rng.randrange(len(t.berths)))
    yield lambda: place_edits.move_yard(p, yard, rng.randrange(len(t.yards)))
    yield lambda: place_edits.remove_berth(p, berth, rng.choice(t.berth_names))
    yield lambda: place_edits.remove_yard(p, yard, rng.choice([None, *t.yard_names]))
    yield lambda: group_edits.group_by_row(p)
    yield lambda: group_edits.group_by_column(p)
    yield lambda: group_edits.add_group(p, yards, keep_others=n > 3)
    yield lambda: group_edits.leave_group(p, yards)
    yield lambda: terminal_edits.change_fleet(p, n % 3, count=rng.randrange(30))
    yield lambda: terminal_edits.change_terminal(p, name=name)
    yield lambda: terminal_edits.change_terminal(
        p, transshipment_share=n / 8, time_model=list(TimeModel)[n % 2]
    )
    yield lambda: terminal_edits.confirm_terminal(p)
    yield lambda: shift_edits.use_even_shifts(p, 2 + n % 2)
    yield lambda: shift_edits.add_shift(p)
    yield lambda: shift_edits.change_shift(p, shift, start=time(3 * n % 24))
    yield lambda: shift_edits.remove_shift(p, shift)
    yield lambda: terminal_edits.add_outage(p, date(2026, 1, 5))
    if t.yard_crane_groups:
        group = rng.randrange(len(t.yard_crane_groups))
        yield lambda: group_edits.join_group(p, yards, group, keep_others=n > 3)
        yield lambda: group_edits.change_group(p, group, name=name, cranes=n)
        yield lambda: group_edits.remove_group(p, group)
    if t.outages:
        yield lambda: terminal_edits.change_outage(p, 0, equipment=list(Equipment)[n % 3], units=n)
        yield lambda: terminal_edits.remove_outage(p, 0)


def rail_edits_for(p, rng):
    t, name, n = p.terminal, rng.choice(NAMES), rng.randrange(9)
    yield lambda: crane_edits.add_crane(p)
    yield lambda: crane_edits.name_cranes(p, name)
    yield lambda: terminal_edits.change_fleet(p, 0, count=n)
    yield lambda: terminal_edits.change_terminal(p, handover_minutes=n * 10 or None)
    if t.crane_names:
        crane, berth = rng.randrange(len(t.crane_names)), rng.choice(t.berth_names)
        yield lambda: crane_edits.remove_crane(p, crane)
        yield lambda: crane_edits.change_cranes(p, {crane: {"name": name}})
        yield lambda: crane_edits.change_cranes(p, {crane: {"first_berth": berth}})
        yield lambda: crane_edits.change_cranes(p, {crane: {"last_berth": berth}})
        if t.outages:
            yield lambda: terminal_edits.change_outage(p, 0, crane=t.crane_names[crane], stuck_at=berth)


def crew_edits_for(p, rng):
    t, name, n = p.terminal, rng.choice(NAMES), rng.randrange(9)
    shift, kind = rng.randrange(len(t.shifts)), rng.choice(list(Equipment))
    figures = {rng.choice(("rostered", "most")): n or None}
    yield lambda: shift_edits.change_shift(p, shift, name=name)
    yield lambda: terminal_edits.change_fleet(p, n % 3, name=name, extra_cost_factor=1 + n / 4)
    yield lambda: rule_edits.with_usual_rules(p)
    yield lambda: rule_edits.change_rules(p, most_rise=n or None)
    yield lambda: crew_edits.change_crews(p, shift, kind, figures)
    yield lambda: crew_edits.add_calendar_entry(p, [rng.choice(("mon", "2026-01-06"))])
    if t.calendar:
        entry = rng.randrange(len(t.calendar))
        yield lambda: crew_edits.change_calendar_entry(
            p, entry, shifts=(t.shifts[shift].name,), cost_factor=n
        )
        yield lambda: crew_edits.change_calendar_crews(p, entry, kind, figures)
        yield lambda: crew_edits.move_calendar_entry(p, entry, 0)
        yield lambda: crew_edits.remove_calendar_entry(p, entry)


def schedule_edits_for(p, rng):
    yield lambda: schedule_edits.add_calls(p, [schedule_edits.new_call(p, date(2026, 1, 5))])
    yield lambda: schedule_edits.add_pasted(p, replace(p.schedule, calls=p.schedule.calls[:2]), p.terminal)
    if not p.schedule.calls:
        return
    index, count = rng.randrange(len(p.schedule.calls)), rng.randrange(200)
    call, typed = p.schedule.calls[index], {rng.choice(p.terminal.yard_names): count}

    def change(fields):
        return schedule_edits.change_call(p, index, **fields)

    yield lambda: change({rng.choice(split_edits.TOTALS): count})
    yield lambda: change({"arrival": call.arrival + timedelta(hours=rng.randint(-20, 20))})
    yield lambda: change({"berth": rng.choice(p.terminal.berth_names)})
    yield lambda: change(split_edits.within_totals(call, p.terminal, typed))
    yield lambda: change(split_edits.following_yards(call, p.terminal, typed))
    yield lambda: change(split_edits.automatic_split(call, p.terminal))
    yield lambda: schedule_edits.delete_calls(p, [index])
    yield lambda: schedule_edits.keep_dates(p, call.arrival.date(), call.departure.date())
    yield lambda: pins.pin(p, {(0, rng.randrange(len(p.terminal.resources))): count % 3})


def assert_the_rail_is_whole(project):
    berths, replan = project.terminal.berth_names, project.replan
    for handover in replan.old_handovers:  # by ship, a crane may pass an empty berth
        assert {handover.from_berth, handover.to_berth} <= set(berths)
    for handover in project.handover_pins:
        assert abs(berths.index(handover.from_berth) - berths.index(handover.to_berth)) == 1
    for lineup in replan.old_lineups:
        assert len(lineup.berths) == len(berths)
        assert {name for at_berth in lineup.berths for name in at_berth} <= set(project.terminal.crane_names)


def edit_at_random(document, rng):
    project = document.project
    edits_for = rng.choice(
        [terminal_edits_for] * 3 + [schedule_edits_for] * 2 + [rail_edits_for, crew_edits_for]
    )
    try:
        document.edit("Edit", rng.choice(list(edits_for(project, rng)))())
    except InputError as error:
        # The model's own refusal of a broken reference would mean that the edit had left one behind.
        assert not re.match(r"quay_cranes|calendar\[|outages\[", str(error))
    after = document.project
    assert_the_rail_is_whole(after)
    if edits_for is not schedule_edits_for:
        assert after.case.containers.sum(axis=1).tolist() == project.case.containers.sum(axis=1).tolist()
    for call in after.schedule.calls:
        assert not mismatches(call, after.terminal)
        assert split_edits.stated_total(call) in (0, call.containers)
    assert all(pin.place in after.terminal.places(pin.equipment) for pin in after.pins)


@given(seed=st.integers(0, 2**32))
def test_a_random_run_of_edits_all_undone_gives_back_the_starting_project(qapp, seed):
    start = starting_project()
    untouched, document, rng = copy.deepcopy(start), Document(start), random.Random(seed)
    for _step in range(60):
        edit_at_random(document, rng)
    end, stack = copy.deepcopy(document.project), document.undo_stack
    assert stack.count() > 10
    while stack.canUndo():
        stack.undo()
    assert document.project == untouched
    assert stack.isClean()
    stack.setIndex(stack.count())
    assert document.project == end


@pytest.mark.parametrize("seed", range(2))
def test_the_views_follow_any_run_and_its_result_can_be_saved(qtbot, tmp_path, seed):
    document, rng = Document(starting_project()), random.Random(seed)
    views = [show(qtbot, view(document)) for view in (TerminalPage, SchedulePage, PeriodMap)]
    for _step in range(20):
        edit_at_random(document, rng)
        if calls := document.project.schedule.calls:
            document.select_call(rng.randrange(len(calls)))
        if rng.random() < 0.25:
            document.undo_stack.undo()
        qtbot.wait(1)
        assert views[0].map.labels.terminal == document.project.terminal
        assert views[1].table.model().rowCount() == len(document.project.schedule.calls)
    save_project(document.project, tmp_path / "edited.quayplan")
    assert load_project(tmp_path / "edited.quayplan") == document.project
