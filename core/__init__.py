"""Everything that needs no window. The public names are in `quayplan.core.api`."""

__version__ = "2.0.0"
