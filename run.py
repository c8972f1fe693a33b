"""Run Quayplan from a clone. Each command first sets up what it needs in the folder .venv.

python run.py [ARGUMENTS]        the window, or with arguments `quayplan ARGUMENTS`
python run.py test [ARGUMENTS]   the tests; arguments go to pytest
python run.py test quick         some tests of every part, those in tests/quick.txt
python run.py lint               ruff on all code, and mypy on the source
"""

from __future__ import annotations

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
sys.path.insert(0, str(ROOT / "packaging"))

from environment import Environment, require_python  # noqa: E402
from linux_packages import provide_for_qt  # noqa: E402

PACKAGES = ("core", "gui", "cli", "resources")
SCRIPTS = ("run.py", "benchmarks/*.py", "docs/**/*.py", "packaging/*.py")
IN_PARALLEL = ("-q", "-n", "auto", "--maxprocesses=4")


def main(arguments: list[str]) -> int:
    require_python()
    environment = Environment(ROOT / ".venv")
    command = arguments[0] if arguments else None
    for target in [".", f".[{command}]"] if command in ("test", "lint") else ["."]:
        environment.install(["--editable", target], ROOT / "pyproject.toml")
    if command == "lint":
        return lint(environment)
    provide_for_qt()
    if command == "test":
        os.chdir(ROOT)
        if os.name == "nt":  # where Qt finds no fonts when it draws off the screen
            os.environ.setdefault("QT_QPA_FONTDIR", str(Path(os.environ["SYSTEMROOT"], "Fonts")))
        return hand_over(environment.module("pytest", *pytest_arguments(arguments[1:])))
    return hand_over(environment.module("quayplan.cli", *arguments))


def pytest_arguments(given: list[str]) -> list[str]:
    """The whole suite and the quick set use several cores. Anything else goes to pytest as it is."""
    if given[:1] == ["quick"]:
        return [*IN_PARALLEL, "@tests/quick.txt", *given[1:]]
    return given or [*IN_PARALLEL]


def hand_over(command: list[str]) -> int:
    """Let the command alone answer Ctrl+C, and give its exit code."""
    if os.name == "posix":
        os.execv(command[0], command)
    signal.signal(signal.SIGINT, lambda _number, _frame: None)
    return subprocess.call(command)


def lint(environment: Environment) -> int:
    """mypy cannot follow the mapping of folders to packages, so it reads a copy laid out as installed."""
    copy = ROOT / "build" / "lint"
    shutil.rmtree(copy, ignore_errors=True)
    for package in PACKAGES:
        shutil.copytree(ROOT / package, copy / "quayplan" / package, ignore=shutil.ignore_patterns("*.pyc"))
    shutil.copy(ROOT / "packaging" / "top_level" / "__init__.py", copy / "quayplan")
    scripts = [str(path) for pattern in SCRIPTS for path in ROOT.glob(pattern)]
    mypy = environment.module("mypy", "--config-file", str(ROOT / "pyproject.toml"))
    mypy += ["--cache-dir", str(ROOT / ".mypy_cache")]
    codes = [
        subprocess.call(environment.module("ruff", "check"), cwd=ROOT),
        subprocess.call(environment.module("ruff", "format", "--check"), cwd=ROOT),
        subprocess.call([*mypy, "quayplan", *scripts], cwd=copy),
    ]
    return int(any(codes))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
