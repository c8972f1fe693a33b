"""What the program and a worker say to each other, besides plain jobs and their answers."""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

CANCEL = "cancel"  # ends the job under way


@dataclass(frozen=True)
class Note:
    """A message, either way, in the middle of an errand."""

    content: Any


class Line:
    """An errand's side of the talk."""

    def __init__(self, send: Callable[[Note], object]) -> None:
        self._send = send
        self.told: deque[Any] = deque(maxlen=1)
        self.closed = threading.Event()

    def report(self, content: object) -> None:
        """Pass something to the caller."""
        self._send(Note(content))

    def latest(self) -> Any:
        """The last thing that the caller has told since this was asked, or None."""
        return self.told.pop() if self.told else None

    def is_closed(self) -> bool:
        """Whether the caller has left. Only an errand that has no process of its own lives to see this."""
        return self.closed.is_set()


@dataclass(frozen=True)
class Order:
    """Asks a worker for `function(argument, line)`."""

    function: Callable[[Any, Line], Any]
    argument: Any
