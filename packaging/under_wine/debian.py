"""A small Debian 13 in a folder, for its Wine 10. Debian 12's Wine cannot load python-calamine."""

from __future__ import annotations

import os
import subprocess
from pathlib import Path

from under_wine.steps import Failure, cached, run

LOCALE = "ko_KR.UTF-8"  # which makes Wine a Korean Windows, with code page 949
_SUITE = "trixie"
# For Tahoma, Arial, Korean and the signs that Windows has in Segoe UI Symbol.
_FONTS = ("fonts-wine", "fonts-liberation", "fonts-nanum", "fonts-dejavu-core")
# Inno Setup and its installers are 32-bit programs.
_PACKAGES = ("wine", "wine64", "wine32:i386", "locales", *_FONTS)


def debian_with_wine(cache: Path) -> Path:
    """The root of that system. Call this before anything is mounted in it, since it may be made afresh."""
    return cached(cache / "debian", (_SUITE, _PACKAGES, LOCALE), _make)


def _make(root: Path) -> None:
    variables = {**os.environ, "DEBIAN_FRONTEND": "noninteractive", "LC_ALL": "C.UTF-8"}
    quietly = {"stdout": subprocess.DEVNULL, "env": variables}
    run("debootstrap", "--variant=minbase", _SUITE, root, _mirror(), **quietly)
    run("chroot", root, "dpkg", "--add-architecture", "i386", **quietly)
    apt = ("chroot", root, "apt-get", "-y", "-qq", "-o", "Dpkg::Use-Pty=0")
    run(*apt, "update", **quietly)
    run(*apt, "install", "--no-install-recommends", *_PACKAGES, **quietly)
    run(*apt, "clean", **quietly)
    run("chroot", root, "localedef", "-i", LOCALE.removesuffix(".UTF-8"), "-f", "UTF-8", LOCALE, **quietly)


def _mirror() -> str:
    """Where this computer's apt gets Debian itself."""
    query = ("apt-get", "indextargets", "--format", "$(REPO_URI)", "Label: Debian")
    if not (mirrors := run(*query, stdout=subprocess.PIPE).split()):
        raise Failure("apt knows no mirror of Debian. This check needs Debian, after `apt-get update`.")
    return mirrors[0].rstrip("/")
