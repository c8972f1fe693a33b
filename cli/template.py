"""`quayplan template`: an empty schedule for a terminal."""

import argparse
from pathlib import Path

from quayplan.cli.output import DONE, check_outputs, require_suffix, say
from quayplan.core.assumptions.starter import starter_terminal
from quayplan.core.export.template import write_template
from quayplan.core.files.terminal_file import load_terminal
from quayplan.core.i18n import _
from quayplan.core.model.schedule import Schedule


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The options of `template`."""
    parser.add_argument(
        "--terminal",
        type=Path,
        metavar="T.json",
        help=_("the terminal file; without one, a terminal is assumed"),
    )
    parser.add_argument(
        "--out", type=Path, required=True, metavar="FILE.xlsx", help=_("the workbook to write")
    )


def run(args: argparse.Namespace) -> int:
    """Write the empty schedule. Returns the exit code."""
    require_suffix(args.out, ".xlsx")
    check_outputs([args.out], [args.terminal])
    terminal = load_terminal(args.terminal) if args.terminal else starter_terminal(Schedule())
    write_template(terminal, args.out)
    say(_("Wrote {file}, for berths {berths}.").format(file=args.out, berths=", ".join(terminal.berth_names)))
    return DONE
