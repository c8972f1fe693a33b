"""A change that finishes short ships, with its price and the plan that shows it."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import timedelta

from quayplan.core import text
from quayplan.core.cranes.naming.lineups import with_names_of
from quayplan.core.diagnosis.unpinning import AnyPin, pins_of
from quayplan.core.diagnosis.wording import fleet, shifts
from quayplan.core.i18n import _, ngettext
from quayplan.core.instance.limits import Limit, LimitKind
from quayplan.core.model.bends import NEGLIGIBLE_BEND
from quayplan.core.model.case import ShipPin
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment
from quayplan.core.project.pins import with_pins
from quayplan.core.project.project import Project


@dataclass(frozen=True)
class Remedy:
    """If it `changes_nothing`, it is only a better plan for the same inputs."""

    call: int | None  # the short call that it finishes; None for all of them
    given: Plan = field(repr=False)  # the short plan
    plan: Plan = field(repr=False)  # on the changed inputs; no other ship is shorter in it than before
    increases: tuple[tuple[Limit, int], ...] = ()  # by so many units, all together
    needed_in: tuple[int, ...] = ()  # the periods that use those
    crews: tuple[tuple[Equipment, int, int], ...] = ()  # (kind, period, crews beyond the most)
    delays: tuple[tuple[int, int], ...] = ()  # (call, hours later)

    @property
    def changes_nothing(self) -> bool:
        """Whether the terminal, the schedule and the pins stay as they are."""
        return self.plan.case == self.given.case

    @property
    def switches_on_handovers(self) -> bool:
        """Whether the terminal had none before."""
        return self.plan.case.terminal.handover_minutes != self.given.case.terminal.handover_minutes

    @property
    def buys_equipment(self) -> bool:
        """Whether a fleet grows. What that costs is not known, and is not in `price`."""
        return any(limit.kind == LimitKind.FLEET for limit, _units in self.increases)

    @property
    def unpinned(self) -> tuple[AnyPin, ...]:
        """The pins that are released."""
        kept = set(pins_of(self.plan.case))
        return tuple(pin for pin in pins_of(self.given.case) if pin not in kept)

    @property
    def price(self) -> float:
        """What it adds to the shift cost."""
        return self.plan.shift_cost - self.given.shift_cost

    @property
    def delay(self) -> int:
        """The hours by which ships leave later, in all."""
        return sum(hours for _call, hours in self.delays)

    @property
    def rank(self) -> tuple[bool, bool, bool, int, float]:
        """A better plan, then hand-overs, then the rest by delay and price, with a larger fleet last."""
        return (
            not self.changes_nothing,
            not self.switches_on_handovers,
            self.buys_equipment,
            self.delay,
            self.price,
        )

    @property
    def text(self) -> str:
        """What to change, in sentences for the planner."""
        if self.changes_nothing and self.given.spans is None and self.plan.spans is not None:
            change = [_("Use the plan by ship that was found: the present equipment is enough.")]
        elif self.changes_nothing:
            change = [_("Use the better plan that was found: the present equipment is enough.")]
        else:
            change = [*self._handovers(), *self._units(), *self._delays(), *self._pins()]
        if self.plan.bent > self.given.bent + NEGLIGIBLE_BEND:
            change.append(_("The working rules are bent for it."))
        return " ".join(change)

    @property
    def price_text(self) -> str:
        """The price with its sign, and what it leaves out."""
        amount = text.money(self.price, self.plan.case.terminal.currency, signed=True)
        return _("{amount}, plus equipment").format(amount=amount) if self.buys_equipment else amount

    @property
    def cautions(self) -> tuple[str, ...]:
        """What the planner should know before choosing it."""
        found = []
        if self.buys_equipment and not self.given.shortfall_is_proven:
            found.append(_("It is not proven that more equipment is needed. Try a longer search first."))
        if self.plan.unserved and not self.changes_nothing:
            found.append(_("While other ships stay short, planning again may give the gain to one of them."))
        return tuple(found)

    def applied(self, project: Project) -> Project:
        """The project with the change made and its plan in place."""
        case = self.plan.case
        plan = with_names_of(self.plan, project.plan)
        if plan.spans is None:
            project = with_pins(project, case.pins)
        else:  # any pins by berth are among these, as the plan has honoured them
            project = replace(with_pins(project, ()), handover_pins=())
            project = replace(project, ship_pins=case.ship_pins, crew_pins=case.crew_pins)
        return replace(project, terminal=case.terminal, schedule=case.schedule, plan=plan)

    def _handovers(self) -> Iterator[str]:
        if self.switches_on_handovers:
            minutes = self.plan.case.terminal.handover_minutes
            message = _(
                "Switch on hand-overs: a gang may change berth within a shift, in {minutes:g} minutes."
            )
            yield message.format(minutes=minutes)

    def _units(self) -> Iterator[str]:
        case = self.plan.case
        alike: dict[tuple[Limit, int], list[str]] = defaultdict(list)  # limits that differ only in place
        for limit, units in self.increases:
            alike[replace(limit, places=(), name="", index=0), units].append(limit.name)
        for (limit, units), names in alike.items():
            label = replace(limit, name=", ".join(names)).label(case.terminal)
            yield _("{limit}: {units} more ({old} → {new}).").format(
                limit=label, units=units, old=limit.size, new=limit.size + units
            )
        had = set(self.given.case.terminal.crane_names)
        new_cranes: dict[str, list[str]] = defaultdict(list)  # by their reach
        for name, reach in zip(case.terminal.crane_names, case.terminal.crane_reaches, strict=True):
            if name not in had and case.terminal.quay_cranes:
                berths = "–".join(dict.fromkeys(case.terminal.berth_names[b] for b in (reach[0], reach[-1])))
                new_cranes[berths].append(name)
        for berths, names in new_cranes.items():
            yield ngettext(
                "The new one, {name}, would reach {berths}.",
                "The new ones, {name}, would reach {berths}.",
                len(names),
            ).format(name=", ".join(names), berths=berths)
        if self.needed_in:
            yield _("Needed in {shifts}.").format(shifts=shifts(case, self.needed_in))
        periods = defaultdict(list)
        for kind, t, units in self.crews:
            periods[kind, units].append(t)
        for (kind, units), when in periods.items():
            yield ngettext(
                "Find {count} more crew for the {equipment} in {shifts}.",
                "Find {count} more crews for the {equipment} in {shifts}.",
                units,
            ).format(equipment=fleet(case.terminal, kind), count=units, shifts=shifts(case, when))

    def _delays(self) -> Iterator[str]:
        calls = self.plan.case.calls
        if len(self.delays) > 1:
            ships = (f"{calls[p].label} ({_('{hours:,} h').format(hours=hours)})" for p, hours in self.delays)
            yield _("These ships leave later: {ships}.").format(ships=", ".join(ships))
        elif self.delays:
            p, hours = self.delays[0]
            yield ngettext(
                "{vessel} leaves {hours} hour later, on {time}.",
                "{vessel} leaves {hours} hours later, on {time}.",
                hours,
            ).format(vessel=calls[p].label, hours=hours, time=text.day_and_time(calls[p].departure))
            if self.call not in (None, p):
                yield _("That frees equipment for {vessel}.").format(vessel=calls[self.call].label)
        met = [
            other.label
            for other in calls
            if any(
                other.berth == calls[p].berth
                and calls[p].departure - timedelta(hours=hours) <= other.arrival < calls[p].departure
                for p, hours in self.delays
            )
        ]
        if met:
            yield _("The berth is then shared with {vessels}.").format(vessels=", ".join(met))

    def _pins(self) -> Iterator[str]:
        case = self.plan.case
        freed = [case.pinned_call(pin) for pin in self.unpinned if isinstance(pin, ShipPin)]
        if ships := dict.fromkeys(case.calls[call].label for call in freed if call is not None):
            yield _("Free the pinned {equipment} of {ships}.").format(
                equipment=fleet(case.terminal, Equipment.QUAY_CRANE), ships=", ".join(ships)
            )
        if periods := [case.period_at(p.period_start) for p in self.unpinned if not isinstance(p, ShipPin)]:
            yield ngettext(
                "Release {count} pin in {shifts}.", "Release {count} pins in {shifts}.", len(periods)
            ).format(count=len(periods), shifts=shifts(case, periods))
