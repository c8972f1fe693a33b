"""The stress test: a plan simulated in many random weeks, and summed up as its risk."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from quayplan.core.i18n import _
from quayplan.core.model.arrays import Bools, Floats
from quayplan.core.model.plan import Plan
from quayplan.core.project.study_records import CallRisk, Risk, StressSettings
from quayplan.core.studies.fingerprint import plan_fingerprint
from quayplan.core.studies.progress import Tracker
from quayplan.core.studies.stress.draws import Scenario
from quayplan.core.studies.stress.policies import NoRecourse, Reacting
from quayplan.core.studies.stress.simulator import Outcome, simulate
from quayplan.core.tolerances import ROUNDING

_BAD_CASE = 0.95  # the quantile: one run in twenty is worse
_DECIMALS = 4


def stress_tests(plans: Sequence[Plan], settings: StressSettings, tracker: Tracker) -> tuple[Risk, ...]:
    """Plans of one case meet the same random weeks. After Stop, the risks of those that were finished."""
    risks = (stress_test(plan, settings, tracker.part(n, len(plans))) for n, plan in enumerate(plans))
    return tuple(risk for risk in risks if risk)


def stress_test(plan: Plan, settings: StressSettings, tracker: Tracker | None = None) -> Risk | None:
    """The plan's risk, or None if the test was stopped."""
    watcher = tracker or Tracker()
    text = _("Stress test: {plan}").format(plan=plan.name or _("Current plan"))

    def goes_on(fraction: float) -> bool:
        if watcher.should_stop():
            return False
        watcher.say(fraction, text)
        return True

    policy = Reacting() if settings.reacts else NoRecourse()
    outcome = simulate(plan, Scenario.drawn(plan.case, settings), policy, goes_on=goes_on)
    return _summed_up(plan, settings, outcome) if outcome else None


def _summed_up(plan: Plan, settings: StressSettings, outcome: Outcome) -> Risk:
    on_time = outcome.held <= settings.tolerance_minutes / 60 + ROUNDING
    typical, bad = np.quantile(outcome.held, [0.5, _BAD_CASE], axis=1)
    by_call = np.column_stack([on_time.mean(axis=1), typical, bad]).round(_DECIMALS).tolist()
    counted = outcome.counted if outcome.counted.any() else ~outcome.counted
    mean_delays = outcome.held[counted].mean(axis=0)  # (runs,)
    risk = Risk(
        plan_fingerprint(plan),
        settings,
        on_time=_mean(on_time[counted]),
        mean_delay_hours=_mean(mean_delays),
        bad_delay_hours=_bad_case(mean_delays),
        calls=tuple(CallRisk(*row) for row in by_call),
    )
    if not settings.reacts:
        return risk
    return replace(
        risk,
        extra_cost=_mean(outcome.extra_costs),
        bad_extra_cost=_bad_case(outcome.extra_costs),
        mean_wait_hours=_mean(outcome.waits[counted]),
    )


def _mean(figures: Floats | Bools) -> float:
    return round(float(figures.mean()), _DECIMALS)


def _bad_case(by_run: Floats) -> float:
    return round(float(np.quantile(by_run, _BAD_CASE)), _DECIMALS)
