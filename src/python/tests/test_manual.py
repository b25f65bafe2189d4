import doctest
import shutil


def test_the_manuals_examples_hold(root, tmp_path, monkeypatch):
    shutil.copytree(root / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    outcome = doctest.testfile(str(root / "docs/python.md"), module_relative=False)
    assert outcome.attempted > 10 and outcome.failed == 0
