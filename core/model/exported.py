"""What the shift sheets said when they were last exported. Field names are those of the project file."""

from dataclasses import dataclass
from datetime import datetime

from quayplan.core.model.validation import require_range


@dataclass(frozen=True)
class ExportedSheet:
    """The latest version of one shift's sheet that has been saved or printed."""

    start: datetime  # of the shift
    digest: str  # of what the sheet tells the foreman, in any language
    time: datetime  # when this version was first exported
    version: int = 1
    replaces: datetime | None = None  # when the version before it was
    revision: int = 0  # of the re-plan that it came from

    def __post_init__(self) -> None:
        require_range("version", self.version, 1, 1_000_000)
