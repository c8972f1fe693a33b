"""The self-test runs in a process of its own, watched by an audit hook."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

WATCHED = """
import os, sys
log = open(sys.argv[1], "w", encoding="utf-8", buffering=1)

def watch(event, details):
    if event.startswith("socket.") and event != "socket.gethostname":
        print("network", event, file=log)
    elif event == "open" and not isinstance(details[0], int) and details[2] & (os.O_WRONLY | os.O_RDWR):
        print("write", os.path.realpath(details[0]), file=log)

import tempfile
tempfile.gettempdir()  # which tries a file there
sys.addaudithook(watch)
{fault}
from quayplan.cli.main import main
sys.exit(main(["self-test"]))
"""
SHORT = "import quayplan.gui.self_test.journey as j; j.SAMPLES, j._SCHEDULES = (), ['schedule-utf-8.csv']"
BREAK_MIP = "import highspy; highspy.Highs.cbMipImprovingSolution = None"
# Workers get the program's sys.path, and Python runs the first sitecustomize on it as it starts.
BREAK_MIP_IN_WORKERS = f"""
from pathlib import Path
sys.path.insert(0, str(Path(sys.argv[1]).parent))
Path(sys.path[0], "sitecustomize.py").write_text({BREAK_MIP!r})
"""


def self_test(tmp_path, fault=""):
    scratch, log = tmp_path / "scratch", tmp_path / "audit.log"
    scratch.mkdir()
    result = subprocess.run(
        [sys.executable, "-B", "-c", WATCHED.format(fault=fault), log],
        env={**os.environ, "TMPDIR": str(scratch)},
        capture_output=True,
        encoding="utf-8",
        timeout=600,
    )
    assert list(scratch.iterdir()) == []
    assert not Path(os.environ["QUAYPLAN_HOME"]).exists()
    return result, log.read_text(encoding="utf-8").splitlines()


def test_it_passes_with_no_network_and_writes_only_where_it_is_told(tmp_path):
    result, events = self_test(tmp_path)
    assert result.returncode == 0, result.stdout + result.stderr
    assert result.stdout.endswith("The self-test passed.\n")
    own_folder = f"write {(tmp_path / 'scratch').resolve() / 'quayplan 자체 점검 '}"
    nowhere = f"write {os.path.realpath(os.devnull)}"
    assert events
    assert [event for event in events if not event.startswith((own_folder, nowhere))] == []


@pytest.mark.parametrize(
    ("fault", "report"),
    [
        ("sys.modules['lxml'] = None", "FAILED  Load every part"),
        ("import quayplan.core.solvers.solve as s; s.solve = lambda *a, **k: 1 / 0", "ZeroDivisionError"),
        (BREAK_MIP + BREAK_MIP_IN_WORKERS, "FAILED  Plan with exact-basic"),
        ("sys.frozen = True", "FAILED  Plan in a worker process"),
    ],
    ids=["a missing library", "an error in the background", "a broken MIP solver", "no workers"],
)
def test_it_fails_and_says_where(tmp_path, fault, report):
    result, _events = self_test(tmp_path, f"{fault}\n{SHORT}")
    assert result.returncode == 1
    assert report in result.stdout
    assert result.stdout.endswith("The self-test failed.\n")
