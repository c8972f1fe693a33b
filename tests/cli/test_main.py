import errno
import io
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from quayplan.cli.main import COMMANDS, main
from quayplan.core import __version__
from quayplan.core.samples import SAMPLES
from quayplan.gui import app
from schedule_forms import HEADER, HERON

STUDY = SAMPLES[1]
PLAN = ["plan", str(STUDY.schedule_path), "--to", "2000-01-01", "--generations", "1"]


def python(*arguments, **environment):
    return subprocess.run([sys.executable, *arguments], capture_output=True, env=os.environ | environment)


@pytest.mark.parametrize("language", ["en", "ko"])
@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help(capsys, command, language):
    assert main([command, "--help", "--language", language]) == 0
    assert capsys.readouterr().out.startswith(f"usage: quayplan {command}")


def test_help_lists_the_commands(capsys):
    assert main(["--help"]) == 0
    assert set(COMMANDS) <= set(capsys.readouterr().out.split())


def test_it_runs_as_a_module():
    result = python("-m", "quayplan.cli", "--version")
    assert (result.returncode, result.stdout.decode().strip()) == (0, f"Quayplan {__version__}")


@pytest.mark.parametrize(("arguments", "path"), [([], None), (["week.xlsx"], Path("week.xlsx"))])
def test_with_no_command_the_window_opens(monkeypatch, arguments, path):
    opened = []
    monkeypatch.setattr(app, "run", lambda file: opened.append(file) or 0)
    assert main(arguments) == 0
    assert opened == [path]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["paln", "week.xlsx"], "Did you mean plan?"),
        (["week.xlsx", "--out", "a.xlsx"], "quayplan plan"),
        (["plan"], "SCHEDULE"),
        (["plan", "a.csv", "--solver", "magic"], "magic"),
        (["--language", "xx"], "xx"),
    ],
)
def test_a_wrong_command_line_gets_one_message(capsys, arguments, cause):
    assert main(arguments) == 2
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert cause in err


def test_no_subcommand_imports_qt(tmp_path):
    script = f"""
import sys
from quayplan.cli.main import COMMANDS, main
for name in set(COMMANDS) - {{"self-test"}}:
    assert main([name, "--help"]) == 0
assert main({[*PLAN, "--out", str(tmp_path / "plan.xlsx")]!r}) == 0
assert not [name for name in sys.modules if name.startswith(("PySide6", "pyqtgraph", "quayplan.gui"))]
"""
    result = python("-c", script)
    assert result.returncode == 0, result.stderr


def test_output_is_utf8_whatever_the_systems_encoding(monkeypatch):
    stream = io.TextIOWrapper(io.BytesIO(), encoding="cp949")
    monkeypatch.setattr(sys, "stderr", stream)
    assert main(["--language", "ko", "plan", "없는 🚢.csv"]) == 2
    stream.flush()
    assert "없는 🚢.csv" in stream.buffer.getvalue().decode("utf-8")


def test_it_works_with_no_streams(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    assert main([*PLAN, "--json", "-", "--out", str(tmp_path / "plan.xlsx")]) == 0
    assert (tmp_path / "plan.xlsx").exists()


def test_a_closed_pipe_is_no_error():
    command = [sys.executable, "-m", "quayplan.cli", *PLAN]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert b"Error" not in process.stderr.read()
    assert process.returncode == 0


def test_a_closed_pipe_on_standard_error_stops_nothing(tmp_path):
    schedule, result = tmp_path / "week.csv", tmp_path / "plan.json"
    schedule.write_text(f"{HEADER}\n{HERON}\n{HERON}\n", encoding="utf-8")
    command = [sys.executable, "-m", "quayplan.cli", "plan", schedule, "--generations", "1", "--json", result]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        process.stderr.close()
    assert process.returncode == 0
    assert result.exists()


def test_a_pipe_that_windows_closed_is_no_error(monkeypatch):
    class ClosedPipe(io.StringIO):
        def write(self, _text):
            raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(sys, "stdout", ClosedPipe())
    monkeypatch.setattr(sys, "stderr", ClosedPipe())
    assert main(PLAN) == 0


def test_korean_help_has_korean_headings(capsys):
    assert main(["plan", "--help", "--language", "ko"]) == 0
    assert not re.search("^(options|positional)", capsys.readouterr().out, re.MULTILINE)
