"""Crossover between plans by ship: what it takes from the donor, and that the search makes use of it."""

import numpy as np

from builders import make_call
from quayplan.core.instance.ships import ship_instance_of
from quayplan.core.solvers.by_ship.ga import evolution
from quayplan.core.solvers.by_ship.ga.crossover import crossed
from quayplan.core.solvers.by_ship.individual import Individual
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.solve import solve
from ship_plans import planned_by_hand, quay_case

# Two ships, two days apart. One gang can finish each in its shift, and two are a waste.
CASE = quay_case(make_call(0, 12, 120), make_call(48, 60, 120, vessel="Tern"))


def individual(*profiles):
    return Individual.of(ship_instance_of(CASE), planned_by_hand(CASE, *profiles).spans)


def child_of(parent, donor, call):
    return crossed(ship_instance_of(CASE), parent, donor, call, np.random.default_rng(0), bool)


def test_a_child_takes_the_ship_that_the_donor_works_for_less_and_keeps_its_parents_other():
    parent = individual({0: 1, 12: 0}, {48: 2, 54: 0})
    donor = individual({0: 2, 6: 0}, {48: 1, 60: 0})
    calls, child = child_of(parent, donor, 1)
    assert (calls.tolist(), child.spans.cranes.tolist()) == ([1], [1, 1])
    assert child.shift_cost < min(parent.shift_cost, donor.shift_cost)


def test_a_donor_with_nothing_better_gives_no_child():
    lean = individual({0: 1, 12: 0}, {48: 1, 60: 0})
    assert child_of(lean, individual({0: 2, 6: 0}, {48: 2, 54: 0}), 1) is None


def test_a_search_with_the_usual_settings_crosses_two_of_its_members(monkeypatch):
    pairs = []

    def watched(instance, parent, donor, *more):
        pairs.append((parent, donor))
        return crossed(instance, parent, donor, *more)

    monkeypatch.setattr(evolution, "crossed", watched)
    # Three overlapping ships that want more cranes than there are, so that no plan is proven best at once.
    calls = [make_call(6 * n, 20 + 6 * n, 470, vessel=f"V{n}", berth="AB"[n % 2]) for n in range(3)]
    solve(quay_case(*calls), SolveOptions(generations=8))
    assert any(parent is not donor for parent, donor in pairs)
