"""The entry point: a subcommand, or the window."""

import argparse
import contextlib
import difflib
import io
import os
import re
import sys
import time
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import NoReturn

from quayplan.cli.output import warn
from quayplan.core import __version__
from quayplan.core.errors import InputError, QuayplanError
from quayplan.core.files.language import preferred_language
from quayplan.core.i18n import LANGUAGES, N_, _, set_language

BAD_INPUT = 2
INTERRUPTED = 130

# Each is a module of this package with `add_arguments(parser)` and `run(args)`, imported only when used.
COMMANDS = {
    "plan": N_("plan a schedule, and write the workbook"),
    "inspect": N_("show what is read from a schedule file"),
    "template": N_("write an empty schedule for a terminal"),
    "generate": N_("make up a schedule, to try a terminal"),
    "replan": N_("plan again from a given time, with a newer schedule"),
    "order": N_("place the order for a day's crews"),
    "alternatives": N_("find several different plans and compare them"),
    "simulate": N_("test a plan against late ships and breakdowns"),
    "replay": N_("try ways of ordering crews on past downloads"),
    "study": N_("see how cost and shortfall change with capacity"),
    "self-test": N_("check that this installation works"),
}


class _Formatter(argparse.RawDescriptionHelpFormatter):
    def _get_help_string(self, action: argparse.Action) -> str:
        """A percent sign in a translation is not a format."""
        return re.sub("%%?", "%%", action.help or "")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(_("{problem} (see “{command} --help”)").format(problem=message, command=self.prog))


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command line, and return its exit code."""
    _prepare_streams()
    try:
        return _dispatch(list(sys.argv[1:] if argv is None else argv))
    except QuayplanError as error:
        warn(f"quayplan: {error}")
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except SystemExit as request:  # --help and --version
        return int(request.code or 0)


def _prepare_streams() -> None:
    """A windowed build has no streams, and Korean Windows would give a pipe CP949."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, io.StringIO())
        elif isinstance(stream, io.TextIOWrapper):
            with contextlib.suppress(OSError, ValueError):
                stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def _dispatch(arguments: list[str]) -> int:
    set_language(preferred_language())
    chosen, arguments = _parser("quayplan", add_help=False).parse_known_args(arguments)
    if chosen.language:
        set_language(chosen.language)
    if arguments and arguments[0] in COMMANDS:
        return _run_command(arguments[0], arguments[1:])
    path = _window_file(arguments)
    if chosen.language:
        os.environ["QUAYPLAN_LANGUAGE"] = chosen.language
    from quayplan.gui.app import run

    return run(path)


def _parser(program: str, *, add_help: bool = True) -> argparse.ArgumentParser:
    parser = _Parser(prog=program, add_help=False, allow_abbrev=False, formatter_class=_Formatter)
    parser._positionals.title = _("positional arguments")
    parser._optionals.title = _("options")
    if add_help:
        parser.add_argument("-h", "--help", action="help", help=_("show this help"))
    parser.add_argument(
        "--version", action="version", version=f"Quayplan {__version__}", help=_("show the version")
    )
    parser.add_argument(
        "--language", choices=list(LANGUAGES), help=_("the language of messages and workbooks")
    )
    return parser


def _run_command(name: str, arguments: list[str]) -> int:
    started = argparse.Namespace(began=time.monotonic())  # loading the command counts towards a time limit
    command = import_module(f"quayplan.cli.{name.replace('-', '_')}")
    parser = _parser(f"quayplan {name}")
    parser.description = _(COMMANDS[name])
    command.add_arguments(parser)
    return command.run(parser.parse_args(arguments, started))


def _window_file(arguments: list[str]) -> Path | None:
    parser = _parser("quayplan")
    parser.usage = "quayplan [FILE]\n       quayplan COMMAND [--help] ..."
    parser.description = _(
        "Plans quay cranes, vehicles and yard cranes for every shift of a container terminal."
    )
    parser.epilog = "\n".join([_("commands:"), *(f"  {name:14}{_(job)}" for name, job in COMMANDS.items())])
    parser.add_argument(
        "file", nargs="?", type=Path, metavar="FILE", help=_("a schedule or a project to open in the window")
    )
    args, extra = parser.parse_known_args(arguments)
    if args.file and not args.file.suffix and not os.path.lexists(args.file):
        message = _("There is no command or file called “{name}”.").format(name=args.file)
        for near in difflib.get_close_matches(str(args.file), COMMANDS, 1):
            message += " " + _("Did you mean {field}?").format(field=near)
        parser.error(message)
    if extra:
        parser.error(_("The window takes one file and no options. To plan a file, use “quayplan plan”."))
    return args.file
