"""The saving and the risk that `plan` and `replan` report, as far as the run has time for them."""

import argparse
import time
from dataclasses import replace
from typing import Any

from quayplan.core.appraisal.saving import baseline_case, saving
from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.core.project.project import Project
from quayplan.core.project.study_records import Risk
from quayplan.core.solvers.options import ShouldStop, SolveOptions
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.core.studies.reserve import reserve_note
from quayplan.core.studies.risk import at_risk_line, plan_risk, risk_json, risk_line

_SHORT_RUN_SECONDS, _SHORT_RUN_PER_CALL = 5.0, 0.1  # in less, the rule of thumb would be missed by the search
_UNASKED_RISK_SECONDS = 5.0
_RISK_SHARE, _RISK_PER_CALL = 1 / 3, 0.06  # of a time limit, and in seconds: the less of the two is kept
_NAMING_SHARE, _NAMING_PER_CALL = 0.05, 0.003  # likewise


def add_risk_argument(parser: argparse.ArgumentParser) -> None:
    """`--risk` and `--no-risk`, which give `Appraisal` its `wants_risk`."""
    parser.add_argument(
        "--risk",
        action=argparse.BooleanOptionalAction,
        help=_("stress-test the plan, or do not; otherwise only with no time limit or generations"),
    )


class Appraisal:
    """`wants_risk` is None when the user has not said. Times are those of `time.monotonic`."""

    def __init__(self, project: Project, began: float, wants_risk: bool | None) -> None:
        self._project, self._began, self._wants_risk = project, began, wants_risk
        self._baseline: Plan | None = None
        self.risk: Risk | None = None

    def other_options(self) -> SolveOptions:
        """The project's options, less the time that is kept for naming the cranes and for the stress test."""
        options, calls = self._project.options, len(self._project.case.calls)
        if options.time_limit is None:
            return options
        kept = min(options.time_limit * _NAMING_SHARE, _NAMING_PER_CALL * calls)
        if self._wants_risk:
            kept += min(options.time_limit * _RISK_SHARE, 0.5 + _RISK_PER_CALL * calls)
        return replace(options, time_limit=max(options.time_limit - kept, 0.001))

    def find_baseline(self) -> None:
        """Before the search, since it cannot be stopped part of the way."""
        case, options = self._project.case, self._project.options
        if options.time_limit is None:
            has_time = options.generations is None
        else:
            has_time = options.time_limit >= max(_SHORT_RUN_SECONDS, _SHORT_RUN_PER_CALL * len(case.calls))
        if has_time and not case.replan:
            self._baseline = rule_of_thumb(baseline_case(case))

    def find_risk(self, plan: Plan, should_stop: ShouldStop) -> None:
        """After the search. Unasked, only a run that has been given no length gets a stress test."""
        options = self._project.options
        if self._wants_risk:
            deadline = self._began + (options.time_limit or float("inf"))
        elif self._wants_risk is None and options.time_limit is None and options.generations is None:
            deadline = time.monotonic() + _UNASKED_RISK_SECONDS
        else:
            return
        self.risk = plan_risk(self._project, plan, lambda: should_stop() or time.monotonic() >= deadline)

    def remarks(self, plan: Plan) -> list[str]:
        """Sentences for the summary, some of which may be empty."""
        lines = [saving(plan, self._baseline) if self._baseline else "", reserve_note(self._project, plan)]
        if self.risk:
            return [*lines, risk_line(plan, self.risk), at_risk_line(plan, self.risk)]
        return [*lines, _("The stress test was cut short. Give it more time.") if self._wants_risk else ""]

    def as_json(self, plan: Plan) -> dict[str, Any]:
        """The fields that it adds to the plan's."""
        baseline = self._baseline
        return {
            "reserve": self._project.studies.reserve,
            "risk": self.risk and risk_json(plan, self.risk),
            "rule_of_thumb": baseline
            and {"shift_cost": baseline.shift_cost, "unserved": baseline.unserved, "bent": baseline.bent},
        }
