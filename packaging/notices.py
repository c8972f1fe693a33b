"""The licences of everything in the executable, gathered into its folder `licences`."""

import json
import re
import shutil
import subprocess
import sys
import sysconfig
from importlib import metadata
from pathlib import Path
from typing import Any

from packaging.requirements import Requirement

HERE = Path(__file__).resolve().parent
_NOTICE = re.compile(r"\.dist-info/.*(licen[cs]e|copying|notice)", re.IGNORECASE)
_BILL_OF_MATERIALS = re.compile(r"\.dist-info/sboms/.*cyclonedx\.json")
# Their wheels hold only the text of Qt's commercial licence, which is not the one that we use them under.
_UNDER_LGPL = ("pyside6", "shiboken6")


def write_notices(bundle: Path, binaries: list[Path]) -> None:
    """`binaries` are the libraries in the bundle, by the paths that they were taken from."""
    shutil.copy(HERE.parent / "LICENSE", bundle / "LICENSE.txt")
    folder = Path(shutil.copytree(HERE / "licences", bundle / "licences"))
    places = (Path(sysconfig.get_path("stdlib"), "LICENSE.txt"), Path(sys.base_prefix, "LICENSE.txt"))
    shutil.copy(next(path for path in places if path.exists()), folder / "Python.txt")
    # PyInstaller's loader is in the executable, but not what PyInstaller itself needs.
    for name in sorted({*_needed_by("quayplan"), "pyinstaller"}):
        copy_notices(metadata.distribution(name), folder)
    for package in _debian_packages(binaries):
        if (notice := Path("/usr/share/doc", package, "copyright")).exists():
            _copy(notice, folder / "system" / f"{package}.txt")


def _needed_by(name: str) -> set[str]:
    requirements = map(Requirement, metadata.requires(name) or ())
    direct = {r.name for r in requirements if not r.marker or r.marker.evaluate({"extra": ""})}
    return direct.union(*map(_needed_by, direct))


def copy_notices(distribution: metadata.Distribution, folder: Path) -> None:
    """Give a package a folder with its licences. The build ends here if one is missing."""
    own_folder = folder / f"{distribution.name}-{distribution.version}"
    if distribution.name.lower().startswith(_UNDER_LGPL):
        _copy(HERE / "licences" / "LGPL-3.0.txt", own_folder / "LGPL-3.0.txt")
        return
    notices = [file for file in distribution.files or () if _NOTICE.search(file.as_posix())]
    if not notices:
        sys.exit(f"{distribution.name} comes with no licence file.")
    for file in notices:
        flat_name = "-".join(part for part in file.parts[1:] if part != "licenses")
        _copy(Path(file.locate()), own_folder / flat_name)
    if parts := [_describe_rust_part(part) for part in _rust_parts(distribution)]:
        (own_folder / "rust-parts.txt").write_text("\n".join(parts), encoding="utf-8")


def _rust_parts(distribution: metadata.Distribution) -> list[dict[str, Any]]:
    """The Rust libraries that are compiled into a package, as its CycloneDX file lists them."""
    bills = (file for file in distribution.files or () if _BILL_OF_MATERIALS.search(file.as_posix()))
    parts = (part for bill in bills for part in json.loads(bill.read_binary()).get("components", ()))
    return [
        part
        for part in parts
        if part.get("purl", "").startswith("pkg:cargo/") and part.get("scope") != "excluded"
    ]


def _describe_rust_part(part: dict[str, Any]) -> str:
    name = part["name"]
    expression = " AND ".join(licence.get("expression", "") for licence in part.get("licenses", ()))
    texts = rust_licence_texts(name, expression)
    if not texts:
        sys.exit(
            f"The Rust library {name} ({expression}) needs its text in packaging/licences/rust/{name}.txt."
        )
    authors = part.get("author") or f"the authors of {name}"
    return f"{name} {part['version']}\n    Copyright {authors}\n    {expression}: {', '.join(texts)}\n"


def rust_licence_texts(name: str, expression: str) -> list[str]:
    """The files under `licences` that cover a Rust library with this SPDX expression. Empty if none do."""
    own_text = f"rust/{name.removesuffix('_derive')}.txt"  # a library's macros are under its licence
    common_texts = [f"{licence}.txt" for licence in ("Apache-2.0", "MIT") if licence in expression][:1]
    if (HERE / "licences" / own_text).exists():
        return [own_text, *common_texts] if " AND " in expression else [own_text]
    return [] if " AND " in expression else common_texts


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
