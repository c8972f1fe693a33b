from dataclasses import replace
from datetime import timedelta
from itertools import pairwise

import numpy as np
import pytest

from builders import make_terminal
from quayplan.core.errors import InputError
from quayplan.core.model.terminal import Berth
from quayplan.core.studies.generator import DEFAULT_START, Traffic, generate_schedule

MINUTE = timedelta(minutes=1)
ROOMY = make_terminal(berths=tuple(Berth(str(n)) for n in range(40)))  # no ship ever waits


@pytest.fixture(scope="module")
def calls():
    return generate_schedule(ROOMY, 3000, seed=1).calls


def gaps(calls):
    return np.array([(b.arrival - a.arrival) / MINUTE for a, b in pairwise(calls)])


def test_gaps_are_five_minutes_plus_the_studys_gamma(calls):
    drawn = np.sort(gaps(calls))
    assert drawn.min() >= 5
    assert drawn.mean() == pytest.approx(5 + 663 * 0.751, rel=0.03)
    assert drawn.std() == pytest.approx(663 * 0.751**0.5, rel=0.05)
    # Kolmogorov-Smirnov at the 1 % level, against the density integrated here.
    grid = np.linspace(0, 20**0.751, 200_001) ** (1 / 0.751)  # in these steps the density has no pole
    cdf = np.cumsum(np.exp(-grid))
    minutes = np.arange(5, 4000)
    expected = np.interp((minutes + 0.5 - 5) / 663, grid, cdf / cdf[-1])
    found = np.searchsorted(drawn, minutes, side="right") / len(drawn)
    assert np.abs(found - expected).max() < 1.63 / len(drawn) ** 0.5


def test_stays_and_shares_are_the_studys(calls):
    stays = np.array([(call.departure - call.arrival) / MINUTE for call in calls])
    counts = np.array([(call.discharge, call.load, call.restow) for call in calls])
    assert stays.mean() == pytest.approx(1035, rel=0.015)
    assert counts.sum(axis=0) / counts.sum() == pytest.approx([0.47, 0.48, 0.05], abs=0.001)
    assert counts.sum(axis=1).mean() == pytest.approx(720, rel=0.015)
    assert np.corrcoef(stays, counts.sum(axis=1))[0, 1] > 0.9


def test_settings_move_the_means():
    traffic = Traffic(mean_gap_minutes=200, containers=2000, discharge_percent=70, load_percent=30)
    calls = generate_schedule(ROOMY, 500, 2, traffic).calls
    assert gaps(calls).mean() == pytest.approx(200, rel=0.05)
    assert np.mean([call.discharge for call in calls]) == pytest.approx(1400, rel=0.03)
    assert not any(call.restow for call in calls)


def test_ships_wait_for_a_free_berth_and_no_longer():
    calls = generate_schedule(make_terminal(), 60, 3).calls
    reaching = generate_schedule(ROOMY, 60, 3).calls
    for berth in "AB":
        assert all(a.departure <= b.arrival for a, b in pairwise(c for c in calls if c.berth == berth))
    waited = [
        (call, free) for call, free in zip(calls, reaching, strict=False) if call.arrival != free.arrival
    ]
    assert waited
    for call, free in waited:
        assert call.arrival > free.arrival
        assert sum(other.arrival <= call.arrival - MINUTE < other.departure for other in calls) == 2


def test_a_seed_gives_one_schedule_and_more_days_extend_it():
    week, fortnight = (generate_schedule(make_terminal(), days, 4).calls for days in (7, 14))
    assert fortnight[: len(week)] == week != generate_schedule(make_terminal(), 7, 5).calls
    assert week[-1].arrival < DEFAULT_START + timedelta(days=7) <= fortnight[len(week)].arrival
    assert len({call.voyage for call in fortnight}) == len(fortnight)


def test_a_berth_without_cranes_gets_no_ship():
    terminal = make_terminal(berths=(Berth("A", 0), Berth("B")))
    assert {call.berth for call in generate_schedule(terminal, 7, 0).calls} == {"B"}
    with pytest.raises(InputError, match="No berth"):
        generate_schedule(replace(terminal, berths=terminal.berths[:1]), 7, 0)


@pytest.mark.parametrize(
    "settings", [{"mean_gap_minutes": 0}, {"containers": float("nan")}, {"discharge_percent": 60}]
)
def test_bad_settings_are_refused(settings):
    with pytest.raises(InputError):
        Traffic(**settings)
