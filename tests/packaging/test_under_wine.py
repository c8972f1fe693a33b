import sys

import pytest

from under_wine.downloads import OLDER, windows_pins
from under_wine.steps import Failure, cached, run


def test_wine_gets_the_pins_of_windows_with_its_older_libraries():
    pins = (
        '# All\nlxml==6.2.1\n\nnumpy==9\nmac==1; sys_platform == "darwin"\npe==2; sys_platform == "win32"\n'
    )
    assert windows_pins(pins) == ["lxml==6.2.1", f"numpy=={OLDER['numpy']}", "pe==2"]


def test_a_set_up_is_made_again_only_after_a_failure_or_a_change(tmp_path):
    folder, found = tmp_path / "part", []

    def make(empty):
        found.append(list(empty.iterdir()))
        (empty / "half").touch()
        if len(found) == 1:
            raise Failure

    with pytest.raises(Failure):
        cached(folder, "a", make)
    for recipe, makes in (("a", 2), ("a", 2), ("b", 3)):
        assert cached(folder, recipe, make) == folder
        assert found == [[]] * makes


def test_a_program_that_fails_ends_the_check():
    with pytest.raises(Failure, match="Exit code 3"):
        run(sys.executable, "-c", "raise SystemExit(3)")
