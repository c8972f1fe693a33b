from dataclasses import replace

import openpyxl

from builders import at
from quayplan.core.export.workbook import write_workbook
from quayplan.core.replanning.replan import begin_replan
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from replanning import EGRET, HERON, planned, with_calls


def test_the_workbook_lists_the_changes(tmp_path):
    project = begin_replan(with_calls(planned(), replace(HERON, discharge=360), EGRET), at(12))
    write_workbook(rule_of_thumb(project.case), tmp_path / "plan.xlsx")
    rows = list(openpyxl.load_workbook(tmp_path / "plan.xlsx")["Changes"].iter_rows(values_only=True))
    orders = rows.index(("Shift", "Call in", "Stand down", "Other changes", None, None, None))
    assert rows[orders + 1][:4] == (
        "Mon 01-05 Second",
        "Quay cranes × 1, AGVs × 1, Yard cranes × 1",
        None,
        "Quay cranes: A (1 → 2)",
    )
    assert rows[-3:] == [
        ("Mon 01-05 Second", kind, place, at(12), 1, 2, 1)
        for kind, place in (("Quay cranes", "A"), ("AGVs", "A"), ("Yard cranes", "In1"))
    ]
