"""What a script sees of the command line. Run at a release, it prints that release's record."""

import argparse
import contextlib
import io
import json
import os
import shutil
import tempfile
from importlib import import_module
from pathlib import Path

from quayplan.cli.main import COMMANDS, main

WEEK = """Vessel,Voyage,Berth,ETB,ETD,Discharge,Load,Max cranes
Heron,H1,A,2026-01-05 00:00,2026-01-05 20:00,200,100,3
Heron,H1,A,2026-01-05 00:00,2026-01-05 20:00,200,100,3
Tern,T1,B,2026-01-05 14:00,2026-01-06 10:00,90,60,2
Gull,G1,B,2026-01-05 09:00,2026-01-05 08:00,10,10,
"""
OVERLAP = """Vessel,Berth,ETB,ETD,In1,Out1
Heron,A,2026-01-05 00:00,2026-01-05 20:00,200,100
Tern,A,2026-01-05 14:00,2026-01-06 10:00,90,60
"""
SCHEDULES = {
    "week.csv": WEEK,
    "newer.csv": WEEK.replace("90,60", "130,90"),
    "short.csv": WEEK.replace("90,60", "300,200"),
    "overlap.csv": OVERLAP,
}
SOLVED = "--terminal T.json --generations 1 --json -"
RUNS = (
    "inspect week.csv --json -",
    "inspect overlap.csv --terminal T.json --json -",
    "inspect missing.csv",
    "template --out empty.xlsx --terminal T.json",
    "generate --out made.csv --days 1 --seed 1",
    f"plan week.csv {SOLVED}",
    f"plan short.csv --remedies {SOLVED}",
    "plan week.csv --solver magic",
    f"replan week.csv newer.csv --at 2026-01-05T12:00 --done H1=150 --compare {SOLVED}",
    f"alternatives week.csv --runs 20 {SOLVED}",
    f"simulate short.csv --runs 20 {SOLVED}",
    f"study week.csv --fleet quay_crane --first 4 --last 4 --against exact {SOLVED}",
)


def options(command):
    """Each option and argument: how many values it takes, its choices and its default."""
    parser = argparse.ArgumentParser()
    import_module(f"quayplan.cli.{command.replace('-', '_')}").add_arguments(parser)
    return {
        name: {
            "values": action.nargs,
            "required": action.required,
            "choices": sorted(map(str, action.choices or ())),
            "default": str(action.default),
        }
        for action in parser._actions
        for name in action.option_strings or [action.dest]
    }


def write_inputs(folder):
    shutil.copy(Path(__file__).parent / "fixtures" / "format1.terminal.json", folder / "T.json")
    for name, content in SCHEDULES.items():
        (folder / name).write_text(content, encoding="utf-8")


def outcome(run):
    """The exit code, and the path and type of every value in the JSON."""
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.redirect_stderr(io.StringIO()):
        code = main(run.split())
    return {
        "code": code,
        "fields": sorted(set(_fields(json.loads(out.getvalue())))) if "--json" in run else [],
    }


def _fields(value, path=""):
    if isinstance(value, dict):
        for name, inner in value.items():
            yield f"{path}.{name}"
            yield from _fields(inner, f"{path}.{name}")
    elif isinstance(value, list):
        for inner in value:
            yield from _fields(inner, f"{path}[]")
    elif value is not None:
        yield f"{path}: {'number' if type(value) in (int, float) else type(value).__name__}"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        os.environ.update(QUAYPLAN_HOME=folder, QUAYPLAN_LANGUAGE="en")
        write_inputs(Path(folder))
        record = {
            "options": {name: options(name) for name in COMMANDS},
            "runs": {run: outcome(run) for run in RUNS},
        }
    print(json.dumps(record))
