"""The user's own settings folder: the only place written to without being asked."""

import os
from pathlib import Path

import platformdirs


def home() -> Path:
    """The folder, which may not exist yet. The variable QUAYPLAN_HOME moves it."""
    return Path(os.environ.get("QUAYPLAN_HOME") or platformdirs.user_config_path("Quayplan", appauthor=False))
