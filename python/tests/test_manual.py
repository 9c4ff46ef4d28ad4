"""The manual's examples and the docstrings' run."""

import doctest
import importlib
import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

DOCS = Path(__file__).parents[2] / "docs"
PAGES = [DOCS / "python.md", *sorted(DOCS.glob("python/*.md"))]
MANUAL = "".join(page.read_text(encoding="utf-8") for page in PAGES)


@pytest.mark.parametrize(
    "code", re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL), ids=range(5)
)
def test_an_example_of_the_manual_runs_and_is_right(code, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "example.py").write_text(code, encoding="utf-8")
    runpy.run_path(str(tmp_path / "example.py"))
    printed = capsys.readouterr().out.partition("\n")[0]
    exact = re.search(r"# exactly (.*)", code)
    if exact:
        value, error = map(float, printed.split(" ± "))
        wanted = {"ln 2": 0.693147, "−4.556": -4.5556, "1/1.2": 1 / 1.2}[exact[1]]
        assert abs(value - wanted) < 4 * error < 0.2


@pytest.mark.parametrize(
    "name",
    [
        "_kernel",
        "_posterior",
        "_questions",
        "pymbar.fes",
        "pymbar.mbar",
        "pymbar.other_estimators",
        "pymbar.timeseries",
    ],
)
def test_docstrings(name):
    found = doctest.testmod(importlib.import_module(f"ladderlift.{name}"))
    assert found.attempted > 0 and found.failed == 0


def test_importing_needs_numpy_alone():
    code = "import sys, ladderlift.pymbar; print(*{'jax', 'scipy', 'openmm'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b""
