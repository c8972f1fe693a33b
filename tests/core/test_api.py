import re
from pathlib import Path

import openpyxl

from quayplan.core import api
from quayplan.core.samples import SAMPLES

PAGE = (Path(__file__).parents[2] / "docs" / "api.md").read_text(encoding="utf-8")


def test_the_page_names_all_that_is_public():
    assert [name for name in api.__all__ if f"`{name}" not in PAGE] == []


def test_the_pages_example_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("week.csv").write_bytes(SAMPLES[1].schedule_path.read_bytes())
    Path("terminal.json").write_bytes(SAMPLES[1].terminal_path.read_bytes())
    exec(re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1])
    assert capsys.readouterr().out.startswith("feasible ")
    assert "Allocation" in openpyxl.load_workbook("plan.xlsx").sheetnames
