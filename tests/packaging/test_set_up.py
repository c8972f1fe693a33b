import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

import linux_packages
from environment import Environment

ROOT = Path(__file__).parents[2]


@pytest.fixture
def linux(monkeypatch):
    """A Linux that lacks one library and a Korean font. Returns the commands that are run on it."""

    def with_programs(*programs, root, exit_code=0):
        ran = []
        monkeypatch.setattr(sys, "platform", "linux")
        monkeypatch.setattr(linux_packages.shutil, "which", lambda name: name in programs)
        monkeypatch.setattr(linux_packages, "_loads", lambda name: name != "libxcb-cursor.so.0")
        monkeypatch.setattr(linux_packages, "_is_root", lambda: root)
        monkeypatch.setattr(linux_packages, "_run_unattended", lambda c: ran.append(" ".join(c)) or exit_code)
        linux_packages.provide_for_qt()
        return ran

    return with_programs


APT = [
    "apt-get update -qq",
    "apt-get install -y -qq --no-install-recommends fontconfig fonts-noto-cjk libxcb-cursor0",
]


def test_root_gets_what_is_missing_installed(linux, capsys):
    assert linux("apt-get", root=True) == APT
    assert "Run:" not in capsys.readouterr().err


def test_others_get_the_exact_line(linux, capsys):
    assert linux("apt-get", root=False) == []
    assert capsys.readouterr().err.endswith(f"sudo {APT[0]} && sudo {APT[1]}\n")


def test_a_failed_install_gives_the_line_quoted_for_the_shell(linux, capsys):
    linux("dnf", root=True, exit_code=1)
    assert re.search(r"Run:\s+dnf install -y .* 'libxcb-cursor.so.0\(\)\(64bit\)'", capsys.readouterr().err)


def test_an_unknown_system_gets_the_names(linux, capsys):
    assert linux(root=True) == []
    assert "libxcb-cursor0" in capsys.readouterr().err


def test_pip_runs_again_only_after_a_failure_or_a_change(tmp_path, monkeypatch):
    environment, pins = Environment(tmp_path / "부두 venv"), tmp_path / "pins.txt"
    environment.python.parent.mkdir(parents=True)
    environment.python.touch()
    exit_codes = [0, 0, 1]
    monkeypatch.setattr(Environment, "_works", lambda _self: True)
    monkeypatch.setattr(subprocess, "call", lambda *_arguments, **_options: exit_codes.pop())
    pins.write_bytes(b"a")
    with pytest.raises(SystemExit, match="set-up failed"):
        environment.install(["x"], pins)
    for content, left in ((b"a", 1), (b"a", 1), (b"b", 0)):
        pins.write_bytes(content)
        environment.install(["x"], pins)
        assert len(exit_codes) == left


def test_every_dependency_is_pinned_within_its_range():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    lines = (ROOT / "packaging" / "requirements.txt").read_text(encoding="utf-8")
    pins = {
        name.replace("_", "-"): version for name, version in re.findall(r"(?m)^([\w-]+)==([\d.]+)", lines)
    }
    for needed in map(Requirement, project["dependencies"]):
        assert pins[needed.name] in needed.specifier
