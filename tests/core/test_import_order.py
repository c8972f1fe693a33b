"""No files import each other in a circle, and core's folders keep the order of docs/architecture.md."""

import ast
import graphlib
import re
from functools import cache
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def imported_names(source, package):
    """Every dotted name that the source imports, inside functions and under `TYPE_CHECKING` too."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


@cache
def imports_under(folder):
    found = []
    for path in sorted((ROOT / folder).rglob("*.py")):
        file = path.relative_to(ROOT)
        for name in imported_names(path.read_text("utf-8"), ".".join(("quayplan", *file.parent.parts))):
            found.append((file, name))
    return found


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


@pytest.fixture(scope="module")
def file_uses():
    """For each module of the program, the modules that it imports by name."""
    found = {}
    for folder in ("core", "gui", "cli"):
        for path in (ROOT / folder).rglob("*.py"):
            found[module_of(path.relative_to(ROOT))] = set()
    for folder in ("core", "gui", "cli"):
        for file, name in imports_under(folder):
            used = name if name in found else name.rpartition(".")[0]
            if used in found:
                found[module_of(file)].add(used)
    return found


def module_of(file):
    return ".".join(("quayplan", *file.with_suffix("").parts)).removesuffix(".__init__")


def reached_from(modules, file_uses):
    """These modules, and all that they import, directly or not."""
    reached = set()
    waiting = list(modules)
    while waiting:
        module = waiting.pop()
        if module not in reached:
            reached.add(module)
            waiting += file_uses[module]
    return reached


def test_no_files_import_each_other_in_a_circle(file_uses):
    assert "quayplan.gui.frame.menus" in file_uses["quayplan.gui.main_window"]
    assert set(graphlib.TopologicalSorter(file_uses).static_order()) == set(file_uses)  # or a CycleError


def test_the_checker_shares_no_code_with_the_instance_or_the_solvers(file_uses):
    """`core/cranes` is not followed: the checker calls it only to get the names and work that it checks."""
    followed = {module: () if ".core.cranes" in module else used for module, used in file_uses.items()}
    checker = [module for module in file_uses if module.startswith("quayplan.core.check")]
    barred = ("quayplan.core.instance", "quayplan.core.solvers")
    assert checker
    assert sorted(module for module in reached_from(checker, followed) if module.startswith(barred)) == []


def test_plans_reach_the_user_only_through_planning():
    """Diagnosis checks what it solves itself, and the self-test tries a worker process."""
    callers = {
        "/".join(file.parts[:2])
        for folder in ("core", "gui", "cli")
        for file, name in imports_under(folder)
        if name.startswith("quayplan.core.solvers.solve.solve")
    }
    assert callers - {"core/solvers", "core/diagnosis", "gui/self_test"} == {"core/planning"}


def test_imports_are_found_however_they_are_written():
    source = "import a.b\nfrom . import near\ndef late():\n    from ..studies.kept import risk_of\n"
    source += "if TYPE_CHECKING:\n    from c import d\n"
    assert set(imported_names(source, "quayplan.core.project")) == {
        "a.b",
        "c.d",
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
