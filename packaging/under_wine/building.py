"""What Windows's Python does: the executables, the installer and the tests."""

from __future__ import annotations

import shutil
from pathlib import Path

from build import require_small
from under_wine import downloads
from under_wine.steps import Failure, run, step
from under_wine.wine import FOR_INNO_SETUP, Wine

_NOT_SOURCE = shutil.ignore_patterns(".*", "build", "dist", "__pycache__", "*.egg-info")
# Off the screen Qt sees only the files in Windows's font folder, which Wine leaves empty.
_TEST_FONTS = ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf", "NanumGothic.ttf", "NanumGothicBold.ttf")


def copy_source(checkout: Path, wine: Wine) -> Path:
    """The checkout as it stands, on drive C:, so that nothing is written in the checkout itself."""
    return Path(shutil.copytree(checkout, wine.drive / "source", ignore=_NOT_SOURCE))


def build_installer(wine: Wine, source: Path, cache: Path) -> Path:
    """Build both executables by the real recipe, and give their installer."""
    python, inno_setup = _python(source, cache, ".venv-build"), downloads.inno_setup(cache)
    with step("Build the executables"):
        options = ("--noconfirm", "--log-level=WARN")
        wine.run(python, "-P", "-m", "PyInstaller", *options, "packaging/quayplan.spec", folder=source)
        print(f"   {require_small(source / 'dist' / 'quayplan'):.0f} MB")
    with step("Make the installer"):
        compiler = Path(shutil.copytree(inno_setup, wine.drive / "inno-setup"), "ISCC.exe")
        wine.run(compiler, "/Q", source / "packaging" / "quayplan.iss", variables=FOR_INNO_SETUP)
    for installer in source.glob("dist/quayplan-*-setup.exe"):
        return installer
    raise Failure("Inno Setup wrote no installer.")


def run_tests(wine: Wine, source: Path, cache: Path, arguments: list[str]) -> None:
    """`arguments` go to pytest."""
    python, libraries = _python(source, cache, ".venv"), downloads.test_libraries(cache, source)
    shutil.copytree(libraries, downloads.site_packages(python.parent), dirs_exist_ok=True)
    with step("Run the tests"):
        for name in _TEST_FONTS:
            for font in (wine.root / "usr/share/fonts").rglob(name):
                shutil.copy(font, wine.drive / "windows" / "Fonts")
        wine.run(python, "-P", "-m", "pytest", "-q", *arguments, folder=source, timeout=None)


def _python(source: Path, cache: Path, name: str) -> Path:
    """A copy, since the recipe deletes from it."""
    run("cp", "--archive", downloads.python(cache, source), source / name)
    downloads.install_quayplan(source, source / name)
    return source / name / "python.exe"
