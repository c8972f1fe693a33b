"""Everything that needs no window. The public names are in `quayplan.core.api`."""

__version__ = "1.1.0"
