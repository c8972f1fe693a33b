import os

import pytest
from hypothesis import HealthCheck, settings

from quayplan.core import i18n

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if os.name == "nt":  # where Qt finds no fonts by itself when it draws off the screen
    os.environ.setdefault("QT_QPA_FONTDIR", os.environ["SYSTEMROOT"] + r"\Fonts")

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def own_settings_in_english(tmp_path, monkeypatch):
    monkeypatch.setenv("QUAYPLAN_HOME", str(tmp_path / "settings"))
    monkeypatch.setenv("QUAYPLAN_LANGUAGE", "en")
    i18n.set_language("en")
    yield
    i18n.set_language("en")
