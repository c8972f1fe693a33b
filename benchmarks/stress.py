"""Time and memory of the stress test. The target is 1,000 runs of a week in under 5 s.

python benchmarks/stress.py
"""

import time
import tracemalloc
from dataclasses import replace

from quayplan.core.model.case import Case
from quayplan.core.project.study_records import USUAL
from quayplan.core.samples import SAMPLES
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.core.studies.generator import Traffic, generate_schedule
from quayplan.core.studies.simulate import stress_test

BUSY = Traffic(mean_gap_minutes=450, mean_stay_minutes=1150, containers=1700)


def measure(name: str, case: Case, runs: int, *, reacts: bool = True) -> None:
    plan = rule_of_thumb(case)
    settings = replace(USUAL, runs=runs, reacts=reacts)
    began = time.perf_counter()
    cpu_began = time.process_time()
    stress_test(plan, settings)
    seconds = time.perf_counter() - began
    cpu = time.process_time() - cpu_began
    tracemalloc.start()
    stress_test(plan, settings)
    megabytes = tracemalloc.get_traced_memory()[1] / 2**20
    tracemalloc.stop()
    print(f"{name:16}{len(case.calls):7,}{runs:8,}{seconds:9.2f}{cpu:9.2f}{megabytes:9.1f}")


def main() -> None:
    week = SAMPLES[0].load().case
    print(f"{'case':16}{'calls':>7}{'runs':>8}{'seconds':>9}{'CPU s':>9}{'MB':>9}")
    measure("sample week", week, 1_000)
    measure("sample week", week, 10_000)
    measure("nobody reacts", week, 1_000, reacts=False)
    for name, days in (("busy week", 7), ("busy month", 30), ("busy year", 365)):
        measure(name, replace(week, schedule=generate_schedule(week.terminal, days, 1, traffic=BUSY)), 1_000)


if __name__ == "__main__":
    main()
