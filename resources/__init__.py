"""Icons, translations, samples and help, as files beside this module."""

from pathlib import Path

FOLDER = Path(__file__).parent
