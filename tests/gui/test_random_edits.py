"""Random runs of every kind of edit, with both editors and the map looking on."""

import contextlib
import copy
import random
from dataclasses import replace
from datetime import date, time, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from builders import at
from editor_tools import six_yards
from gui_tools import show
from quayplan.core.errors import InputError
from quayplan.core.model.case import Replan, mismatches
from quayplan.core.model.terminal import Equipment, TimeModel, YardKind
from quayplan.core.project import group_edits, pins, place_edits, schedule_edits, split_edits, terminal_edits
from quayplan.core.project.project_file import load_project, save_project
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.gui.document import Document
from quayplan.gui.schedule.page import SchedulePage
from quayplan.gui.terminal.page import TerminalPage
from quayplan.gui.terminal.period_map import PeriodMap

NAMES = ["A", "B", "In1", "G1", "G2", "<b>북항</b>", "=1+1", "{number}", "berth", ""]


def starting_project():
    project = pins.pin(six_yards(assumed=True), {(0, 0): 2, (1, 4): 1})
    project = replace(project, replan=Replan(at(0), project.pins, at(36)))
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
    yield lambda: terminal_edits.use_even_shifts(p, 2 + n % 2)
    yield lambda: terminal_edits.add_shift(p)
    yield lambda: terminal_edits.change_shift(p, shift, start=time(3 * n % 24))
    yield lambda: terminal_edits.remove_shift(p, shift)
    yield lambda: terminal_edits.add_outage(p, date(2026, 1, 5))
    if t.yard_crane_groups:
        group = rng.randrange(len(t.yard_crane_groups))
        yield lambda: group_edits.join_group(p, yards, group, keep_others=n > 3)
        yield lambda: group_edits.change_group(p, group, name=name, cranes=n)
        yield lambda: group_edits.remove_group(p, group)
    if t.outages:
        yield lambda: terminal_edits.change_outage(p, 0, equipment=list(Equipment)[n % 3], units=n)
        yield lambda: terminal_edits.remove_outage(p, 0)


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


def edit_at_random(document, rng):
    project, of_terminal = document.project, rng.random() < 0.65
    edits = list((terminal_edits_for if of_terminal else schedule_edits_for)(project, rng))
    with contextlib.suppress(InputError):
        document.edit("Edit", rng.choice(edits)())
    after = document.project
    if of_terminal:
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
