import numpy as np
import pytest

from quayplan.core.model.rounding import round_moves


def test_thirds_add_up():
    assert round_moves(np.full((3, 1), 10 / 3), np.array([10]), complete=True).ravel().tolist() == [3, 3, 4]


def test_noise_neither_adds_nor_loses_a_container():
    moves = np.array([[4 - 1e-9, 1e-9], [6 + 1e-9, 5 - 0.005]])
    assert round_moves(moves, np.array([10, 5]), complete=True).tolist() == [[4, 0], [6, 5]]


def test_a_short_call_never_rounds_up_to_finished():
    assert round_moves(np.array([[9.9, 4.9]]), np.array([10, 5]), complete=False).sum() == 14


def test_a_half_rounded_up_early_does_not_hide_a_shortfall():
    whole = round_moves(np.array([[0.5, 0.5], [0, 0.5]]), np.array([1, 1]), complete=False)
    assert whole.sum(axis=0).tolist() == [0, 1]


def test_many_small_parts_are_not_all_put_off():
    assert round_moves(np.full((2, 12), 0.5), np.ones(12, dtype=np.int64), complete=True).sum(
        axis=1
    ).tolist() == [6, 6]


def test_a_call_that_is_never_worked():
    assert round_moves(np.zeros((0, 2)), np.array([3, 0]), complete=False).shape == (0, 2)


@pytest.mark.parametrize("served", [1, 0.7])
def test_running_totals_stay_within_one_container(served):
    rng = np.random.default_rng(0)
    for _ in range(200):
        demand = rng.integers(0, 30, rng.integers(1, 13))
        demand[0] += 1  # a call with no containers cannot be short
        moves = rng.dirichlet(np.full(rng.integers(1, 8), 0.3), len(demand)).T * demand * served
        whole = round_moves(moves, demand, complete=served == 1)
        assert whole.min() >= 0
        assert np.abs(np.cumsum(whole - moves, axis=0)).max() < 1
        assert (whole.sum(axis=0) == demand).all() if served == 1 else (whole.sum(axis=0) <= demand).all()
