"""The arguments that say how to read a schedule: the command line's form of the import preview."""

import argparse
from dataclasses import replace
from datetime import date
from pathlib import Path

from quayplan.cli.output import warn
from quayplan.core.assumptions.estimates import MOST_MOVES_PER_HOUR
from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.limits import FIRST_YEAR, LAST_YEAR
from quayplan.core.model.new_berths import with_other_berth
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.terminal import Terminal
from quayplan.core.model.validation import require_range
from quayplan.core.reading.cells.cell import column_letter
from quayplan.core.reading.cells.moments import DateOrder, stamp_of
from quayplan.core.reading.cells.values import parse_moment
from quayplan.core.reading.columns.table import SourceTable
from quayplan.core.reading.columns.wording import squeezed
from quayplan.core.reading.common.choices import ALL_SITES, Choices, ColumnChoice, Match
from quayplan.core.reading.common.notes import Question, Topic
from quayplan.core.reading.common.roles import Role
from quayplan.core.reading.formats.size import MAX_ROWS
from quayplan.core.reading.formats.source import Source, open_source
from quayplan.core.reading.reading import Reading, interpret
from quayplan.core.reading.rows.places import same_name

_IGNORE = "ignore"


def add_schedule_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("schedule", type=Path, metavar="SCHEDULE", help=_("the ship schedule"))
    add = parser.add_argument_group(_("reading the schedule")).add_argument
    add("--sheet", metavar="NAME", help=_("the sheet with the calls"))
    add("--from", dest="arrivals_from", metavar="DATE", help=_("only calls that arrive from then on"))
    add(
        "--to",
        dest="arrivals_to",
        metavar="DATE",
        help=_("only calls that arrive by then; a date includes its whole day"),
    )
    add("--site", metavar="NAME|all", help=_("the site to read, in a file that holds several"))
    add("--header-row", type=int, metavar="N", help=_("the header's first row; 0 if there is none"))
    add(
        "--column",
        action="append",
        default=[],
        metavar="ROLE=COLUMN",
        help=_("say what a column is, by its header or letter. Roles: {roles}").format(
            roles=", ".join([*Role, _IGNORE])
        ),
    )
    add(
        "--date-order",
        choices=[order.value for order in DateOrder],
        help=_("how to read a date such as 03/04/26"),
    )
    add("--year", type=int, metavar="N", help=_("the year of the first call, when dates have none"))
    add("--encoding", metavar="NAME", help=_("of a text file, if its names come out wrong"))
    add(
        "--map-berth",
        action="append",
        default=[],
        metavar="OLD=NEW",
        help=_("take a berth of the file as one of the terminal"),
    )
    add(
        "--map-yard",
        action="append",
        default=[],
        metavar="OLD=NEW",
        help=_("take a yard of the file as one of the terminal"),
    )
    add(
        "--add-unknown",
        action="store_true",
        help=_("add the berths and yards that the terminal lacks, for this run"),
    )
    add(
        "--not-ours",
        action="append",
        default=[],
        metavar="BERTH",
        help=_("leave out the calls at a berth of another terminal; a saved project remembers it"),
    )
    add("--estimate-counts", action="store_true", help=_("estimate the counts of the calls that have none"))
    add(
        "--moves-per-hour",
        type=float,
        metavar="N",
        help=_("the same, at this pace over the stay where a vessel has no earlier call"),
    )
    add(
        "--remembered",
        action="store_true",
        help=_("start from the choices last made in the window for this header"),
    )


def schedule_from(
    args: argparse.Namespace, terminal: Terminal | None, path: Path | None = None
) -> tuple[Schedule, Terminal]:
    """A schedule that can be planned, and its terminal. Notes and unusable rows go to standard error."""
    reading = reading_from(args, terminal, path)
    if reading.questions:
        raise refusal(reading, reading.questions)
    warn(*(f"{reading.source.name}: {line}" for line in remarks(reading)))
    return reading.schedule, reading.terminal


def reading_from(args: argparse.Namespace, terminal: Terminal | None, path: Path | None = None) -> Reading:
    """The window's remembered choices count only when asked for, so that a command always does the same."""
    source = open_source(Path(path or args.schedule), args.encoding)
    choices = _choices(args, source, terminal)
    if args.not_ours:
        terminal = _without_berths(args.not_ours, terminal)
    if args.column:
        unaided = interpret(source, choices, terminal)
        choices = replace(choices, columns=choices.columns + _columns(args.column, unaided))
    reading = interpret(source, choices, terminal)
    if not reading.questions:
        for option, given, met in (
            ("--map-berth", args.map_berth, reading.berths),
            ("--map-yard", args.map_yard, reading.yards),
        ):
            for name, _target in (_pair(option, item) for item in given):
                if not any(same_name(name, match.name) for match in met):
                    warn(_("{option}: no call that was read has “{name}”.").format(option=option, name=name))
    return reading


def _without_berths(names: list[str], terminal: Terminal | None) -> Terminal:
    if terminal is None:
        raise InputError(_("--not-ours needs a terminal: give a project, or --terminal."))
    for name in names:
        if any(same_name(name, berth) for berth in terminal.berth_names):
            raise InputError(_("--not-ours: “{name}” is one of the terminal's berths.").format(name=name))
        terminal = with_other_berth(terminal, name)
    return terminal


def remarks(reading: Reading) -> list[str]:
    left_out = _("Row {row} is left out: {cause}")
    return [
        *(left_out.format(row=row.row, cause=row.cause) for row in reading.schedule.left_out),
        *(_("Note: {note}").format(note=note) for note in reading.notes),
    ]


def refusal(reading: Reading, questions: tuple[Question, ...]) -> InputError:
    return InputError(
        f"{reading.source.origin}: " + " ".join(advised(question, reading) for question in questions)
    )


def advised(question: Question, reading: Reading) -> str:
    """The question, with the option that answers it."""
    unmatched = any(match.target is None for match in (*reading.berths, *reading.yards))
    advice = {
        Topic.COLUMNS: _("If it is a schedule, name its columns with --column, as in --column berth=C."),
        Topic.DATE_ORDER: _("Say which with --date-order dmy, mdy or ymd."),
        Topic.SITE: _("Choose one with --site NAME, or take them together with --site all.")
        if reading.sites
        else "",
        Topic.NO_COUNTS: _(
            "Add --estimate-counts, fill in the counts in the window, or name a column with --column."
        ),
        Topic.NO_CALLS: _("Use --map-berth, --map-yard or --add-unknown.") if unmatched else "",
    }
    return f"{question.text} {advice[question.topic]}".strip()


def _choices(args: argparse.Namespace, source: Source, terminal: Terminal | None) -> Choices:
    known = _remembered(source) if args.remembered else Choices()
    if args.header_row is not None:
        require_range("--header-row", args.header_row, 0, MAX_ROWS)
    require_range("--moves-per-hour", args.moves_per_hour, 1, MOST_MOVES_PER_HOUR)
    require_range("--year", args.year, FIRST_YEAR, LAST_YEAR)
    return replace(
        known,
        sheet=known.sheet if args.sheet is None else args.sheet,
        header_row=known.header_row if args.header_row is None else args.header_row,
        date_order=DateOrder(args.date_order) if args.date_order else None,
        year=args.year,
        site=ALL_SITES if args.site == "all" else args.site or known.site,
        start=_day("--from", args.arrivals_from),
        end=_day("--to", args.arrivals_to),
        berths=known.berths
        + _matches("--map-berth", args.map_berth, terminal.berth_names if terminal else None),
        yards=known.yards + _matches("--map-yard", args.map_yard, terminal.yard_names if terminal else None),
        add_unknown=args.add_unknown,
        encoding=args.encoding or known.encoding,
        estimate_counts=args.estimate_counts or args.moves_per_hour is not None,
        moves_per_hour=args.moves_per_hour,
    )


def _remembered(source: Source) -> Choices:
    from quayplan.core.reading.memory import recall  # slow to import, and seldom needed

    known = recall(source) or Choices()
    if known == Choices():
        warn(_("No choices are remembered for this header."))
    return known


def _day(option: str, text: str | None) -> date | None:
    if text is None:
        return None
    try:
        moment = parse_moment(text)
    except InputError as error:
        raise InputError(f"{option}: {error}") from None
    stamp = stamp_of(text)
    return moment.date() if stamp and stamp.clock is None else moment


def _pair(option: str, item: str) -> tuple[str, str]:
    left, _sign, right = (part.strip() for part in item.partition("="))
    if not left or not right:
        raise InputError(
            _("{option}: “{value}” must be two names with = between them.").format(option=option, value=item)
        )
    return left, right


def _matches(option: str, items: list[str], known: tuple[str, ...] | None) -> tuple[Match, ...]:
    matches = tuple(Match(*_pair(option, item)) for item in items)
    for match in matches:
        if known is not None and match.target not in (match.name, *known):
            message = _("{option}: the terminal has no “{name}”. It has: {names}.")
            raise InputError(message.format(option=option, name=match.target, names=", ".join(known)))
    return matches


def _columns(items: list[str], unaided: Reading) -> tuple[ColumnChoice, ...]:
    """Naming a role's column takes the role from the columns that were guessed for it, yards apart."""
    named = []
    for name, column in (_pair("--column", item) for item in items):
        name = name.lower().replace("-", "_")
        if name not in (*Role, _IGNORE):
            message = _("--column: there is no role “{name}”. The roles are: {roles}.")
            raise InputError(message.format(name=name, roles=", ".join([*Role, _IGNORE])))
        named.append(ColumnChoice(_index(column, unaided.table), None if name == _IGNORE else Role(name)))
    taken = {choice.role for choice in named} - {None, Role.YARD}
    return (*(ColumnChoice(index, None) for index, role in enumerate(unaided.roles) if role in taken), *named)


def _index(column: str, table: SourceTable) -> int:
    indices = range(len(table.headers))
    by_header = [index for index in indices if squeezed(table.headers[index]) == squeezed(column) != ""]
    found = by_header or [
        index for index in indices if column.upper() in (column_letter(index), str(index + 1))
    ]
    if len(found) != 1:
        columns = ", ".join(f"{column_letter(index)} {table.title(index)}" for index in indices[:40])
        message = _("--column: “{name}” does not name one column. The columns are: {columns}.")
        raise InputError(message.format(name=column, columns=columns))
    return found[0]
