from datetime import time

from builders import at, make_call, make_case, make_terminal
from quayplan.core.model.terminal import Equipment, Resource, Shift
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.studies import compare

DAY = make_case(make_call(0, 24, 120))
EARLY, LATE = (
    evaluate(DAY, rows) for rows in ([[1, 1, 2, 0, 1, 0], [0] * 6], [[0, 1, 2, 0, 0, 0], [1, 0, 1, 0, 1, 0]])
)


def test_peaks_night_work_and_changes():
    assert [compare.peak(EARLY, kind) for kind in Equipment] == [2, 2, 1]
    assert (compare.night_work(EARLY), compare.night_work(LATE)) == (5 * 6, 3 * 6 + 3 * 2)
    assert (compare.shift_changes(EARLY), compare.shift_changes(LATE)) == (5, 4)


def test_night_is_by_the_clock_whatever_the_shifts_are_called():
    for starts, hours in (((6, 14, 22), [0, 0, 8]), ((7, 19), [0, 8]), ((23,), [8, 8])):
        terminal = make_terminal(shifts=tuple(Shift(str(hour), time(hour)) for hour in starts))
        assert [
            compare.night_hours(p) for p in make_case(make_call(8, 30), terminal=terminal).periods
        ] == hours


def test_only_cells_that_differ_are_listed():
    cells = compare.differences([EARLY, LATE])
    assert [cell.counts for cell in cells] == [(1, 0), (1, 0), (0, 1), (0, 1), (0, 1)]
    assert (cells[0].period.start, cells[0].resource) == (at(0), Resource(Equipment.QUAY_CRANE, "A"))
    assert compare.differences([EARLY, EARLY]) == compare.differences([]) == []
    assert compare.share_different(EARLY, LATE) == 5 / 7


def test_plans_for_other_dates_are_matched_by_shift():
    later = evaluate(make_case(make_call(12, 36)), [[1, 0, 1, 0, 1, 0], [1, 0, 0, 0, 0, 0]])
    assert {cell.period.start for cell in compare.differences([LATE, later])} == {at(0), at(24)}


def test_peaks_are_lower_only_if_none_is_higher():
    assert compare.has_lower_peaks(evaluate(DAY, [[1, 0, 2, 0, 1, 0]] * 2), EARLY)
    assert not compare.has_lower_peaks(evaluate(DAY, [[1, 0, 3, 0, 1, 0]] * 2), EARLY)
    assert not compare.has_lower_peaks(EARLY, EARLY)
