from dataclasses import replace

from builders import make_terminal
from quayplan.core.files.home import home
from quayplan.core.model.terminal import TimeModel
from quayplan.core.own_terminal import own_terminal, remember_terminal
from quayplan.core.samples import SAMPLES

ASSUMED = make_terminal(assumed=True)


def test_the_current_terminal_comes_before_the_remembered_one():
    remember_terminal(make_terminal(name="Last week"))
    assert own_terminal(make_terminal(name="Now")).name == "Now"
    assert own_terminal(ASSUMED).name == "Last week"


def test_looking_at_a_sample_or_a_starter_does_not_replace_the_users_terminal():
    remember_terminal(make_terminal())
    samples = [replace(s.load().terminal, time_model=model) for s in SAMPLES for model in TimeModel]
    for other in (ASSUMED, *samples):
        remember_terminal(other)
        assert own_terminal(other) == make_terminal()


def test_a_damaged_memory_is_no_memory():
    remember_terminal(make_terminal())
    (home() / "last-terminal.json").write_bytes(b"{")
    assert own_terminal(ASSUMED) is None
