import doctest
import importlib.metadata
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import sokod

PACKAGE = Path(__file__).parents[1]


def run(*arguments, cwd=None):
    ended = subprocess.run(arguments, capture_output=True, text=True, cwd=cwd)
    assert ended.returncode == 0, ended.stdout + ended.stderr
    return ended.stdout


def test_the_wheel_is_abi3_typed_and_of_the_programs_version():
    wheel = importlib.metadata.distribution("sokod")
    assert "Tag: cp310-abi3-" in wheel.read_text("WHEEL")
    assert {"py.typed", "_native.pyi", "LICENSE"} <= {file.name for file in wheel.files}
    assert run(os.environ["SOKOD"], "--version").split()[-1] == sokod.__version__ == wheel.version


def test_the_stub_matches_the_native_module(tmp_path):
    assert "Success" in run(sys.executable, "-m", "mypy.stubtest", "sokod._native", cwd=tmp_path)


def test_the_docstrings_examples_hold():
    for module in (sokod, sokod._level):
        results = doctest.testmod(module)
        assert results.attempted > 0
        assert results.failed == 0


def test_the_manuals_examples_run(tmp_path, corridor):
    (tmp_path / "levels.sok").write_text(corridor)
    manual = (PACKAGE.parents[1] / "docs/python.md").read_text()
    examples = re.findall(r"```python\n(.*?)```", manual, re.DOTALL)
    assert "solved RRR True" in run(sys.executable, "-c", "\n".join(examples), cwd=tmp_path)


def test_the_example_labels_a_file(tmp_path, room):
    path = tmp_path / "levels.txt"
    path.write_text("\n".join([*room, "", "#####", "#$@.#", "#####", "", "####", "#@$#", "####"]))
    output = run(sys.executable, PACKAGE / "examples/label.py", path, "--time=600")
    labels = [json.loads(line) for line in output.splitlines()]
    assert [label["status"] for label in labels] == ["solved", "unsolvable", "failed"]
    assert (labels[0]["optimal"], labels[0]["actions"]) == (True, [4, 4, 4])
