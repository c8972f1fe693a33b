"""Which of the compared plans to take, and why."""

from collections.abc import Sequence
from dataclasses import dataclass

from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.core.project.project import Project
from quayplan.core.project.study_records import Risk
from quayplan.core.solvers.rank import works_worse
from quayplan.core.studies import kept
from quayplan.core.studies.risk import percent, rough_money

MOST_HELD = 0.10  # of the ships
MOST_DEARER = 0.05  # than the least expected cost
_AS_CHEAP = 0.005  # expected costs this near are within the test's own scatter


@dataclass(frozen=True)
class Candidate:
    """A plan with its risk."""

    plan: Plan
    risk: Risk

    @property
    def expected_cost(self) -> float:
        """The shift cost, and the extra crews that are called in an average week."""
        return self.plan.shift_cost + (self.risk.extra_cost or 0)


@dataclass(frozen=True)
class Recommendation:
    """The plan to take, and the one that costs least on paper, to set it against."""

    chosen: Candidate
    leanest: Candidate
    least_expected_cost: float
    safest_at_its_cost: bool  # also against the plans that were ruled out for a shortfall or a bend

    @property
    def reason(self) -> str:
        """Which plan it is and why, in sentences for the planner."""
        chosen = self.chosen
        leanest = self.leanest
        currency = self.chosen.plan.case.terminal.currency
        over = 100 * (chosen.expected_cost / self.least_expected_cost - 1) if self.least_expected_cost else 0
        if chosen.risk.extra_cost is None:
            figures = _("{held} % of its ships leave late, and it costs {over:.1f} % over the cheapest.")
        elif round(over, 1):
            figures = _(
                "{held} % of its ships are held, and its expected cost with extra crews, about {cost}, "
                "is {over:.1f} % over the least."
            )
        else:
            figures = _(
                "{held} % of its ships are held, and its expected cost with extra crews, about {cost}, "
                "is the least."
            )
        cost = rough_money(chosen.expected_cost, currency)
        said = [
            _("Recommended: “{plan}”.").format(plan=chosen.plan.name),
            figures.format(held=percent(chosen.risk.held), cost=cost, over=over),
        ]
        if round(over, 1) and self.safest_at_its_cost and chosen.risk.extra_cost is not None:
            said.append(_("Every plan that is expected to cost less holds more ships."))
        if chosen is not leanest:
            said.append(self._against_the_leanest())
        if chosen.risk.held > MOST_HELD:
            message = _("No plan within {dearer:g} % of the least cost gets that down to {held:g} %.")
            said.append(message.format(dearer=100 * MOST_DEARER, held=100 * MOST_HELD))
        return " ".join(said)

    def _against_the_leanest(self) -> str:
        plan = self.leanest.plan
        risk = self.leanest.risk
        if risk.extra_cost is None:
            message = _("Under “{plan}”, {held} % leave late.")
        else:
            message = _("“{plan}” is cheaper on paper, but holds {held} % at an expected {cost}.")
        cost = rough_money(self.leanest.expected_cost, plan.case.terminal.currency)
        return message.format(plan=plan.name, held=percent(risk.held), cost=cost)


def recommend(tested: Sequence[Candidate]) -> Recommendation | None:
    """Of the plans that serve and bend best, the one with the least expected cost that holds few ships.

    Among plans that cost about the same it takes the safest. Where every plan holds too many, it takes the
    safest of those that are not much dearer than the least.
    """
    sound = [one for one in tested if not any(works_worse(one.plan, other.plan) for other in tested)]
    if not sound:
        return None
    least = min(one.expected_cost for one in sound)
    choices = [one for one in sound if one.expected_cost <= least * (1 + MOST_DEARER)]
    if safe := [one.expected_cost for one in choices if one.risk.held <= MOST_HELD]:
        choices = [one for one in choices if one.expected_cost <= min(safe) * (1 + _AS_CHEAP)]
    chosen = min(choices, key=lambda one: (one.risk.held, one.expected_cost))
    safest = all(
        one.risk.held > chosen.risk.held for one in tested if one.expected_cost < chosen.expected_cost
    )
    return Recommendation(chosen, min((chosen, *sound), key=lambda one: one.plan.shift_cost), least, safest)


def recommendation(project: Project) -> Recommendation | None:
    """Among the project's plans that keep their limits and are tested as things are now, if there are two."""
    tested = [
        Candidate(plan, risk)
        for plan, risk in kept.tested_plans(project)
        if kept.is_current(project, plan, risk) and not kept.breaks_a_limit(plan)
    ]
    return recommend(tested) if len(tested) > 1 else None
