"""`quayplan order`."""

import argparse
from collections.abc import Iterator
from datetime import date, datetime, time
from pathlib import Path

from quayplan.cli import output
from quayplan.cli.layout import aligned
from quayplan.core import text
from quayplan.core.errors import InputError
from quayplan.core.files.on_disk import SeenFile
from quayplan.core.i18n import _
from quayplan.core.model.terminal import Equipment
from quayplan.core.model.validation import require_wall_clock
from quayplan.core.orders.placing import place_orders, placed_orders, proposed_orders, shifts_of
from quayplan.core.project.project import Project
from quayplan.core.project.project_file import SUFFIX, is_project, load_project, save_project
from quayplan.core.reading.cells.values import parse_moment


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The project, the day, and the files to write."""
    parser.add_argument("project", type=Path, metavar="PROJECT", help=_("a project with a plan"))
    parser.add_argument(
        "--day", required=True, metavar="DATE", help=_("order the shifts that start on this day")
    )
    parser.add_argument("--at", metavar="TIME", help=_("when the order is placed; otherwise at its deadline"))
    group = parser.add_argument_group(_("the results"))
    group.add_argument(
        "--save-project", type=Path, metavar=f"FILE{SUFFIX}", help=_("write the project with the order in it")
    )
    group.add_argument("--out", type=Path, metavar="ORDER.xlsx", help=_("write the order's page"))
    output.add_json_argument(group)


def run(args: argparse.Namespace) -> int:
    """Place the order, write the results and print it. Returns the exit code."""
    day = _day_from(args.day)
    _check_files(args)
    seen = SeenFile.now(args.project)  # saving over it must not undo a window's later order
    project = load_project(args.project)
    deadline = project.terminal.ordering.deadline_for(day)
    at = parse_moment(args.at) if args.at else deadline or datetime.combine(day, time())
    if _is_final(project, day, at):
        notes = [_("This order was already placed, and its deadline has gone by. It stays as it is.")]
    else:
        notes = list(_notes(project, day, at))
        project = place_orders(project, proposed_orders(project, day, at))
    orders = placed_orders(project, day)
    data = {
        "day": day.isoformat(),
        "deadline": deadline and deadline.isoformat(),
        "orders": [
            {
                "start": order.start.isoformat(),
                **{kind.value: order[kind] for kind in Equipment},
                "placed": order.placed.isoformat(),
            }
            for order in orders
        ],
    }
    written = output.write_each(
        [
            (args.out, lambda: _write_page(project, day, args.out)),
            (args.save_project, lambda: save_project(project, args.save_project, seen)),
            (args.json, lambda: output.write_json(data, args.json)),
        ]
    )
    if not args.save_project:
        notes.append(_("To keep the order for the next re-plan, give --save-project."))
    output.say(*_table(project, day), "", *notes, *written, json_target=args.json)
    return output.DONE


def _day_from(given: str) -> date:
    try:
        day = date.fromisoformat(given)
    except ValueError:
        raise InputError(_("--day {value}: give a date, as in 2026-07-22.").format(value=given)) from None
    require_wall_clock("--day", datetime.combine(day, time()))
    return day


def _check_files(args: argparse.Namespace) -> None:
    """The project may be saved over itself, since it only gains the order."""
    if not is_project(args.project):
        message = _("{file} is not a project. Make one with “quayplan plan --save-project”.")
        raise InputError(message.format(file=args.project))
    output.require_suffix(args.out, ".xlsx")
    output.require_suffix(args.save_project, SUFFIX)
    output.check_outputs([args.out, args.json], [args.project])
    output.check_outputs([args.out, args.json, args.save_project], [])


def _is_final(project: Project, day: date, at: datetime) -> bool:
    """Nobody is stood down from an order once its deadline has gone by, going by `at` or by the re-plan."""
    closes = project.terminal.ordering.deadline_for(day) or datetime.combine(day, time())
    now = max(at, project.replan.start) if project.replan else at
    return bool(placed_orders(project, day)) and now > closes


def _notes(project: Project, day: date, at: datetime) -> Iterator[str]:
    ordering = project.terminal.ordering
    deadline = ordering.deadline_for(day)
    if deadline is None:
        yield _("The terminal has no deadline for orders. Set ordering.deadline in its file.")
    elif at > deadline:
        yield _("The deadline was {time}.").format(time=text.day_and_time(deadline))
    if placed_orders(project, day):
        yield _("It replaces the order that was placed for this day.")
    if ordering.hold_back:
        message = _("Gangs held back in each shift, to be called late if they are needed: up to {count}.")
        yield message.format(count=ordering.hold_back)


def _table(project: Project, day: date) -> Iterator[str]:
    terminal = project.terminal
    orders = placed_orders(project, day)
    names = {period.start: period.shift.name for period in shifts_of(terminal, day)}
    placed = text.day_and_time(max(order.placed for order in orders))
    yield _("Order for {day}, placed {time}").format(day=text.day(orders[0].start), time=placed)
    rows = [["", *(terminal.label(kind) for kind in Equipment)]]
    for order in orders:
        shift = f"{text.clock(order.start)} {names.get(order.start, '')}"
        rows.append([shift, *(f"{count:,}" for count in order.crews)])
    yield from aligned(rows)


def _write_page(project: Project, day: date, path: Path) -> None:
    from quayplan.core.export.order_sheet import write_order  # slow to load

    write_order(project, day, path)
