import ast
import re
import runpy
import tomllib
from importlib import import_module
from pathlib import Path

import pytest

from wadati.papers.catalogue import PAPERS
from wadati.papers.gallery import scripts_of

ROOT = Path(__file__).parents[2]
SCRIPTS = [script for paper in PAPERS for script in scripts_of(paper)]
each_script = pytest.mark.parametrize("script", SCRIPTS, ids=lambda script: script.path.stem)


def test_all_22_figures_are_there_and_go_into_the_wheel():
    numbered = [[s for s in scripts_of(paper) if "_fig" in s.path.stem] for paper in PAPERS]
    assert list(map(len, numbered)) == [6, 3, 3, 4, 6]
    assert all("Redrawn from the text" in s.caption for group in numbered for s in group)
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    patterns = project["tool"]["hatch"]["build"]["targets"]["wheel"]["include"]
    shipped = {path.name for pattern in patterns for path in ROOT.glob(pattern.lstrip("/"))}
    assert {script.path.name for script in SCRIPTS} <= shipped


@each_script
def test_scripts_use_public_names_only(script):
    assert re.search(rf'\nsave\(\w+, "{script.path.stem}.png"\)\n$', script.source)
    assert not re.search(r"matplotlib|\._[a-z]|\bax\.", script.source)
    for node in ast.walk(ast.parse(script.source)):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("wadati"):
            assert {alias.name for alias in node.names} <= set(import_module(node.module).__all__)


def test_a_copied_script_saves_its_figure(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runpy.run_path(str(SCRIPTS[0].path))
    assert [path.name for path in tmp_path.iterdir()] == [f"{SCRIPTS[0].path.stem}.png"]
