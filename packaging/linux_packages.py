"""What pip cannot bring on Linux. It is installed where that needs no password; else the line is printed."""

from __future__ import annotations

import ctypes
import os
import shlex
import shutil
import subprocess
import sys
from dataclasses import dataclass


@dataclass(frozen=True)
class Need:
    """A package, by its name under each package manager."""

    apt: str
    dnf: str
    zypper: str
    pacman: str


# Each library that Qt's wheel links to and does not hold: its package on Debian, and on Arch.
QT_LIBRARIES = {
    "libEGL.so.1": ("libegl1", "libglvnd"),
    "libGL.so.1": ("libgl1", "libglvnd"),
    "libX11-xcb.so.1": ("libx11-xcb1", "libx11"),
    "libbrotlidec.so.1": ("libbrotli1", "brotli"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libgssapi_krb5.so.2": ("libgssapi-krb5-2", "krb5"),
    "libgthread-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil"),
    "libxcb-render.so.0": ("libxcb-render0", "libxcb"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
    "libxcb-shm.so.0": ("libxcb-shm0", "libxcb"),
    "libxcb-sync.so.1": ("libxcb-sync1", "libxcb"),
    "libxcb-util.so.1": ("libxcb-util1", "xcb-util"),
    "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb"),
    "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
    "libzstd.so.1": ("libzstd1", "zstd"),
}
FONTCONFIG = Need(*["fontconfig"] * 4)
KOREAN_FONT = Need(
    "fonts-noto-cjk", "google-noto-sans-cjk-fonts", "google-noto-sans-kr-fonts", "noto-fonts-cjk"
)
BINUTILS = Need(*["binutils"] * 4)

# For each program: the field of `Need`, and the commands, of which the last takes the names.
_MANAGERS = {
    "apt-get": ("apt", [["update", "-qq"], ["install", "-y", "-qq", "--no-install-recommends"]]),
    "dnf": ("dnf", [["install", "-y"]]),
    "zypper": ("zypper", [["--non-interactive", "install"]]),
    "pacman": ("pacman", [["-S", "--needed", "--noconfirm"]]),
}


def provide_for_qt() -> None:
    if sys.platform != "linux":
        return
    needs = [
        Need(debian, f"{library}()(64bit)", f"{library}()(64bit)", arch)
        for library, (debian, arch) in QT_LIBRARIES.items()
        if not _loads(library)
    ]
    if not shutil.which("fc-list"):
        needs += [FONTCONFIG, KOREAN_FONT]
    elif not subprocess.run(["fc-list", ":lang=ko"], capture_output=True, check=False).stdout:
        needs.append(KOREAN_FONT)
    _provide(needs, "The window needs system libraries or a Korean font that this computer lacks.")


def provide_for_pyinstaller() -> None:
    if sys.platform == "linux" and not shutil.which("objdump"):
        _provide([BINUTILS], "PyInstaller needs objdump.")


def provide_for_venv() -> None:
    """Debian and Ubuntu ship Python's venv apart."""
    if shutil.which("apt-get"):
        _provide(
            [Need(f"python3.{sys.version_info.minor}-venv", "", "", "")], "This Python lacks its venv module."
        )


def provide_debian_programs(packages: dict[str, str]) -> None:
    """`packages` gives Debian's package for each program that must be on the path."""
    missing = {program: package for program, package in packages.items() if not shutil.which(program)}
    _provide([Need(*[package] * 4) for package in missing.values()], f"This needs {', '.join(missing)}.")


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _provide(needs: list[Need], why: str) -> None:
    if not needs:
        return
    program = next(filter(shutil.which, _MANAGERS), None)
    if program is None:
        _say(f"{why} Install what Debian calls: {' '.join(need.apt for need in needs)}")
        return
    field, steps = _MANAGERS[program]
    commands = [[program, *step] for step in steps]
    commands[-1] += sorted({getattr(need, field) for need in needs})
    as_root = [] if _is_root() else ["sudo"]
    if not as_root or _sudo_is_free():
        _say(f"{why} Installing: {shlex.join(commands[-1])}")
        codes = [_run_unattended([*as_root, *command]) for command in commands]
        if codes[-1] == 0:
            return
    _say(f"{why} Run:\n    " + " && ".join(shlex.join([*as_root, *command]) for command in commands))


def _is_root() -> bool:
    return os.geteuid() == 0


def _sudo_is_free() -> bool:
    probe = ["sudo", "-n", "true"]
    return (
        bool(shutil.which("sudo")) and not subprocess.run(probe, capture_output=True, check=False).returncode
    )


def _run_unattended(command: list[str]) -> int:
    variables = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
    return subprocess.call(command, stdin=subprocess.DEVNULL, stdout=sys.stderr, env=variables)


def _say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)
