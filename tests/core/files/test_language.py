import sys

import pytest

from quayplan.core.files import language
from quayplan.core.files.home import home
from quayplan.core.files.language import preferred_language, save_language, system_language


def test_the_variable_comes_before_the_saved_choice_and_that_before_the_system(monkeypatch):
    monkeypatch.setattr(language, "system_language", lambda: "ko")
    save_language("ko")
    assert preferred_language() == "en"
    monkeypatch.delenv("QUAYPLAN_LANGUAGE")
    save_language("en")
    assert preferred_language() == "en"
    save_language(None)
    assert preferred_language() == "ko"
    (home() / "language").write_bytes(b"\xff\xfe")
    assert preferred_language() == "ko"


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has its own setting")
@pytest.mark.parametrize(
    ("value", "code"), [("ko_KR.UTF-8", "ko"), ("ko:en", "ko"), ("kok_IN", "en"), ("C", "en")]
)
def test_the_system_language(monkeypatch, value, code):
    monkeypatch.setenv("LANGUAGE", value)
    assert system_language() == code
