"""`quayplan generate`."""

import argparse
from datetime import date, datetime, time
from pathlib import Path

from quayplan.cli import output
from quayplan.core.assumptions.starter import starter_terminal
from quayplan.core.export.schedule_file import write_schedule
from quayplan.core.files.terminal_file import load_terminal
from quayplan.core.i18n import _
from quayplan.core.model.schedule import Schedule
from quayplan.core.studies.generator import DEFAULT_START, SETTINGS, Traffic, describe, generate_schedule


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The options of `generate`, with one for each setting of the traffic."""
    parser.add_argument(
        "--days", type=int, default=7, metavar="N", help=_("how many days; a week if not given")
    )
    parser.add_argument(
        "--seed", type=int, default=0, metavar="N", help=_("the same seed gives the same file")
    )
    parser.add_argument("--out", type=Path, required=True, metavar="FILE", help=_("an .xlsx or .csv file"))
    parser.add_argument(
        "--terminal", type=Path, metavar="T.json", help=_("use this terminal's berths; otherwise 1, 2 and 3")
    )
    parser.add_argument(
        "--start",
        type=date.fromisoformat,
        default=DEFAULT_START.date(),
        metavar="YYYY-MM-DD",
        help=_("First day"),
    )
    group = parser.add_argument_group(_("the traffic; the defaults are the study's"))
    for name, title, _least, _most in SETTINGS:
        default = getattr(Traffic(), name)
        about = f"{_(title)}: {default:,.0f}"
        group.add_argument(
            f"--{name.replace('_', '-')}", type=float, default=default, metavar="N", help=about
        )


def run(args: argparse.Namespace) -> int:
    """Write an invented schedule, and describe it. Returns the exit code."""
    output.require_suffix(args.out, ".xlsx", ".csv")
    output.check_outputs([args.out], [args.terminal])
    terminal = load_terminal(args.terminal) if args.terminal else starter_terminal(Schedule())
    traffic = Traffic(**{name: getattr(args, name) for name, *_rest in SETTINGS})
    schedule = generate_schedule(
        terminal, args.days, args.seed, traffic, datetime.combine(args.start, time())
    )
    write_schedule(schedule, terminal, args.out)
    output.say(describe(schedule), _("Saved {file}").format(file=args.out))
    return output.DONE
