"""The settings and results of studies that a project keeps."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Studies:
    pass
