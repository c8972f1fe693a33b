"""The licences of everything in the executable, gathered into its folder `licences`."""

import re
import shutil
import subprocess
import sys
import sysconfig
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement

HERE = Path(__file__).resolve().parent
_NOTICE = re.compile(
    r"\.dist-info/.*(licen[cs]e|copying|notice|sboms/.*(\.cdx|cyclonedx)\.json)", re.IGNORECASE
)


def write_notices(bundle: Path, binaries: list[Path]) -> None:
    """`binaries` are the libraries in the bundle, by the paths that they were taken from."""
    shutil.copy(HERE.parent / "LICENSE", bundle / "LICENSE.txt")
    folder = Path(shutil.copytree(HERE / "licences", bundle / "licences"))
    places = (Path(sysconfig.get_path("stdlib"), "LICENSE.txt"), Path(sys.base_prefix, "LICENSE.txt"))
    shutil.copy(next(path for path in places if path.exists()), folder / "Python.txt")
    # PyInstaller's loader is in the executable, but not what PyInstaller itself needs.
    for name in sorted({*_needed_by("quayplan"), "pyinstaller"}):
        _copy_notices(metadata.distribution(name), folder)
    for package in _debian_packages(binaries):
        if (notice := Path("/usr/share/doc", package, "copyright")).exists():
            _copy(notice, folder / "system" / f"{package}.txt")


def _needed_by(name: str) -> set[str]:
    requirements = map(Requirement, metadata.requires(name) or ())
    direct = {r.name for r in requirements if not r.marker or r.marker.evaluate({"extra": ""})}
    return direct.union(*map(_needed_by, direct))


def _copy_notices(distribution: metadata.Distribution, folder: Path) -> None:
    notices = [file for file in distribution.files or () if _NOTICE.search(file.as_posix())]
    if not notices:
        sys.exit(f"{distribution.name} comes with no licence file.")
    for file in notices:
        flat_name = "-".join(part for part in file.parts[1:] if part != "licenses")
        _copy(Path(file.locate()), folder / f"{distribution.name}-{distribution.version}" / flat_name)


def _debian_packages(binaries: list[Path]) -> set[str]:
    """The owners of the system's own libraries, on a system with dpkg."""
    system = [path for path in binaries if path.is_absolute() and path.parts[1] in ("lib", "usr")]
    if not system or not shutil.which("dpkg-query"):
        return set()
    patterns = [f"*/{path.parent.name}/{path.name}" for path in system]
    found = subprocess.run(["dpkg-query", "--search", *patterns], capture_output=True, check=False)
    return {line.split(":")[0] for line in found.stdout.decode("utf-8").splitlines()}


def _copy(source: Path, target: Path) -> None:
    target.parent.mkdir(exist_ok=True)
    shutil.copy(source, target)
