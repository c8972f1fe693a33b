"""The replay, on histories whose costs can be worked out on paper."""

from dataclasses import replace
from datetime import time

import pytest

from builders import at, make_call, make_terminal
from histories import GANG, TERMINAL, daily_downloads, daily_history, download
from quayplan.core.errors import InputError
from quayplan.core.files.records import decode, encode
from quayplan.core.history.history import History
from quayplan.core.model.crews import Crew, Crews
from quayplan.core.model.orders import Order, Ordering
from quayplan.core.model.periods import periods_between
from quayplan.core.project.replay_records import Replay, Way, WayResult, WorkedShift
from quayplan.core.replay import tables
from quayplan.core.replay.advice import advice_from
from quayplan.core.replay.judging import Judge
from quayplan.core.replay.replay import replay_history
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.core.studies.progress import Tracker

QUICK = SolveOptions(generations=0)
FORESEEING_NOTHING = [way for way in Way if way not in (Way.HINDSIGHT, Way.PLACED)]


def ordered(replay, way):
    return [(shift.start, shift.ordered) for shift in replay[way].shifts]


@pytest.fixture(scope="module")
def punctual():
    return replay_history(TERMINAL, daily_history(), QUICK, placed=[Order(at(36), 3, 3, 3, at(15))])


def test_seven_downloads_judge_the_shifts_from_the_first_order_to_the_last_download(punctual):
    assert punctual.starts == [at(hour) for hour in range(24, 144, 12)]


def test_where_ships_are_punctual_the_published_times_are_as_good_as_hindsight(punctual):
    for way in (Way.PUBLISHED, Way.HINDSIGHT):
        result = punctual[way]
        assert [shift.ordered for shift in result.shifts] == [(0, 0, 0), (2, 2, 2)] * 5
        assert (result.cost, result.idle, result.late, result.held) == (10 * GANG, [0] * 3, [0] * 3, 0)
    assert advice_from(punctual).way == Way.PUBLISHED


def test_a_gang_that_is_held_back_and_needed_is_called_at_the_late_pay(punctual):
    result = punctual[Way.PUBLISHED_LESS_ONE]
    assert [shift.ordered for shift in result.shifts] == [(0, 0, 0), (1, 1, 1)] * 5
    assert (result.cost, result.late, result.held) == (5 * GANG + 5 * 2 * GANG, [5, 5, 5], 0)


def test_the_users_own_orders_are_a_way_too(punctual):
    result = punctual[Way.PLACED]
    assert (result.cost, result.idle) == (11 * GANG, [1, 1, 1])
    assert "for 1 of the shifts" in str(punctual.notes[0])


def test_a_replay_is_saved_whole_and_shown(punctual):
    assert decode(Replay, encode(punctual)) == punctual
    table = tables.ways_table(punctual)
    assert table.spelt(table.rows[1])[:3] == ["Published times (advised)", "18,000", "0.0"]
    assert tables.running_cost_figure(punctual).series()[-1].ys[-1] == GANG
    assert len(tables.shifts_table(punctual).rows) == 70


def test_later_downloads_change_no_earlier_order():
    """Nor do they through the slip, which is learned by the last deadline and would differ with them."""
    downloads = daily_downloads(days=13, slip=0.5, ahead=6)
    other_future = [
        replace(each, calls=tuple(replace(call, discharge=100) for call in each.calls[::2]))
        for each in daily_downloads(days=13, slip=0.0, ahead=6)[11:]
    ]
    first_day = at(24 * 8).date()
    replays = [
        replay_history(TERMINAL, History.of(each), QUICK, first_day=first_day)
        for each in (downloads, [*downloads[:11], *other_future])
    ]
    assert len(replays[0].starts) == 8  # the last deadline is after download 10 and before download 11
    for way in FORESEEING_NOTHING:
        assert ordered(replays[0], way) == ordered(replays[1], way)
    assert ordered(replays[0], Way.HINDSIGHT) != ordered(replays[1], Way.HINDSIGHT)
    last_day = {way: ordered(replays[0], way)[-2:] for way in FORESEEING_NOTHING}
    assert last_day[Way.LIKELY] == ordered(replays[0], Way.HINDSIGHT)[-2:] != last_day[Way.PUBLISHED]


def test_the_same_seed_and_generations_give_the_same_replay():
    history = daily_history(days=5, slip=0.3)
    options = SolveOptions(generations=1, seed=4)
    assert replay_history(TERMINAL, history, options) == replay_history(TERMINAL, history, options)


def worked_with_no_order(*downloads):
    """The shifts from hour 24 to 72."""
    judge = Judge(TERMINAL, History.of(downloads), periods_between(TERMINAL.shifts, at(24), at(72)))
    shifts = judge.as_ordered(rule_of_thumb(judge.case), [*map(no_crews, (24, 36, 48, 60))], lambda _: True)
    return [shift.late[0] for shift in shifts], sum(shift.held for shift in shifts)


def no_crews(hour):
    return Order(at(hour), 0, 0, 0, at(0))


def test_late_crews_are_called_from_what_is_known_before_the_shift():
    real = make_call(38, 48, 100)
    other = make_call(0, 12, vessel="Ibis")
    assert worked_with_no_order(download(30, real), download(80, real)) == ([0, 1, 0, 0], 0)
    # Nobody had heard of it when its shift began, so it waits for the next.
    late, held = worked_with_no_order(download(30, other), download(37, real), download(80, real))
    assert (late[:2], held) == ([0, 0], 1)


def test_late_crews_are_also_called_for_a_ship_that_never_comes():
    real = make_call(62, 72, 100)
    ghost = make_call(38, 48, 100, vessel="Ibis")
    assert worked_with_no_order(download(35, ghost), download(59, real), download(80, real)) == (
        [0, 1, 0, 1],
        0,
    )


@pytest.mark.parametrize(("next_gangs", "is_called"), [(0, True), (2, False)])
def test_late_calls_reckon_with_the_ways_own_order_for_a_shift_that_is_not_judged(next_gangs, is_called):
    ship = make_call(24, 48, 200)
    history = History.of([download(6, ship), download(37, ship)])
    judge = Judge(TERMINAL, history, periods_between(TERMINAL.shifts, at(24), at(36)))
    orders = [no_crews(24), Order(at(36), next_gangs, next_gangs, next_gangs, at(0))]
    (shift,) = judge.as_ordered(rule_of_thumb(judge.case), orders, lambda _: True)
    assert any(shift.late) == is_called


def test_the_day_after_the_last_judged_shift_is_ordered_if_its_deadline_has_gone_by():
    terminal = replace(TERMINAL, ordering=Ordering(deadline=time(9)))
    said = []
    tracker = Tracker(lambda _fraction, text: said.append(text))
    replay = replay_history(terminal, daily_history(5), QUICK, tracker=tracker)
    assert replay.starts[-1] == at(3 * 24 + 12)
    assert any("Ordering for Fri 01-09" in text for text in said)


def test_missing_days_are_ordered_from_the_last_download_and_long_gaps_are_not_judged():
    downloads = daily_downloads(days=14)
    replay = replay_history(TERMINAL, History.of([*downloads[:2], *downloads[3:5], *downloads[11:]]), QUICK)
    days = sorted({start.day for start in replay.starts})
    assert days == [6, 7, 8, 17]
    assert replay[Way.PUBLISHED].cost == replay[Way.HINDSIGHT].cost


@pytest.mark.parametrize("days", [0, 1, 3])
def test_too_few_downloads_get_a_plain_message(days):
    with pytest.raises(InputError, match=f"too few downloads to replay: {days} with a time"):
        replay_history(TERMINAL, daily_history(days), QUICK)


def test_what_a_terminal_lacks_is_assumed_and_said():
    replay = replay_history(make_terminal(), daily_history(5), QUICK)
    assert ["15:00" in str(replay.notes[0]), "30 minutes" in str(replay.notes[1])] == [True, True]
    assert replay[Way.PUBLISHED].cost == 6 * GANG


def test_trucks_and_a_roster_are_paid_for_in_every_way():
    yards = (replace(TERMINAL.yards[0], landside_moves_per_hour=10), TERMINAL.yards[1])
    shifts = tuple(replace(shift, crews=Crews(quay_crane=Crew(2))) for shift in TERMINAL.shifts)
    replay = replay_history(replace(TERMINAL, yards=yards, shifts=shifts), daily_history(5), QUICK)
    for way in (Way.PUBLISHED, Way.PUBLISHED_LESS_ONE, Way.HINDSIGHT):
        assert [shift.ordered for shift in replay[way].shifts] == [(2, 0, 1), (2, 2, 3)] * 3
        assert (replay[way].idle, replay[way].late, replay[way].held) == ([6, 0, 0], [0, 0, 0], 0)


def test_a_solver_that_plans_by_berth_can_order_too():
    replay = replay_history(TERMINAL, daily_history(5), SolveOptions(solver="exact-basic", time_limit=20))
    assert replay[Way.PUBLISHED].cost == replay[Way.HINDSIGHT].cost == 6 * GANG


def test_days_with_no_ships_cost_nothing():
    ships = (make_call(0, 12), make_call(300, 312, vessel="Ibis"))
    replay = replay_history(TERMINAL, History.of(download(24 * day + 6, *ships) for day in range(5)), QUICK)
    assert {result.cost for result in replay.results} == {0}
    assert tables.ways_table(replay).rows[0].entries[2] is None


def test_stop_ends_it_with_no_result():
    fractions = []
    tracker = Tracker(lambda fraction, _text: fractions.append(fraction), lambda: len(fractions) > 3)
    assert replay_history(TERMINAL, daily_history(), QUICK, tracker=tracker) is None
    assert max(fractions) < 0.5


def replay_of(ordering=None, **figures):
    """For a way, its daily costs and the ships held of 100. Any other costs 100 a day and holds none."""
    results = []
    for way in Way:
        costs, held = figures.get(way.value, ([100] * 5, 0))
        shifts = tuple(
            WorkedShift(at(24 * day), (0, 0, 0), (0, 0, 0), (0, 0, 0), cost, 20, held * (day == 0))
            for day, cost in enumerate(costs)
        )
        results.append(WayResult(way, shifts))
    return Replay(tuple(results), 0.2, 50, replace(ordering or Ordering(), deadline=time(15)))


def test_the_advice_is_the_cheapest_way_that_holds_at_most_three_points_more():
    advice = advice_from(replay_of(likely=([90, 91, 89, 90, 90], 3), likely_less_one=([80] * 5, 4)))
    assert (advice.way, advice.slip_share, advice.hold_back, advice.as_good) == (Way.LIKELY, 0.2, 0, ())
    assert "10.0 % less than “Published times”, with 3 % of ships held against 0 %" in advice.sentence


def test_the_advice_says_when_the_history_is_too_short():
    advice = advice_from(replay_of(published_less_one=([60, 130, 100, 90, 100], 0)))
    assert (advice.slip_share, advice.hold_back) == (0, 1)
    assert "too short to tell" in advice.sentence


def test_likely_times_are_not_advised_where_no_slip_is_learned_in_the_end():
    replay = replace(replay_of(likely=([90] * 5, 0)), slip_share=0)
    assert advice_from(replay).way == Way.PUBLISHED


def test_a_present_way_that_holds_up_ships_is_advised_against():
    advice = advice_from(replay_of(Ordering(hold_back=1), published_less_one=([80] * 5, 9)))
    assert advice.way == Way.PUBLISHED
    assert "holds up 0 % of ships" in advice.sentence
