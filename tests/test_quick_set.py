import runpy
from pathlib import Path

ROOT = Path(__file__).parents[1]
LINES = (ROOT / "tests" / "quick.txt").read_text(encoding="utf-8").splitlines()
QUICK = [ROOT / line.partition("::")[0] for line in LINES]


def test_the_quick_set_has_a_file_from_every_folder_of_tests():
    assert [path for path in QUICK if not path.is_file()] == []
    assert {path.parent for path in QUICK} == {path.parent for path in (ROOT / "tests").rglob("test_*.py")}


def test_only_the_word_quick_is_kept_from_pytest():
    script = runpy.run_path(str(ROOT / "run.py"))
    arguments, in_parallel = script["pytest_arguments"], script["IN_PARALLEL"]
    assert arguments([]) == [*in_parallel]
    assert arguments(["quick", "-x"]) == [*in_parallel, "@tests/quick.txt", "-x"]
    assert arguments(["-k", "quick"]) == ["-k", "quick"]
