"""Build, install, try and uninstall the Windows program under Wine. Run it on Debian, as root.

python packaging/check_windows.py                      the whole check
python packaging/check_windows.py --pictures FOLDER    also save the window and a PDF in both languages
python packaging/check_windows.py --tests [ARGUMENTS]  run the tests there instead; arguments go to pytest
"""

from __future__ import annotations

import argparse
import os
import sys
from pathlib import Path

from environment import require_python
from linux_packages import provide_debian_programs
from under_wine.building import build_installer, copy_source, run_tests
from under_wine.debian import debian_with_wine
from under_wine.downloads import OLDER
from under_wine.installed import Installation
from under_wine.screen import virtual_screen
from under_wine.steps import Failure
from under_wine.wine import Wine, fresh_wine

ROOT = Path(__file__).resolve().parents[1]
CACHE = Path("/var/cache/quayplan-windows")
_PROGRAMS = {
    "debootstrap": "debootstrap",
    "import": "imagemagick",
    "npm": "npm",
    "xdotool": "xdotool",
    "Xvfb": "xvfb",
}
_ISOLATED = "--isolated"


def main() -> int:
    arguments = _parser().parse_args()
    require_python()
    if sys.platform != "linux" or os.geteuid() != 0:
        sys.exit("This check needs Debian, and root.")
    if arguments.project and not arguments.project.is_file():
        sys.exit(f"There is no file {arguments.project}.")
    cache = arguments.cache.resolve()
    if not arguments.isolated:
        provide_debian_programs(_PROGRAMS)
        _start_again_isolated(cache)
    try:
        root = debian_with_wine(cache)
        with virtual_screen() as screen, fresh_wine(root, screen).booted() as wine:
            try:
                _check(wine, cache, arguments)
            except Failure:
                screen.photograph(picture := cache / "failure.png")
                print(f"The screen is saved as {picture}, and drive C: is {wine.drive}.", file=sys.stderr)
                raise
    except Failure as failure:
        sys.exit(f"FAILED: {failure}")
    print("Passed under Wine, with", ", ".join(f"{name} {version}" for name, version in OLDER.items()))
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--cache", type=Path, default=CACHE, help=f"where the set-up is kept; {CACHE}")
    parser.add_argument("--pictures", type=Path, metavar="FOLDER")
    parser.add_argument("--project", type=Path, help="a planned project to open, in place of the sample")
    parser.add_argument("--tests", nargs=argparse.REMAINDER)
    parser.add_argument(_ISOLATED, action="store_true", help=argparse.SUPPRESS)
    return parser


def _start_again_isolated(cache: Path) -> None:
    """In namespaces of its own, so that every mount and process goes when the check ends, however it ends.

    `flock` lets one check use the cache at a time. The shell is the first process, which reaps orphans.
    """
    cache.mkdir(parents=True, exist_ok=True)
    lock = ["flock", "--no-fork", str(cache / "lock")]
    namespaces = ["unshare", "--mount", "--pid", "--kill-child", "--mount-proc"]
    shell = ["bash", "-c", '"$@"; exit', "bash"]
    os.execvp(lock[0], [*lock, *namespaces, *shell, sys.executable, __file__, _ISOLATED, *sys.argv[1:]])


def _check(wine: Wine, cache: Path, arguments: argparse.Namespace) -> None:
    source = copy_source(ROOT, wine)
    if arguments.tests is not None:
        run_tests(wine, source, cache, arguments.tests)
        return
    installation = Installation(wine)
    installation.install(build_installer(wine, source, cache))
    installation.self_test()
    installation.plan_the_sample()
    installation.place_an_order()
    installation.replay()
    if arguments.project:
        installation.use_project(arguments.project)
    installation.open_by_file_type()
    if arguments.pictures:
        arguments.pictures.mkdir(parents=True, exist_ok=True)
        for language in ("en", "ko"):
            installation.take_pictures(arguments.pictures, language)
    installation.uninstall_while_running()
    installation.uninstall()


if __name__ == "__main__":
    sys.exit(main())
