"""What goes into the executable and its installer."""

import os
import re
import runpy
import sys
import tomllib
from importlib import metadata
from pathlib import Path

import pytest

import build
import library_search
import notices
from quayplan.core import __version__

ROOT = Path(__file__).parents[2]
PACKAGING = ROOT / "packaging"


def test_the_top_package_has_the_version():
    setup = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["setuptools"]
    top_package = runpy.run_path(str(ROOT / setup["package-dir"]["quayplan"] / "__init__.py"))
    assert top_package["__version__"] == __version__


def test_the_installer_looks_for_the_mutex_that_the_program_holds():
    held = re.search(r'RUNNING_MUTEX = "(.*)"', (PACKAGING / "entry.py").read_text(encoding="utf-8"))[1]
    assert f"\nAppMutex={held},Global\\{held}\n" in (PACKAGING / "quayplan.iss").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["PySide6_Essentials", "shiboken6"])
def test_qt_for_python_is_given_under_the_lgpl(tmp_path, name):
    notices.copy_notices(metadata.distribution(name), tmp_path)
    (text,) = tmp_path.glob("*/*")
    assert "LESSER GENERAL PUBLIC LICENSE" in text.read_text(encoding="utf-8")


def test_every_rust_part_of_calamine_names_a_text_that_is_shipped(tmp_path):
    notices.copy_notices(metadata.distribution("python-calamine"), tmp_path)
    (listing,) = tmp_path.glob("*/rust-parts.txt")
    texts = set(re.findall(r"\S+\.txt", listing.read_text(encoding="utf-8")))
    assert {"rust/calamine.txt", "rust/encoding_rs.txt", "Apache-2.0.txt"} <= texts
    assert [text for text in texts if not (PACKAGING / "licences" / text).is_file()] == []


@pytest.mark.parametrize("expression", ["MPL-2.0", "MIT AND BSD-3-Clause", ""])
def test_a_rust_part_under_another_licence_needs_its_own_text(expression):
    assert notices.rust_licence_texts("newcomer", expression) == []


@pytest.fixture
def windows(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setenv("SYSTEMROOT", str(tmp_path / "Windows"))
    return tmp_path


def test_the_build_does_not_search_other_programs_folders(windows, monkeypatch):
    monkeypatch.setenv("PATH", os.pathsep.join([str(windows / "Anaconda"), ".", "", sys.base_prefix]))
    library_search.narrow_library_search()
    assert os.environ["PATH"].split(os.pathsep) == [str(windows / "Windows" / "System32"), sys.base_prefix]


def test_a_library_of_another_program_ends_the_build(windows):
    own = [Path(sys.prefix, "Qt6Core.dll"), windows / "Windows" / "System32" / "vcruntime140.dll"]
    library_search.require_trusted(own)
    with pytest.raises(SystemExit, match=r"icuuc\.dll"):
        library_search.require_trusted([*own, windows / "Anaconda" / "icuuc.dll"])


def test_a_python_that_is_too_new_for_the_pins_is_refused(monkeypatch):
    monkeypatch.setattr(build, "NEWEST_PYTHON", (3, 10))
    with pytest.raises(SystemExit, match=r"up to 3\.10"):
        build.require_python_for_pins()
