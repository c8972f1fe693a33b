"""The stress test: a plan played through many random weeks, and summed up as its risk."""

from collections.abc import Sequence

import numpy as np

from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.core.project.study_records import CallRisk, Risk, StressSettings
from quayplan.core.studies.fingerprint import plan_fingerprint
from quayplan.core.studies.progress import Tracker
from quayplan.core.studies.stress import fixed, reacting
from quayplan.core.studies.stress.course import Course, Outcome

_BAD_CASE = 0.95  # the quantile: one run in twenty is worse


def stress_tests(plans: Sequence[Plan], settings: StressSettings, tracker: Tracker) -> tuple[Risk, ...]:
    """Plans of one case meet the same random weeks. After Stop, the risks of those that were finished."""
    risks = (stress_test(plan, settings, tracker.part(n, len(plans))) for n, plan in enumerate(plans))
    return tuple(risk for risk in risks if risk)


def stress_test(plan: Plan, settings: StressSettings, tracker: Tracker | None = None) -> Risk | None:
    """The plan's risk, or None if the test was stopped."""
    watcher, text = tracker or Tracker(), _("Stress test: {plan}").format(plan=plan.name or _("Current plan"))

    def goes_on(fraction: float) -> bool:
        if watcher.should_stop():
            return False
        watcher.say(fraction, text)
        return True

    outcome = (reacting if settings.reacts else fixed).play(Course(plan), settings, goes_on)
    return outcome and _summed_up(plan, settings, outcome)


def _summed_up(plan: Plan, settings: StressSettings, outcome: Outcome) -> Risk:
    delays, costs, waits = outcome.delays, outcome.extra_costs, outcome.waits
    on_time = delays <= settings.tolerance_minutes / 60 + 1e-9
    typical, bad = np.quantile(delays, [0.5, _BAD_CASE], axis=1)
    figures = np.column_stack([on_time.mean(axis=1), typical, bad]).round(4).tolist()
    counted = outcome.counted if outcome.counted.any() else ~outcome.counted
    return Risk(
        plan_fingerprint(plan),
        settings,
        on_time=round(float(on_time[counted].mean()), 4),
        mean_delay_hours=round(float(delays[counted].mean()), 4),
        bad_delay_hours=round(float(np.quantile(delays[counted].mean(axis=0), _BAD_CASE)), 4),
        calls=tuple(CallRisk(*row) for row in figures),
        extra_cost=None if costs is None else round(float(costs.mean()), 4),
        bad_extra_cost=None if costs is None else round(float(np.quantile(costs, _BAD_CASE)), 4),
        mean_wait_hours=None if waits is None else round(float(waits[counted].mean()), 4),
    )
