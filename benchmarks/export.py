"""How long the workbook takes to write, and how large it is: python benchmarks/export.py [DAYS ...]"""

import sys
import tempfile
import time
from pathlib import Path

from quayplan.core.export.workbook import write_workbook
from quayplan.core.model.case import Case
from quayplan.core.samples import SAMPLES
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.core.studies.generator import generate_schedule


def main() -> None:
    terminal = SAMPLES[0].load().terminal
    print("days  calls  shift sheets  seconds  CPU seconds      kB")
    for days in map(int, sys.argv[1:] or (7, 30, 365)):
        plan = rule_of_thumb(Case(terminal, generate_schedule(terminal, days, seed=0)))
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "plan.xlsx"
            wall, cpu = time.perf_counter(), time.process_time()
            write_workbook(plan, path)
            wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
            size = path.stat().st_size / 1000
        calls, sheets = len(plan.case.calls), len(plan.periods)
        print(f"{days:4}  {calls:5}  {sheets:12}  {wall:7.2f}  {cpu:11.2f}  {size:6,.0f}")


if __name__ == "__main__":
    main()
