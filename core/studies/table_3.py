"""Table 3 as it is printed in the study.

From Yang-Ja Jang, Seong-Yong Jang, Chang-Ho Yang and Jin-Woo Park, "Study on the Resource Allocation Planning
of Container Terminal", section 6. Their GA was written in C++, and their optimum comes from CPLEX 6.5, both
on a Sun Ultra 60.
"""

from dataclasses import dataclass

from quayplan.core.i18n import _


@dataclass(frozen=True)
class PrintedRow:
    """One capacity's results. Costs are the study's objective: crews and moves together."""

    ga_cost: float
    ga_seconds: float
    optimum: float
    optimum_seconds: float
    proven: bool = True  # else the optimum is the best that CPLEX found, which the table marks with a star

    @property
    def gap_percent(self) -> float:
        """How far the GA's cost is above the optimum."""
        return 100 * (self.ga_cost / self.optimum - 1)

    @property
    def time_ratio(self) -> float:
        """CPLEX's time over the GA's."""
        return self.optimum_seconds / self.ga_seconds


TABLE_3: dict[float, PrintedRow] = {  # by the percentage that is added to the capacity
    50: PrintedRow(2402095.05, 2.25, 2383341.42, 7655.09, proven=False),
    60: PrintedRow(2402115.05, 1.87, 2383245.49, 8155.55, proven=False),
    70: PrintedRow(2402105.05, 2.14, 2383177.32, 5347.47, proven=False),
    80: PrintedRow(2402225.05, 2.14, 2383135.05, 1854.44),
    90: PrintedRow(2402075.05, 2.20, 2383135.05, 9017.19),
    100: PrintedRow(2401925.05, 1.97, 2383085.05, 905.59),
    110: PrintedRow(2401715.05, 2.19, 2382975.05, 648.94),
    120: PrintedRow(2401985.05, 2.42, 2382865.05, 844.84),
    130: PrintedRow(2402205.05, 1.75, 2382855.05, 419.49),
    140: PrintedRow(2401955.05, 1.76, 2382845.05, 266.15),
    150: PrintedRow(2402115.05, 1.75, 2382845.05, 338.69),
    160: PrintedRow(2402135.05, 2.20, 2382845.05, 450.60),
    170: PrintedRow(2402155.05, 2.09, 2382835.05, 540.43),
    180: PrintedRow(2401845.05, 1.87, 2382835.05, 559.31),
}
PRINTED_GAP_PERCENT = 0.80  # the table's average


def credit() -> str:
    """Where the printed figures come from, for wherever they are shown."""
    return _(
        "Printed: Table 3 of Yang-Ja Jang, Seong-Yong Jang, Chang-Ho Yang and Jin-Woo Park, “Study on the "
        "Resource Allocation Planning of Container Terminal”, with CPLEX 6.5 on a Sun Ultra 60."
    )
