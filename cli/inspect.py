"""`quayplan inspect`: what is read from a schedule, without planning it."""

import argparse
from pathlib import Path
from typing import Any

from quayplan.cli.layout import aligned
from quayplan.cli.output import DONE, add_json_argument, check_outputs, say, warn, write_json
from quayplan.cli.schedule_options import add_schedule_arguments, advised, reading_from, refusal, remarks
from quayplan.core.i18n import _
from quayplan.core.model.schedule import Call
from quayplan.core.reading.cells.bulk import collector_paused
from quayplan.core.reading.cells.cell import column_letter
from quayplan.core.reading.common.roles import SHOWN
from quayplan.core.reading.reading import Reading


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_schedule_arguments(parser)
    parser.add_argument(
        "--terminal", type=Path, metavar="T.json", help=_("match berths and yards to this terminal")
    )
    add_json_argument(parser)


@collector_paused()
def run(args: argparse.Namespace) -> int:
    check_outputs([args.json], [args.schedule, args.terminal])
    terminal = None
    if args.terminal:
        from quayplan.core.files.terminal_file import load_terminal  # it brings numpy, which is slow to load

        terminal = load_terminal(args.terminal)
    reading = reading_from(args, terminal)
    if not reading.schedule.calls:
        raise refusal(reading, reading.questions)
    if args.json:
        write_json(_as_json(reading), args.json)
    else:
        say(*_layout(reading), "", *_calls(reading), "")
    say(reading.totals, json_target=args.json)
    warn(*remarks(reading), *(advised(question, reading) for question in reading.questions))
    return DONE


def _as_json(reading: Reading) -> dict[str, Any]:
    """What keeps the whole file from being planned is a problem of its header row."""
    whole_file = [
        {"row": reading.table.top + 1, "message": advised(one, reading)} for one in reading.questions
    ]
    return {
        "calls": [_call_json(call) for call in reading.schedule.calls],
        "problems": whole_file
        + [{"row": row.row, "message": str(row.cause)} for row in reading.schedule.left_out],
        "notes": [
            {"rows": note.rows, "message": str(note.message), "check": note.doubt} for note in reading.notes
        ],
    }


def _call_json(call: Call) -> dict[str, Any]:
    data: dict[str, Any] = {
        "vessel": call.vessel,
        "voyage": call.voyage,
        "berth": call.berth,
        "arrival": call.arrival.isoformat(),
        "departure": call.departure.isoformat(),
        "discharge": call.discharge,
        "load": call.load,
        "restow": call.restow,
    }
    if call.yards is not None:
        data["yards"] = dict(call.yards)
    if call.max_cranes is not None:
        data["max_cranes"] = call.max_cranes
    data |= {
        name: moment.isoformat() for name in ("work_start", "work_end") if (moment := getattr(call, name))
    }
    details = ("service", "length", "berth_assumed", "counts_estimated", "stay_estimated")
    return data | {name: value for name in details if (value := getattr(call, name))}


def _layout(reading: Reading) -> list[str]:
    table = reading.table
    where = [reading.source.name, table.grid.name]
    where += [_("header in row {row}").format(row=table.top + 1)] if table.depth else []
    used = [
        [column_letter(c), table.title(c), f"→ {role.label}"] for c, role in enumerate(reading.roles) if role
    ]
    unused = [table.title(c) for c, role in enumerate(reading.roles) if not role and table.headers[c]]
    return [
        " · ".join(filter(None, where)),
        *aligned(used, left=(0, 1, 2)),
        *([_("Not used: {columns}").format(columns=", ".join(unused))] if unused else []),
    ]


def _calls(reading: Reading) -> list[str]:
    header = [_("Row"), *(role.label for role in SHOWN)]
    return aligned([header, *map(reading.call_texts, range(len(reading.call_rows)))], left=(1, 2, 3, 4, 5))
