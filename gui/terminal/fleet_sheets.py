"""The tables of the fleets, their outages and the vessels, in the planner's words."""

from collections.abc import Callable, Iterable, Sequence
from datetime import date

from quayplan.core.i18n import _, pgettext
from quayplan.core.limits import MAX_COST
from quayplan.core.model.terminal import Equipment, Terminal
from quayplan.core.project.terminal_edits import add_outage, change_fleet, change_outage
from quayplan.core.project.vessel_edits import add_vessel, change_vessel
from quayplan.gui.editing.fields import Amount, Choice, Field, Moment, Number, crane_limit
from quayplan.gui.terminal.sheet import Row, Sheet, row_by_row, with_usual

_TRADE_NAMES = {
    Equipment.QUAY_CRANE: ("QC", "STS", "Quay crane"),
    Equipment.AGV: ("YT", "Tractor"),
    Equipment.YARD_CRANE: ("YC", "TC", "RTG", "RMG", "Yard crane"),
}


def _fleets(terminal: Terminal) -> Sequence[Row]:
    return [vars(terminal.equipment[kind]) | {"name": terminal.label(kind)} for kind in Equipment]


def equipment() -> Sheet:
    """A row for each fleet, with its name, size, rate and costs."""
    name = _("What your terminal calls it, such as QC, YT or RTG.")
    count = with_usual(
        _("How many the terminal has."),
        _("3 or 4 quay cranes a berth, with 6 vehicles and 3 yard cranes for each"),
    )
    rate = with_usual(_("Of one unit."), _("28 for a quay crane, 5.5 for a vehicle and 15 for a yard crane"))
    hourly = with_usual(
        _("What one manned unit costs for an hour, whether it is busy or not. Plans minimise this."),
        _("a quay crane costs as much as 13 vehicles or 4 yard cranes"),
    )
    per_move = with_usual(
        _("What each ship container costs on this equipment. It is the same for every complete plan."),
        _("0, unless you want it in the total"),
    )
    fields = [
        Field("name", _("Equipment"), name),
        Number("count", _("Fleet"), count, _("units"), whole=True),
        Number("moves_per_hour", _("Rate"), rate, _("moves/h"), least=0.01, most=1e5),
        Amount("cost_per_hour", _("Shift cost"), hourly, _("per unit-hour"), most=MAX_COST),
        Amount("cost_per_move", _("Move cost"), per_move, _("per move"), most=MAX_COST),
    ]
    return Sheet(
        key="equipment",
        title=_("Equipment"),
        about=_("On the quay, on the road and in the yard. Type over a name to use your own."),
        undo_label=_("Change fleet"),
        fields=lambda _terminal: fields,
        rows=_fleets,
        change=row_by_row(change_fleet),
    )


def extra_pay() -> Sheet:
    """A row for each fleet, with what a crew beyond the roster costs."""
    cost = with_usual(_("Of a rostered crew's cost: 150 for time and a half."), _("100 to 150"))
    fields = [
        Field("name", _("Equipment"), editable=False),
        Number("extra_cost_factor", _("Extra crew's cost"), cost, "%", least=100, most=1e5, percent=True),
    ]
    return Sheet(
        key="extra_pay",
        title=_("Extra crews"),
        about=_("Those called beyond the roster may cost more."),
        undo_label=_("Change fleet"),
        fields=lambda _terminal: fields,
        rows=_fleets,
        change=row_by_row(change_fleet),
    )


def _or_none(names: Iterable[str]) -> Callable[[], Sequence[tuple[str | None, str]]]:
    options = [(None, "–"), *((name, name) for name in names)]
    return lambda: options


def _outage_fields(terminal: Terminal) -> Sequence[Field]:
    kinds = [(kind, terminal.label(kind)) for kind in Equipment]
    usual = [(kind, name) for kind, names in _TRADE_NAMES.items() for name in (kind.label, *names)]
    stuck = _("The berth from which that crane cannot be pushed. No other crane can pass it there.")
    group = _("For yard cranes: the group that loses them.")
    return [
        Choice("equipment", _("Equipment"), options=lambda: kinds, aliases=usual),
        Number("units", _("Units out"), with_usual(_("How many are out of service."), "1"), whole=True),
        Moment("start", _("Starts")),
        Moment("end", _("Ends")),
        Choice("group", _("Group"), group, options=_or_none(g.name for g in terminal.yard_crane_groups)),
        Choice(
            "crane",
            pgettext("outage", "Crane"),
            _("For one quay crane: which it is."),
            options=_or_none(terminal.crane_names),
        ),
        Choice("stuck_at", _("Stuck at"), stuck, options=_or_none(terminal.berth_names)),
    ]


def outages() -> Sheet:
    """A row for each outage. A paste may call a fleet by any of its usual names."""
    return Sheet(
        key="outages",
        title=_("Outages"),
        about=_(
            "Repairs and servicing. The units are out for the whole of every shift that an outage touches."
        ),
        undo_label=_("Change outage"),
        fields=_outage_fields,
        rows=lambda terminal: [vars(outage) for outage in terminal.outages],
        change=row_by_row(change_outage),
        append=lambda project: add_outage(project, date.today()),
        is_optional=True,
    )


def vessels() -> Sheet:
    """A row for each ship whose crane limit or rate is remembered."""
    limit = with_usual(
        _("The most quay cranes that fit on it."), _("2 or 3 for a feeder, up to 8 for the largest")
    )
    rate = with_usual(_("Of one quay crane on this ship."), _("20 to 35"))
    fields = [
        Field("name", _("Vessel"), _("As the schedule spells it.")),
        crane_limit(limit, _("As usual")),
        Number("moves_per_hour", _("Rate"), rate, _("moves/h"), least=0.01, most=1e5, blank=_("As usual")),
    ]
    return Sheet(
        key="vessels",
        title=_("Vessels"),
        about=_(
            "A ship’s own crane limit and rate, for each of its calls. A limit in the schedule goes first."
        ),
        undo_label=_("Change vessel"),
        fields=lambda _terminal: fields,
        rows=lambda terminal: [vars(vessel) for vessel in terminal.vessels],
        change=row_by_row(change_vessel),
        append=add_vessel,
        is_optional=True,
    )
