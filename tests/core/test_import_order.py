"""The parts of core import each other one way only, in the order that docs/architecture.md gives."""

import ast
import graphlib
import re
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def imported_names(source, package):
    """Every dotted name that the source imports, inside functions too."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def imports_under(folder):
    for path in sorted((ROOT / folder).rglob("*.py")):
        file = path.relative_to(ROOT)
        for name in imported_names(path.read_text("utf-8"), ".".join(("quayplan", *file.parent.parts))):
            yield file, name


@pytest.fixture(scope="module")
def uses():
    """For each folder or single module of core, the others that it imports, each with a file that does."""
    parts = {path.relative_to(ROOT / "core").parts[0] for path in (ROOT / "core").rglob("*.py")}
    found = {part.removesuffix(".py"): {} for part in parts - {"__init__.py"}}
    for file, name in imports_under("core"):
        if name.startswith("quayplan.core."):
            user, used = file.parts[1].removesuffix(".py"), name.split(".")[2]
            if used != user and used in found:
                found[user][used] = file
    return found


def test_imports_are_found_however_they_are_written():
    source = "import a.b\nfrom . import near\ndef late():\n    from ..studies.kept import risk_of\n"
    assert set(imported_names(source, "quayplan.core.project")) == {
        "a.b",
        "quayplan.core.project.near",
        "quayplan.core.studies.kept.risk_of",
    }


def test_the_parts_of_core_import_in_no_circle(uses):
    assert "model" in uses["solvers"]
    assert set(graphlib.TopologicalSorter(uses).static_order()) == set(uses)  # CycleError names a circle


def test_the_folders_import_in_the_documented_order(uses):
    page = (ROOT / "docs" / "architecture.md").read_text("utf-8")
    order = re.findall(r"^\| `core/(\w+)(?:\.py)?` \|", page, re.MULTILINE)
    assert {part for part in uses if (ROOT / "core" / part).is_dir()} <= set(order)
    upward = [
        f"{file} imports {used}"
        for n, user in enumerate(order)
        for used, file in uses[user].items()
        if used in order[n:]
    ]
    assert upward == []


@pytest.mark.parametrize(
    ("folder", "barred"),
    [("core", ("quayplan.gui", "quayplan.cli", "PySide6", "pyqtgraph")), ("gui", ("quayplan.cli",))],
)
def test_no_layer_imports_the_one_above(folder, barred):
    assert [f"{file} imports {name}" for file, name in imports_under(folder) if name.startswith(barred)] == []
