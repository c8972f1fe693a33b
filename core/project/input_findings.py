"""A fault or a doubt about the terminal or the schedule, which an editor marks in place."""

from dataclasses import dataclass
from enum import IntEnum


class Severity(IntEnum):
    """How much a finding matters. The gravest sorts first."""

    ERROR = 0  # no plan can be made
    WARNING = 1  # a plan can, but probably not the one that is wanted
    NOTE = 2


@dataclass(frozen=True)
class Finding:
    """A sentence about one field of one record, with what an editor needs to go to its cell."""

    severity: Severity
    table: str  # "calls", or a field of the terminal such as "yards"; "" for the terminal's own fields
    index: int
    field: str
    subject: str  # what the record is called
    text: str
