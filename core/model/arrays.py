"""Array types, and equality for records that hold arrays."""

from dataclasses import fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]


def ranges(start: Ints, end: Ints) -> tuple[Ints, Ints]:
    """For ranges start[k]:end[k] laid end to end: each item's k, and its value."""
    lengths = end - start
    owner = np.repeat(np.arange(len(start)), lengths)
    return owner, np.arange(len(owner)) + (end - np.cumsum(lengths))[owner]


class ArrayRecord:
    """Base for `@dataclass(frozen=True, eq=False)` records: compares array fields by value."""

    def __eq__(self: Any, other: object) -> bool:
        own_fields = [field for field in fields(self) if field.compare]
        if self is other:
            return True
        if type(other) is not type(self):
            return False
        pairs = ((getattr(self, field.name), getattr(other, field.name)) for field in own_fields)
        return all(np.array_equal(a, b) if isinstance(a, np.ndarray) else a == b for a, b in pairs)
