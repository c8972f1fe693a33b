"""Linear programs as arrays, and a HiGHS instance loaded with one."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import highspy
import numpy as np

from quayplan.core.model.arrays import Bools, Floats, Ints, ranges

Entries = tuple[Ints, Ints, Floats | float]  # rows, variables and factors


@dataclass(frozen=True, eq=False)
class Rows:
    """lower ≤ A x ≤ upper, with A as (row, column, value) entries. No two entries share a place."""

    lower: Floats
    upper: Floats
    row: Ints
    column: Ints
    value: Floats

    @staticmethod
    def at_most(upper: Floats | Ints, *parts: Entries) -> Rows:
        """A x ≤ upper. Entries for variable -1, which stands for none, are left out."""
        row, column = (np.concatenate([part[k] for part in parts]).astype(np.int64) for k in (0, 1))
        value = np.concatenate([np.broadcast_to(part[2], part[0].shape) for part in parts]).astype(np.float64)
        kept = (column >= 0) & (value != 0)
        return Rows(
            np.full(len(upper), -np.inf), upper.astype(np.float64), row[kept], column[kept], value[kept]
        )

    @staticmethod
    def equal(total: Floats, *parts: Entries) -> Rows:
        """A x = total."""
        rows = Rows.at_most(total, *parts)
        return Rows(rows.upper, rows.upper, rows.row, rows.column, rows.value)

    @staticmethod
    def stacked(blocks: list[Rows]) -> Rows:
        """The blocks' rows, one after another."""
        offsets = np.cumsum([0] + [len(block.lower) for block in blocks])
        return Rows(
            np.concatenate([block.lower for block in blocks]),
            np.concatenate([block.upper for block in blocks]),
            np.concatenate([block.row + offset for block, offset in zip(blocks, offsets, strict=False)]),
            np.concatenate([block.column for block in blocks]),
            np.concatenate([block.value for block in blocks]),
        )

    def only(self, kept: Bools) -> Rows:
        """Some of the rows."""
        entries = kept[self.row]
        row = (np.cumsum(kept) - 1)[self.row[entries]]
        return Rows(self.lower[kept], self.upper[kept], row, self.column[entries], self.value[entries])

    def touching(self, columns: Ints) -> Rows:
        """The rows in which any of these variables stands. The work is in line with their size alone."""
        order, starts = self._by_column
        columns = columns[columns < len(starts) - 1]
        rows = np.unique(self.row[order[ranges(starts[columns], starts[columns + 1])[1]]])
        order, starts = self._by_row
        row, place = ranges(starts[rows], starts[rows + 1])
        return Rows(
            self.lower[rows], self.upper[rows], row, self.column[order[place]], self.value[order[place]]
        )

    def activity(self, point: Floats) -> Floats:  # (rows,)
        """A x."""
        return self.sums(self.value * point[self.column])

    def sums(self, by_entry: Floats) -> Floats:  # (rows,)
        """Each row's total of a figure for each entry."""
        return np.bincount(self.row, by_entry, len(self.lower)).astype(np.float64)

    def hold_at(self, point: Floats, tolerance: float = 1e-6) -> bool:
        """Whether a point keeps every row."""
        activity = self.activity(point)
        return bool(((self.lower - tolerance <= activity) & (activity <= self.upper + tolerance)).all())

    def add_to(self, highs: highspy.Highs) -> None:
        """Append these rows to an LP."""
        order, starts = self._by_row
        columns, starts = self.column[order].astype(np.int32), starts[:-1].astype(np.int32)
        highs.addRows(len(self.lower), self.lower, self.upper, len(order), starts, columns, self.value[order])

    @cached_property
    def _by_row(self) -> tuple[Ints, Ints]:
        return _grouped(self.row, len(self.lower))

    @cached_property
    def _by_column(self) -> tuple[Ints, Ints]:
        return _grouped(self.column, int(self.column.max(initial=-1)) + 1)


def _grouped(keys: Ints, size: int) -> tuple[Ints, Ints]:
    """The entries in order of their keys, and where each key's begin."""
    return np.argsort(keys, kind="stable"), np.concatenate(
        ([0], np.cumsum(np.bincount(keys, minlength=size)))
    )


@dataclass(frozen=True, eq=False)
class LinearProgram:
    """Minimise cost · x, with lower ≤ x ≤ upper and within the rows."""

    cost: Floats
    lower: Floats
    upper: Floats
    rows: Rows

    def load(self) -> highspy.Highs:
        """This program in a silent HiGHS."""
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("threads", 1)  # we choose what runs on which core
        highs.addVars(len(self.cost), self.lower, self.upper)
        highs.changeColsCost(len(self.cost), np.arange(len(self.cost), dtype=np.int32), self.cost)
        self.rows.add_to(highs)
        return highs
