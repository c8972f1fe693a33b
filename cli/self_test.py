"""`quayplan self-test`: the one subcommand that opens the window."""

import argparse
import logging
import os
import tempfile
from pathlib import Path

from quayplan.core.i18n import _, language

FAILED = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """`self-test` has no options, only a note for its help."""
    parser.epilog = _("It works in a temporary folder, and leaves your files and settings alone.")


def run(_args: argparse.Namespace) -> int:
    """Drive the real window, with settings in a temporary folder. Returns the exit code."""
    from quayplan.gui.self_test.journey import run_self_test

    with tempfile.TemporaryDirectory(prefix="quayplan 자체 점검 ", ignore_cleanup_errors=True) as folder:
        os.environ.update(QUAYPLAN_HOME=str(Path(folder, "settings")), QUAYPLAN_LANGUAGE=language())
        passed = run_self_test(Path(folder), lambda line: print(line, flush=True))
        logging.shutdown()  # Windows cannot delete the log while it is open
    print(_("The self-test passed.") if passed else _("The self-test failed."))
    return 0 if passed else FAILED
