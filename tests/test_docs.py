"""The manual names what exists, and all that a script can use."""

import re
from pathlib import Path
from urllib.parse import unquote

import pytest

import command_line
from quayplan.cli.main import COMMANDS

ROOT = Path(__file__).parents[1]
PAGES = {
    path: path.read_text(encoding="utf-8")
    for pattern in ("*.md", "docs/*.md", "resources/**/*.md")
    for path in sorted(ROOT.glob(pattern))
}
MANUAL = "\n".join(PAGES.values())


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"(?m)^#+ (.+)", page)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_somewhere():
    broken = []
    for path, page in PAGES.items():
        for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", page):
            file, _, anchor = unquote(link).partition("#")
            target = (path.parent / file).resolve() if file else path
            if not target.exists() or (anchor and anchor not in anchors(target.read_text(encoding="utf-8"))):
                broken.append(f"{path.name}: {link}")
    assert broken == []


def test_every_file_that_is_named_exists():
    named = re.findall(
        r"(?<![\w/.-])(?:core|gui|cli|tests|docs|benchmarks|packaging|resources)/[\w/.*-]*", MANUAL
    )
    paths = {name.rstrip("./") for name in named}
    assert "core/model/working_rules.py" in paths
    assert [path for path in paths if not [*ROOT.glob(path), *ROOT.glob(f"{path}.py")]] == []


@pytest.mark.parametrize("command", COMMANDS)
def test_every_option_is_documented(command):
    options = {name for name in command_line.options(command) if name.startswith("--")}
    assert options - set(re.findall(r"--[\w-]+", MANUAL)) == set()
