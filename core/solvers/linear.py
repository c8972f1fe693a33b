"""Sparse rows built from arrays, and a HiGHS instance loaded with them."""

from __future__ import annotations

from dataclasses import dataclass

import highspy
import numpy as np

from quayplan.core.model.arrays import Floats, Ints


def ranges(start: Ints, end: Ints) -> tuple[Ints, Ints]:
    """For ranges start[k]:end[k] laid end to end: each item's k, and its value."""
    lengths = end - start
    owner = np.repeat(np.arange(len(start)), lengths)
    return owner, np.arange(len(owner)) + (end - np.cumsum(lengths))[owner]


@dataclass(frozen=True, eq=False)
class Rows:
    """lower ≤ A x ≤ upper, with A as (row, column, value) entries."""

    lower: Floats
    upper: Floats
    row: Ints
    column: Ints
    value: Floats

    @staticmethod
    def at_most(upper: Floats, row: Ints, column: Ints, value: Floats | float = 1.0) -> Rows:
        """A x ≤ upper."""
        return Rows(np.full(len(upper), -np.inf), upper, row, column, np.broadcast_to(value, row.shape))

    @staticmethod
    def equal(total: Floats, row: Ints, column: Ints, value: Floats | float = 1.0) -> Rows:
        """A x = total."""
        return Rows(total, total, row, column, np.broadcast_to(value, row.shape))

    @staticmethod
    def stacked(blocks: list[Rows]) -> Rows:
        """Blocks of rows, one below the other."""
        offsets = np.cumsum([0] + [len(block.lower) for block in blocks])
        return Rows(
            np.concatenate([block.lower for block in blocks]),
            np.concatenate([block.upper for block in blocks]),
            np.concatenate([block.row + offset for block, offset in zip(blocks, offsets, strict=False)]),
            np.concatenate([block.column for block in blocks]),
            np.concatenate([block.value for block in blocks]),
        )

    def add_to(self, highs: highspy.Highs) -> None:
        """Append these rows to a loaded LP."""
        order = np.argsort(self.row, kind="stable")
        starts = np.searchsorted(self.row[order], np.arange(len(self.lower))).astype(np.int32)
        columns = self.column[order].astype(np.int32)
        highs.addRows(len(self.lower), self.lower, self.upper, len(order), starts, columns, self.value[order])


def load(cost: Floats, lower: Floats, upper: Floats, rows: Rows) -> highspy.Highs:
    """A silent LP that minimises `cost`."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)  # we choose what runs on which core
    highs.addVars(len(cost), lower, upper)
    highs.changeColsCost(len(cost), np.arange(len(cost), dtype=np.int32), cost)
    rows.add_to(highs)
    return highs
