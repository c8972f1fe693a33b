"""Results that are worked out from a frozen record once, and live as long as it does."""

from collections.abc import Callable
from functools import update_wrapper
from typing import Generic, TypeVar

Record = TypeVar("Record")
Result = TypeVar("Result")


class derived(Generic[Record, Result]):
    """Like `functools.cached_property`, for a function that stands outside the record's class.

    The records hold arrays and cannot be hashed, so `functools.cache` is no use for them.
    """

    def __init__(self, function: Callable[[Record], Result]) -> None:
        self._function = function
        self._key = f"{function.__module__}.{function.__qualname__}"
        update_wrapper(self, function)

    def __call__(self, record: Record) -> Result:
        known = vars(record)
        if self._key not in known:
            known[self._key] = self._function(record)
        return known[self._key]

    def is_known(self, record: Record) -> bool:
        """Whether the result has been worked out for this record, so that asking takes no time."""
        return self._key in vars(record)
