"""Build dist/quayplan/ and an archive of it, in an environment of pinned versions (.venv-build).

python packaging/build.py               build
python packaging/build.py --self-test   build, then unpack the archive elsewhere and self-test it
"""

from __future__ import annotations

import argparse
import os
import platform
import runpy
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from environment import Environment, require_python
from linux_packages import provide_for_pyinstaller, provide_for_qt

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
BUNDLE = ROOT / "dist" / "quayplan"
VERSION = runpy.run_path(str(ROOT / "core" / "__init__.py"))["__version__"]
MAX_MEGABYTES = 250
NEWEST_PYTHON = (3, 14)  # the newest for which every pin of requirements.txt has a wheel on every system
WINDOWS = os.name == "nt"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--self-test", action="store_true")
    arguments = parser.parse_args()
    require_python()
    require_python_for_pins()
    provide_for_qt()
    provide_for_pyinstaller()
    freeze(prepared_environment())
    if sys.platform == "linux":
        strip_python()
    megabytes = require_small(BUNDLE)
    archive = make_archive()
    print(f"{BUNDLE}: {megabytes:.0f} MB\n{archive}: {archive.stat().st_size / 1e6:.0f} MB", flush=True)
    return self_test(archive) if arguments.self_test else 0


def require_python_for_pins() -> None:
    """End before anything is installed, if this Python cannot give a sound build."""
    if sys.version_info[:2] > NEWEST_PYTHON:
        newest = ".".join(map(str, NEWEST_PYTHON))
        sys.exit(f"The pinned libraries are for Python up to {newest}. Build with one of those.")
    if WINDOWS and Path(sys.base_prefix, "conda-meta").is_dir():
        sys.exit(
            "A conda Python brings libraries that clash with Qt's. Build with the Python from python.org."
        )


def prepared_environment() -> Environment:
    environment, pins = Environment(ROOT / ".venv-build"), HERE / "requirements.txt"
    options = ["--no-deps", "--force-reinstall"]
    environment.install([*options, "--requirement", str(pins)], pins, HERE / "unused.py")
    shutil.rmtree(ROOT / "build" / "lib", ignore_errors=True)  # setuptools would ship files deleted since
    if environment.pip_install(*options, "--no-build-isolation", "."):
        sys.exit("Quayplan could not be installed: see above.")
    if subprocess.call(environment.module("pip", "check")):
        sys.exit(f"Bring {pins} up to date with pyproject.toml.")
    return environment


def freeze(environment: Environment) -> None:
    work = ROOT / "build" / "pyinstaller"
    options = [
        "--noconfirm",
        "--clean",
        "--log-level=WARN",
        f"--distpath={BUNDLE.parent}",
        f"--workpath={work}",
    ]
    command = environment.module("PyInstaller", *options, str(HERE / "quayplan.spec"))
    print("Building the executable.", flush=True)
    if subprocess.call(command, env={**os.environ, "PYINSTALLER_CONFIG_DIR": str(work / "cache")}):
        sys.exit("PyInstaller failed: see above.")


def strip_python() -> None:
    """A Python built from source carries debug data. The wheels stay: strip can break patched libraries."""
    own = [*BUNDLE.glob("_internal/libpython3*"), *BUNDLE.glob("_internal/python3*/lib-dynload/*.so")]
    subprocess.run(["strip", "--strip-debug", *own], check=True)


def require_small(bundle: Path) -> float:
    """Its size in megabytes. The build ends here if that is over the limit."""
    megabytes = sum(path.lstat().st_size for path in bundle.rglob("*") if not path.is_dir()) / 1e6
    if megabytes > MAX_MEGABYTES:
        sys.exit(f"{bundle} holds {megabytes:.0f} MB, over the limit of {MAX_MEGABYTES} MB.")
    return megabytes


def make_archive() -> Path:
    """Elsewhere than on Windows the folder holds links, which zip would lose."""
    system = {"Darwin": "macos"}.get(platform.system(), platform.system())
    name = f"quayplan-{VERSION}-{system}-{platform.machine()}".lower()
    kind = "zip" if WINDOWS else "gztar"
    return Path(shutil.make_archive(str(BUNDLE.parent / name), kind, BUNDLE.parent, BUNDLE.name))


def self_test(archive: Path) -> int:
    """As staff run it: from a folder with a space and Korean letters, with no Python on the path."""
    with tempfile.TemporaryDirectory(prefix="부두 계획 ") as folder:
        if WINDOWS:
            shutil.unpack_archive(archive, folder)
        else:
            subprocess.run(["tar", "-xzf", str(archive), "-C", folder], check=True)
        own = ("PYTHON", "VIRTUAL_ENV", "LD_LIBRARY_PATH")
        variables = {name: value for name, value in os.environ.items() if not name.startswith(own)}
        variables["PATH"] = str(Path(os.environ["SYSTEMROOT"], "System32")) if WINDOWS else folder
        programs = ("quayplan-cli.exe", "quayplan.exe") if WINDOWS else ("quayplan",)
        commands = ([str(Path(folder, BUNDLE.name, program)), "self-test"] for program in programs)
        return int(
            any(subprocess.call(command, cwd=folder, env=variables, timeout=600) for command in commands)
        )


if __name__ == "__main__":
    sys.exit(main())
