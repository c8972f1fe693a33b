"""Plans quay cranes, vehicles and yard cranes. The public names are in `quayplan.core.api`."""

from quayplan.core import __version__

__all__ = ["__version__"]
