"""The best plan by ship of a tiny case, by trying every count of cranes on every ship in every hour.

It is a third statement of the model, and shares no code with the solvers or the checker. Times must be whole
hours, hand-overs may take an hour at most, and the case is no re-plan. A solver may change a count at any
minute, so it can do better than this, but it should not do worse.
"""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import timedelta
from itertools import pairwise, permutations, product

import highspy
import numpy as np

from quayplan.core.model.spans import YARD_KINDS, Spans
from quayplan.core.model.terminal import Equipment, YardKind

HOUR = timedelta(hours=1)
SAME = 0.02  # containers
SLACK = 1e-6  # by which a later aim may worsen an earlier one


@dataclass(frozen=True)
class Best:
    unserved: float
    bent: float
    cost: float  # the shift cost, and what the changes of count are worth
    spans: Spans | None = None

    def ranks_before(self, other, share=1e-6):
        """Whether it is clearly better: on containers, or else by more than a share of the cost."""
        for own, others in ((self.unserved, other.unserved), (self.bent, other.bent)):
            if abs(own - others) > SAME:
                return own < others
        return self.cost * (1 + share) < other.cost


@dataclass(frozen=True)
class Way:
    """One way to work a ship."""

    cranes: dict[int, int]  # in each hour of its window
    finishes: bool
    least_left: float  # if vehicles and yard cranes keep up
    bent: float  # by waiting, standing and dipping
    changes: int


def brute_force(case, calm_hours=1.5):
    """The best plan, or None if the pins allow none. A change of count is worth `calm_hours` of a gang.

    Choices of cranes are passed over only if they could not win even at the least cost of serving them.
    """
    clock = Clock(case)
    serving = Serving(case, clock)
    at_best = serving.best(None)
    change_cost = calm_hours * case.terminal.equipment.quay_crane.cost_per_hour
    choices = []
    for ways in product(*(_ways(case, clock, call) for call in range(len(case.calls)))):
        if (pay := _gangs_pay(case, clock, ways)) is not None:
            left = max(at_best.unserved, sum(way.least_left for way in ways))
            cost = pay + change_cost * sum(way.changes for way in ways)
            choices.append((round(left, 3), sum(way.bent for way in ways), cost, ways))
    best = None
    for left, bent, cost, ways in sorted(choices, key=lambda choice: choice[:3]):
        is_as_at_best = best and not at_best.bent and best.unserved < at_best.unserved + 1e-4
        if best and not Best(left, bent, cost + (at_best.cost if is_as_at_best else 0)).ranks_before(best):
            continue
        if served := serving.best(ways):
            found = Best(served.unserved, bent + served.bent, cost + served.cost, served.spans)
            best = found if best is None or found.ranks_before(best) else best
    return best


class Clock:
    """The case's hours, counted from the start of its first period, and what each allows."""

    def __init__(self, case):
        self._case = case
        self._start = case.periods[0].start
        self.period = [t for t, period in enumerate(case.periods) for _hour in range(round(period.hours))]
        self.windows = [range(*map(self.hour, case.working_window(call))) for call in case.calls]
        self.berths = [case.terminal.berth_names.index(call.berth) for call in case.calls]
        self._known = {}

    def hour(self, time):
        return (time - self._start) // HOUR

    def crane_moves(self, call, hour):
        productivity = self._case.periods[self.period[hour]].shift.productivity
        return self._case.crane_rate(self._case.calls[call]) * productivity

    def pinned_crews(self, kind, t):
        start = self._case.periods[t].start
        pins = [
            pin.count for pin in self._case.crew_pins if (pin.equipment, pin.period_start) == (kind, start)
        ]
        return pins[-1] if pins else None

    def most_crews(self, kind, t):
        most = int(self._case.roster.available[t, list(Equipment).index(kind)])
        pinned = self.pinned_crews(kind, t)
        return most if pinned is None else min(most, pinned)

    def landside(self, yard, t):
        shift = self._case.periods[t].shift
        moves = yard.landside_moves_per_hour * shift.landside_factor
        return moves / self._case.rate(Equipment.YARD_CRANE) / shift.productivity

    def can_stand(self, t, berths):
        """Whether a crane of its own reaches each of these berths, which may come more than once."""
        key = t, tuple(sorted(berths))
        if key not in self._known:
            terminal = self._case.terminal
            period = self._case.periods[t]
            most = [berth.max_cranes for berth in terminal.berths]
            has_room = all(most[b] is None or count <= most[b] for b, count in Counter(berths).items())
            self._known[key] = has_room and any(
                all(b in reach for b, reach in zip(key[1], cranes, strict=True))
                for cranes in permutations(terminal.reaches_between(period.start, period.end), len(berths))
            )
        return self._known[key]

    def is_workable(self, call, hour):
        """The tiny cases always leave some yard crane free of landside work."""
        t = self.period[hour]
        return self.can_stand(t, [self.berths[call]]) and all(self.most_crews(kind, t) for kind in Equipment)


def _ways(case, clock, call):
    window = clock.windows[call]
    work = float(case.containers[call].sum())
    pinned = {
        hour: pin.cranes
        for pin in case.ship_pins
        if case.pinned_call(pin) == call
        for hour in range(clock.hour(pin.start), clock.hour(pin.end))
    }
    for counts in product(range(case.crane_limit(case.calls[call]) + 1), repeat=len(window)):
        cranes = dict(zip(window, counts, strict=True))
        worked = [hour for hour in window if cranes[hour]]
        left = max(0.0, work - sum(cranes[hour] * clock.crane_moves(call, hour) for hour in worked))
        changes = (
            sum(cranes[hour] != cranes[hour + 1] for hour in range(worked[0], worked[-1])) if worked else 0
        )
        for finishes in (True, False) if left < SLACK else (False,):
            hours = [h for h in window if clock.is_workable(call, h) and not (finishes and h > worked[-1])]
            if all(pinned.get(hour, cranes[hour]) == cranes[hour] for hour in hours):
                yield Way(cranes, finishes, left, _bent(case, clock, call, cranes, hours, pinned), changes)


def _bent(case, clock, call, cranes, hours, pinned):
    """Waits, stands and dips, over the `hours` in which the ship has work left and could be worked."""
    rules = case.terminal.rules
    if rules.most_rise is None:
        return 0.0
    total = 0.0
    for position, hour in enumerate(hours):
        if hour in pinned:
            continue
        so_far = hours[: position + 1]
        if not cranes[hour]:
            waited = sum(h not in pinned for h in so_far)
            may_wait = not any(cranes[h] for h in so_far) and waited * 60 <= rules.wait_minutes
            total += 0 if may_wait else clock.crane_moves(call, hour)
        counts = [cranes[h] for h in so_far if not any(later in pinned for later in so_far if later >= h)]
        falls = [k for k, (before, after) in enumerate(pairwise(counts), 1) if after < before]
        if falls:
            total += (cranes[hour] - min(counts[falls[0] :])) * clock.crane_moves(call, hour)
    return total


def _gangs_pay(case, clock, ways):
    """What the gangs cost that these ways need; None if they break a limit."""
    handover = case.terminal.handover_minutes
    total = 0.0
    for t in range(len(case.periods)):
        gangs = 0
        by_berth = Counter()
        for hour in (hour for hour, period in enumerate(clock.period) if period == t):
            at_work = Counter()
            joining = 0
            for berth, way in zip(clock.berths, ways, strict=True):
                at_work[berth] += way.cranes.get(hour, 0)
                joining += max(0, way.cranes.get(hour + 1, 0) - way.cranes.get(hour, 0))
            if not clock.can_stand(t, list(at_work.elements())):
                return None
            are_on_their_way = bool(handover) and clock.period[hour + 1 : hour + 2] == [t]
            gangs = max(gangs, at_work.total() + joining * are_on_their_way)
            by_berth |= at_work
        if handover is None:
            gangs = by_berth.total()
            if not clock.can_stand(t, list(by_berth.elements())):
                return None
        if gangs > clock.most_crews(Equipment.QUAY_CRANE, t):
            return None
        gangs = clock.pinned_crews(Equipment.QUAY_CRANE, t) or gangs
        rostered = case.roster.rostered[t, 0]
        total += case.roster.pay[t, 0] * rostered + case.roster.extra_pay[t, 0] * max(0, gangs - rostered)
    return float(total)


class Serving:
    """The moves, vehicles and yard cranes that go best with given quay cranes, as a small integer program."""

    def __init__(self, case, clock):
        self._case = case
        self._clock = clock
        self._model = model = highspy.Highs()
        model.silent()
        model.setOptionValue("threads", 1)  # HiGHS has one pool of threads, whose size must be the solvers'
        model.setOptionValue("mip_rel_gap", 0)
        self._moves = {}  # by call, hour and kind of yard
        self._pace_rows = {}
        self._work_rows = []
        for call, window in enumerate(clock.windows):
            for hour, kind in product(window, YARD_KINDS):
                self._moves[call, hour, kind] = model.addVariable()
            for hour in window:
                self._pace_rows[call, hour] = model.addConstr(self._moved([call], [hour], YARD_KINDS) >= 0)
            for kind in YARD_KINDS:
                model.addConstr(self._moved([call], window, [kind]) <= self._work(call, kind))
            self._work_rows.append(model.addConstr(self._moved([call], window, YARD_KINDS) >= 0))
        unserved = float(case.containers.sum()) - model.qsum(self._moves.values())
        aims = unserved, self._load_ahead(), self._pay()
        self._totals = [model.addVariable() for _aim in aims]
        for total, aim in zip(self._totals, aims, strict=True):
            model.addConstr(total - aim == 0)

    def _work(self, call, kind):
        containers = zip(self._case.terminal.yards, self._case.containers[call].tolist(), strict=True)
        return sum(count for yard, count in containers if yard.kind == kind)

    def _moved(self, calls, hours, kinds):
        return self._model.qsum(
            self._moves[key] for key in product(calls, hours, kinds) if key in self._moves
        )

    def _load_ahead(self):
        lead = self._case.terminal.rules.load_lead
        ahead = []
        for call, window in enumerate(self._clock.windows):
            discharge = self._work(call, YardKind.IN)
            load = self._work(call, YardKind.OUT)
            for t in {self._clock.period[hour] for hour in window if lead is not None and discharge and load}:
                so_far = [hour for hour in window if self._clock.period[hour] <= t]
                allowed = load * lead + self._moved([call], so_far, [YardKind.IN]) * (load / discharge)
                ahead.append(self._model.addVariable())
                self._model.addConstr(self._moved([call], so_far, [YardKind.OUT]) - allowed <= ahead[-1])
        return self._model.qsum(ahead)

    def _pay(self):
        case, model = self._case, self._model
        pay = []
        for t in range(len(case.periods)):
            for k, crews in ((1, self._vehicles(t)), (2, self._yard_cranes(t))):
                rostered = int(case.roster.rostered[t, k])
                extra = model.addVariable()
                model.addConstr(crews <= self._clock.most_crews(list(Equipment)[k], t))
                model.addConstr(crews - extra <= rostered)
                pay.append(
                    float(case.roster.extra_pay[t, k]) * extra + float(case.roster.pay[t, k]) * rostered
                )
        return model.qsum(pay)

    def _hours(self, t):
        return [hour for hour, period in enumerate(self._clock.period) if period == t]

    def _vehicles(self, t):
        crews = self._model.addIntegral()
        rate = self._case.rate(Equipment.AGV) * self._case.periods[t].shift.productivity
        for hour in self._hours(t):
            self._model.addConstr(
                rate * crews >= self._moved(range(len(self._case.calls)), [hour], YARD_KINDS)
            )
        return crews

    def _yard_cranes(self, t):
        terminal, model = self._case.terminal, self._model
        pools = defaultdict(list)
        for yard in terminal.yards:
            pools[
                frozenset(group for group in terminal.yard_crane_groups if yard.name in group.yards)
            ].append(yard)
        crews = {groups: model.addIntegral() for groups in pools}
        period = self._case.periods[t]
        for group in terminal.yard_crane_groups:
            in_group = model.qsum(count for groups, count in crews.items() if group in groups)
            model.addConstr(in_group <= terminal.available_in_group(group, period.start, period.end))
        for hour, (groups, yards) in product(self._hours(t), pools.items()):
            busy = {yard: model.addVariable(ub=yard.max_cranes or math.inf) for yard in yards}
            model.addConstr(model.qsum(busy.values()) <= crews[groups])
            for yard, cranes in busy.items():
                rate = self._case.rate(Equipment.YARD_CRANE) * period.shift.productivity
                model.addConstr(
                    rate * cranes - self._drawn(yard, hour) >= rate * self._clock.landside(yard, t)
                )
        return model.qsum(crews.values())

    def _drawn(self, yard, hour):
        """The moves that the ships make in a yard in one hour."""
        in_yard = self._case.containers[:, self._case.terminal.yards.index(yard)].tolist()
        return self._model.qsum(
            self._moves[call, hour, yard.kind] * (count / self._work(call, yard.kind))
            for call, count in enumerate(in_yard)
            if count and hour in self._clock.windows[call]
        )

    def best(self, ways):
        """None if a ship that should finish cannot. With no `ways`, each ship has its limit of cranes."""
        case, clock, model = self._case, self._clock, self._model
        for (call, hour), row in self._pace_rows.items():
            cranes = ways[call].cranes[hour] if ways else case.crane_limit(case.calls[call])
            model.changeRowBounds(row.index, 0, cranes * clock.crane_moves(call, hour))
        for call, row in enumerate(self._work_rows):
            least = case.containers[call].sum() if ways and ways[call].finishes else 0
            model.changeRowBounds(row.index, least, math.inf)
        for total in self._totals:
            model.changeColBounds(total.index, 0, math.inf)
        values = []
        for total in self._totals:
            model.minimize(1.0 * total)
            if model.getModelStatus() != highspy.HighsModelStatus.kOptimal:
                return None
            values.append(model.val(total))
            solution = {key: max(0.0, float(value)) for key, value in model.vals(self._moves).items()}
            model.changeColBounds(total.index, 0, values[-1] + 10 * SLACK)
        return Best(*values, _spans(ways, solution) if ways else None)


def _spans(ways, moves):
    worked = [(call, hour, n) for call, way in enumerate(ways) for hour, n in way.cranes.items() if n]
    calls, hours, cranes = np.array(worked, dtype=np.int64).reshape(-1, 3).T
    containers = np.array([[moves[call, hour, kind] for kind in YARD_KINDS] for call, hour, _n in worked])
    return Spans(calls, 60 * hours, 60 * hours + 60, cranes, containers)
