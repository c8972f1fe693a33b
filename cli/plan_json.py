"""A plan as JSON. docs/command-line.md lists the fields, which are public."""

from functools import partial
from typing import Any

import numpy as np

from quayplan.core.cranes.naming.lineups import lineups_of
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment
from quayplan.core.wording import verdict
from quayplan.core.wording.bends import bend_sentence, shown_bends
from quayplan.core.wording.lateness import late_minutes


def plan_json(plan: Plan) -> dict[str, Any]:
    """The fields that every command gives for a plan."""
    terminal = plan.case.terminal
    return {
        "status": plan.status.value,
        "headline": verdict.headline(plan),
        "shift_cost": plan.shift_cost,
        "rostered_cost": plan.rostered_cost,
        "extra_cost": plan.extra_cost,
        "move_cost": plan.move_cost,
        "unserved": plan.unserved,
        "shortfall_proven": plan.shortfall_is_proven,
        "bent": plan.bent,
        **_run(plan),
        "currency": terminal.currency,
        "terminal_assumed": terminal.assumed,
        "times": "likely" if plan.case.rests_on_likely_times else "published",
        "left_out": [{"row": row.row, "message": str(row.cause)} for row in plan.case.schedule.left_out],
        **_calls(plan),
        **({} if plan.spans is None else {"ships": _ships(plan)}),
        "berths": terminal.berth_names,
        "yards": terminal.yard_names,
        "periods": [
            {"start": period.start.isoformat(), "end": period.end.isoformat(), "shift": period.shift.name}
            for period in plan.periods
        ],
        "allocation": {kind.value: plan.units(kind).tolist() for kind in Equipment},
        "crews": _crews(plan),
        "handovers": [
            {"time": h.time.isoformat(), "from": h.from_berth, "to": h.to_berth, "cranes": h.cranes}
            for h in plan.handovers
        ],
        "cranes": [{"time": lineup.time.isoformat(), "berths": lineup.berths} for lineup in lineups_of(plan)],
    }


def _run(plan: Plan) -> dict[str, Any]:
    origin = plan.origin
    return {
        "lower_bound": None if plan.unserved or plan.bent else origin.lower_bound,
        "seconds": round(origin.seconds, 3),
        "solver": origin.solver,
        "started_from": origin.started_from,
        "seed": origin.seed,
        "generations": origin.generations,
        "ending": origin.ending.value,
    }


def _entry(plan: Plan, number: int, **more: Any) -> dict[str, Any]:
    call = plan.case.calls[number]
    return {"call": number, "vessel": call.vessel, "voyage": call.voyage, "berth": call.berth, **more}


def _ships(plan: Plan) -> list[dict[str, Any]]:
    """The calls that have work to do."""
    left = (plan.case.containers - plan.case.done).sum(axis=1)
    return [
        _entry(
            plan,
            number,
            profile=[{"time": step.time.isoformat(), "cranes": step.cranes} for step in steps],
            finish=steps[-1].time.isoformat() if steps else None,
            late_minutes=late_minutes(plan, number),
        )
        for number, steps in enumerate(plan.profiles)
        if left[number]
    ]


def _calls(plan: Plan) -> dict[str, list[dict[str, Any]]]:
    calls = plan.case.calls
    entry = partial(_entry, plan)
    delays = verdict.delays(plan.case)
    return {
        "short_calls": [entry(p, unserved=left) for p, left in plan.short_calls.items()],
        "uncounted_calls": [entry(p) for p, call in enumerate(calls) if call.uncounted],
        "estimated_calls": [entry(p) for p, call in enumerate(calls) if call.counts_estimated],
        "assumed_berths": [entry(p) for p, call in enumerate(calls) if call.berth_assumed],
        "delayed_calls": [entry(p, minutes=delay.total_seconds() / 60) for p, delay in delays.items()],
        "bends": [
            entry(
                b.call,
                period=b.period,
                rule=b.rule.value,
                containers=b.containers,
                text=bend_sentence(plan, b),
            )
            for b in shown_bends(plan)
        ],
    }


def _crews(plan: Plan) -> dict[str, dict[str, Any]]:
    roster, manned = plan.case.roster, plan.manned
    counts = {
        "at_work": manned,
        "rostered": roster.rostered,
        "extra": roster.extra(manned),
        "standby": roster.standby(manned),
        "ordered": np.where(roster.is_ordered[:, None], roster.paid.astype(object), np.array(None)),
        "late": roster.late(manned),
    }
    return {
        kind.value: {"name": plan.case.terminal.label(kind)}
        | {field: by_period[:, k].tolist() for field, by_period in counts.items()}
        for k, kind in enumerate(Equipment)
    }
