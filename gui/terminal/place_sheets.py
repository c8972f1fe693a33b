"""The tables of berths, quay cranes, yards and groups, in the planner's words."""

from collections.abc import Sequence

from quayplan.core.i18n import _, pgettext
from quayplan.core.instance.fleet_size import listed_cranes
from quayplan.core.model.terminal import Equipment, Terminal, YardKind
from quayplan.core.project import crane_edits, group_edits, place_edits
from quayplan.core.project.project import Project
from quayplan.gui.editing.fields import Choice, Field, Names, Number, crane_limit
from quayplan.gui.terminal.labels import kind_name
from quayplan.gui.terminal.sheet import Sheet, row_by_row, with_usual


def berths() -> Sheet:
    """A row for each berth, in order along the quay."""
    fields = [
        Field("name", _("Name")),
        crane_limit(with_usual(_("The most quay cranes that can work this berth at once."), _("no limit"))),
    ]
    return Sheet(
        key="berths",
        title=_("Berths"),
        about=_("In order along the quay. A new name carries through to the schedule."),
        undo_label=_("Change berth"),
        fields=lambda _terminal: fields,
        rows=lambda terminal: [vars(berth) for berth in terminal.berths],
        change=row_by_row(place_edits.change_berth),
        append=place_edits.add_berth,
    )


def cranes() -> Sheet:
    """A row for each quay crane with its reach, whether the terminal names them or not."""

    def fields(terminal: Terminal) -> Sequence[Field]:
        names = [(name, name) for name in terminal.berth_names]
        first, last = [(names[0][0], "")], [(names[-1][0], "")]  # an empty cell is that end of the quay
        reach = _("A change may move the reach of the neighbours too.")
        return [
            Field("name", _("Name")),
            Choice("first_berth", _("Reaches from"), reach, options=lambda: names, aliases=first),
            Choice("last_berth", _("Reaches to"), reach, options=lambda: names, aliases=last),
        ]

    return Sheet(
        key="quay_cranes",
        title=pgettext("tab", "Cranes"),
        about=_("Their names and reach, in order along the rail. Cranes cannot pass each other."),
        undo_label=_("Change crane"),
        fields=fields,
        rows=lambda terminal: [vars(crane) for crane in listed_cranes(terminal)],
        change=crane_edits.change_cranes,
        append=crane_edits.add_crane,
        is_optional=True,
    )


def yards() -> Sheet:
    """A row for each yard."""
    share = _("Its weight among the yards of its kind: share 2 gets twice the containers of share 1.")
    landside = _("Moves for trucks and trains, which keep yard cranes busy beside the ships' work.")
    fields = [
        Field("name", _("Name")),
        Choice("kind", _("Kind"), options=lambda: [(kind, kind_name(kind)) for kind in YardKind]),
        Number("share", _("Share"), with_usual(share, "1"), most=1e6),
        crane_limit(
            with_usual(_("The most yard cranes that can work this yard at once."), _("2 for one block"))
        ),
        Number(
            "landside_moves_per_hour",
            _("Landside work"),
            with_usual(landside, _("5 to 15")),
            _("moves/h"),
            most=1e5,
        ),
    ]
    return Sheet(
        key="yards",
        title=_("Yards"),
        about=_(
            "In yards take discharge, Out yards take load, and InOut yards take transshipment and restows."
        ),
        undo_label=_("Change yard"),
        fields=lambda _terminal: fields,
        rows=lambda terminal: [vars(yard) for yard in terminal.yards],
        change=row_by_row(place_edits.change_yard),
        append=_append_yard,
    )


def _append_yard(project: Project) -> Project:
    return place_edits.add_yard(project, project.terminal.yards[-1].kind)


def groups() -> Sheet:
    """A row for each set of yards that share cranes."""

    def fields(terminal: Terminal) -> Sequence[Field]:
        together = with_usual(_("The most that its yards can use together."), _("1 or 2 for each block"))
        return [
            Field("name", _("Name")),
            Number("cranes", terminal.label(Equipment.YARD_CRANE), together, whole=True),
            Names("yards", _("Yards"), options=terminal.yard_names),
        ]

    return Sheet(
        key="yard_crane_groups",
        title=_("Groups"),
        about=_("The yards of a group share its cranes. A yard may be in several groups, or in none."),
        undo_label=_("Change group"),
        fields=fields,
        rows=lambda terminal: [vars(group) for group in terminal.yard_crane_groups],
        change=row_by_row(group_edits.change_group),
        append=group_edits.add_group,
        is_optional=True,
    )
