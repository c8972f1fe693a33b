"""The arguments that say how to read a folder of downloads, for `replay` and `simulate`."""

import argparse
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from quayplan.cli.output import warn
from quayplan.core.errors import InputError
from quayplan.core.files.download_time import time_in_name
from quayplan.core.history.downloads import read_download, read_folder
from quayplan.core.history.history import History
from quayplan.core.i18n import _
from quayplan.core.model.terminal import Terminal
from quayplan.core.reading.cells.moments import DateOrder
from quayplan.core.reading.cells.values import parse_moment
from quayplan.core.reading.common.choices import ALL_SITES, Choices


def add_history_arguments(parser: argparse.ArgumentParser) -> None:
    """`history_from` reads them."""
    add = parser.add_argument_group(_("reading the downloads")).add_argument
    meaning = _("the time of a file that has none in its name; may be repeated")
    add("--downloaded", action="append", default=[], metavar="FILE=TIME", help=meaning)
    add("--sheet", metavar="NAME", help=_("the sheet with the calls"))
    add("--site", metavar="NAME|all", help=_("the site to read, in a file that holds several"))
    orders = [order.value for order in DateOrder]
    add("--date-order", choices=orders, help=_("how to read a date such as 03/04/26"))
    add("--estimate-counts", action="store_true", help=_("estimate the counts of the calls that have none"))


def timed_files(folder: Path) -> list[Path]:
    """The folder's files that have a time in their names, which no output may replace."""
    return [path for path in folder.glob("*") if time_in_name(path.name)]


def history_from(args: argparse.Namespace, terminal: Terminal) -> tuple[History, list[str]]:
    """The history in `args.folder`, and a sentence for each file that is passed over."""
    choices = Choices(
        sheet=args.sheet,
        site=ALL_SITES if args.site == "all" else args.site,
        date_order=DateOrder(args.date_order) if args.date_order else None,
        estimate_counts=args.estimate_counts,
    )
    times = dict(_given_time(args.folder, item) for item in args.downloaded)
    return read_history(args.folder, terminal, choices, times)


def read_history(
    folder: Path, terminal: Terminal, choices: Choices, times: dict[str, datetime]
) -> tuple[History, list[str]]:
    """`times` are by file name. Files that are passed over, and rows that are left out, are warned of."""
    found = read_folder(folder, lambda path: read_download(path, terminal, choices))
    downloads = [
        replace(each, downloaded=times.get(each.source, each.downloaded)) for each in found.downloads
    ]
    no_time = _("{file} has no time in its name, such as 2026-07-14_1735.")
    passed_over = [*found.unreadable, *(no_time.format(file=d.source) for d in downloads if not d.downloaded)]
    warn(*(_("Passed over: {reason}").format(reason=reason) for reason in passed_over))
    for download in downloads:
        for row in download.left_out if download.downloaded else ():
            warn(
                f"{download.source}: "
                + _("Row {row} is left out: {cause}").format(row=row.row, cause=row.cause)
            )
    return History.of(downloads), passed_over


def _given_time(folder: Path, item: str) -> tuple[str, datetime]:
    file, _sign, time = item.rpartition("=")
    name = Path(file.strip()).name
    if not name or not (folder / name).is_file():
        message = _(
            "--downloaded {value}: give a file of the folder and its time, as in FILE=2026-07-14T17:35."
        )
        raise InputError(message.format(value=item))
    try:
        return name, parse_moment(time)
    except InputError as error:
        raise InputError(f"--downloaded {item}: {error}") from None
