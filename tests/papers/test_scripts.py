import ast
import re
import runpy
import tomllib
from importlib import import_module
from itertools import combinations
from pathlib import Path

import pytest
from matplotlib.text import Text

from wadati.figures.base.checks import figure_of
from wadati.figures.base.export import fixed_layout, render
from wadati.papers.catalogue import PAPERS
from wadati.papers.gallery import scripts_of

ROOT = Path(__file__).parents[2]
SCRIPTS = [script for paper in PAPERS for script in scripts_of(paper)]
GEOMETRY = "bisector|scatter|apollonius|construction|map|plane|atmosphere|fig3_ray"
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


@each_script
def test_figures_have_units_equal_aspect_and_clear_labels(script, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    figure = figure_of(script.draw())
    assert not list(tmp_path.iterdir())
    with fixed_layout(figure):
        renderer = render(figure)[0]
        for ax in figure.axes:
            if ax.axison:
                for name in (ax.get_xlabel(), ax.get_ylabel()):
                    assert re.search(r"\(.+\)$|ratio", name), name
            if re.search(GEOMETRY, script.path.stem):
                assert ax.get_aspect() == 1
            texts = [text for text in ax.texts if text.get_text()]
            assert all(text.get_visible() for text in texts)
            boxes = [Text.get_window_extent(text, renderer) for text in texts]
            boxes += [ax.get_legend().get_window_extent(renderer)] if ax.get_legend() else []
            assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
            assert all(figure.bbox.padded(1).contains(*p) for box in boxes for p in box.corners())


def test_a_copied_script_saves_its_figure(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runpy.run_path(str(SCRIPTS[0].path))
    assert [path.name for path in tmp_path.iterdir()] == [f"{SCRIPTS[0].path.stem}.png"]
