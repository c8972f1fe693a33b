"""Calls that cannot fit their own stay, even with the terminal to themselves. Arithmetic only: no solver."""

from dataclasses import replace
from datetime import timedelta

import numpy as np

from quayplan.core import text
from quayplan.core.diagnosis.limit_table import LimitTable
from quayplan.core.diagnosis.limits import BindingLimit, vessel_limit
from quayplan.core.i18n import _
from quayplan.core.limits import MAX_PERIODS
from quayplan.core.model.arrays import Bools, Floats
from quayplan.core.model.case import Case, mismatches
from quayplan.core.model.plan import NEGLIGIBLE
from quayplan.core.solvers.by_berth.problem.build import build_problem


def calls_that_cannot_fit(case: Case) -> dict[int, str]:
    """Why, by the index of each call that no plan can finish.

    Calls at a berth or yard that the terminal lacks are passed over, as is a schedule too long for one plan.
    """
    known = [p for p, call in enumerate(case.calls) if not mismatches(call, case.terminal)]
    if len(known) < len(case.calls):
        case = replace(case, schedule=replace(case.schedule, calls=tuple(case.calls[p] for p in known)))
    if not known or len(case.periods) > MAX_PERIODS:
        return {}
    alone = _Alone(case)
    return {index: reason for p, index in enumerate(known) if (reason := alone.reason(p))}


def no_time(case: Case, index: int) -> tuple[BindingLimit, str]:
    """Why a call has no working time at all."""
    if case.replan and case.working_window(case.calls[index])[0] == case.replan.start:
        message = _("Its working time is over by {time}, where the re-plan starts.")
        return BindingLimit.TIME, message.format(time=text.day_and_time(case.replan.start))
    return BindingLimit.MARGIN, _("Mooring and lashing margins take up its whole stay.")


class _Alone:
    """The most that each berth and each set of yards can move when a single call gets every unit."""

    def __init__(self, case: Case) -> None:
        self.case, self.problem, self.table = case, build_problem(case, ()), LimitTable.of(case)
        problem, yards = self.problem, self.problem.layout.yard_cranes
        room = problem.available - problem.lower @ problem.members.T
        shared = np.where(problem.members, room[:, :, None], np.inf).min(axis=1) + problem.lower
        units = np.maximum(np.minimum(problem.upper, shared) - problem.landside, 0)
        if case.terminal.handover_time is not None:  # the cranes of any berth may come, whatever is pinned
            quay = problem.layout.quay_cranes
            most = np.where(problem.members, problem.available[:, :, None], np.inf).min(axis=1)
            units[:, quay] = np.minimum(most[:, quay], problem.upper[:, quay].sum(axis=1, keepdims=True))
        self.pace = units * problem.rate  # (periods, resources) moves per productive hour

        # The sets: each yard alone, then the yard crane fleet, then each group.
        in_yards = problem.members[:, yards].any(axis=1)
        pools, single = problem.members[in_yards], np.eye(len(problem.rate), dtype=np.bool_)[yards]
        pool_pace = (
            np.maximum(problem.available[:, in_yards] - problem.landside @ pools.T, 0) * problem.rate[-1]
        )
        self.sets = np.vstack([single, pools])  # (sets, resources)
        self.set_pace = self.pace @ self.sets.T  # (periods, sets)
        self.set_pace[:, len(single) :] = np.minimum(self.set_pace[:, len(single) :], pool_pace)
        self.set_demand = problem.demand @ self.sets[:, yards].T  # (calls, sets)

    def reason(self, p: int) -> str:
        problem, stay = self.problem, slice(self.problem.call_first[p], self.problem.call_end[p])
        total = round(problem.demand[p].sum())
        if stay.start == stay.stop:
            return no_time(self.case, p)[1] if total else ""
        periods, hours = problem.slot_period[stay], problem.slot_hours[stay]
        berth = problem.layout.at_berth(int(problem.call_berth[p]))
        quay = np.minimum(self.pace[periods][:, berth].min(axis=1), problem.call_rate[p])
        left = self.set_demand[p] - hours @ np.minimum(self.set_pace[periods], quay[:, None])
        worst = int(left.argmax())
        if left[worst] < NEGLIGIBLE:
            return ""
        names: list[str] = []
        for t, pace in zip(periods, np.minimum(quay, self.set_pace[periods, worst]), strict=True):
            if problem.call_rate[p] <= pace and (limit := vessel_limit(self.case, p)):
                names.append(f"{limit.label} ({limit.size})")
            names += self._tightest(t, self._resources_at(t, pace, berth, worst))
        worked = sum((slot.end - slot.start for slot in problem.slots[stay]), timedelta())
        return _(
            "At most {most:,} of its {total:,} containers can be moved in {hours:g} working hours, "
            "even with the terminal to itself. Limited by: {limits}."
        ).format(
            most=int(total - left[worst] + 1e-6),
            total=total,
            hours=round(worked / timedelta(hours=1), 1),
            limits=", ".join(dict.fromkeys(names)),
        )

    def _resources_at(self, t: int, pace: Floats, berth: list[int], yard_set: int) -> list[Bools]:
        """The sets of resources that allow no more than `pace`."""
        own = np.eye(self.pace.shape[1], dtype=np.bool_)
        found = [own[c] for c in berth if self.pace[t, c] <= pace]
        if self.set_pace[t, yard_set] <= pace:
            members = self.sets[yard_set]
            pooled = self.set_pace[t, yard_set] < self.pace[t, members].sum() - 1e-9
            found += [members] if pooled else list(own[members])
        return found

    def _tightest(self, t: int, resource_sets: list[Bools]) -> list[str]:
        table, names = self.table, []
        for resources in resource_sets:
            if table.past[t]:
                names.append(_("the crews of the shift under way"))
            elif table.pinned[t, resources].all():
                names.append(_("pinned counts"))
            else:
                taken = np.where(resources, 0, self.problem.lower[t])
                holds = table.members[:, resources].all(axis=1)
                k = int(np.where(holds, table.available[t] - table.members @ taken, np.inf).argmin())
                size = f"{table.available[t, k]}"
                if table.is_cut_by_outage(t, k):
                    size = _("{count} during an outage").format(count=size)
                names.append(f"{table.limits[k].label} ({size})")
                if (table.pinned[t] & table.members[k] & (taken > 0)).any():
                    names.append(_("pinned counts"))
        return names
