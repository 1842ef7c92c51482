import re
import runpy
from pathlib import Path

import matplotlib.pyplot as plt
import pytest

from wadati import figures
from wadati.figures.base.checks import figure_of
from wadati.papers.catalogue import PAPERS
from wadati.papers.gallery import scripts_of

SCRIPTS = sorted((Path(__file__).parents[3] / "gallery").glob("*.py"))
OF_PAPERS = {script.path.name: script for paper in PAPERS for script in scripts_of(paper)}
GEOMETRY = "bisector|scatter|apollonius|construction|map|plane|atmosphere|fig3_ray"


def drawings_of(path, monkeypatch):
    if path.name in OF_PAPERS:
        return [OF_PAPERS[path.name].draw()]
    saved = []
    monkeypatch.setattr(figures, "save", lambda drawing, *_, **__: saved.append(drawing))
    runpy.run_path(str(path))
    return saved


def check_figure_of_a_paper(figure, name):
    """Its axes have units, its geometry has equal scales, and no label is out of view."""
    for ax in figure.axes:
        if ax.axison and not ax.get_xticklabels()[0].get_text().endswith(("°", "°E", "′E", "′")):
            for words in (ax.get_xlabel(), ax.get_ylabel()):
                assert re.search(r"\(.+\)$|ratio|number", words), words
        if re.search(GEOMETRY, name):
            assert ax.get_aspect() == 1
        assert all(text.get_visible() for text in ax.texts if text.get_text())


@pytest.mark.parametrize("path", SCRIPTS, ids=lambda path: path.stem)
def test_no_text_overlaps_another_a_marker_or_the_frame(path, overlaps, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    drawings = drawings_of(path, monkeypatch)
    assert drawings
    for figure in map(figure_of, drawings):
        faults = overlaps(figure)
        assert not faults, "; ".join(faults)
        if path.name in OF_PAPERS:
            assert not list(tmp_path.iterdir())
            check_figure_of_a_paper(figure, path.stem)


def leader(ax, text, start, end):
    ax.annotate(text, start, end, arrowprops={"arrowstyle": "-"})


SPOILERS = {
    "'Gifu' and 'Tsu' overlap": lambda ax: ax.text(0.52, 0.5, "Tsu"),
    "'Gifu' overlaps a marker": lambda ax: ax.plot(0.53, 0.51, "^"),
    "'Title' overlaps a marker": lambda ax: ax.scatter(0.5, 1.04, clip_on=False),
    "'Tsu' overlaps the frame": lambda ax: ax.text(0.98, 0.2, "Tsu"),
    "'0.00' and '0.01' overlap": lambda ax: ax.set_xticks([0, 0.01]),
    "'Gifu' overlaps a legend": lambda ax: ax.legend(ax.plot([]), ["P"], loc=(0.48, 0.48)),
    "'Tsu' runs out of the column": lambda ax: ax.text(1.11, 0.2, "Tsu"),
    "a leader runs through one of 'Gifu' and 'Tsu'": lambda ax: leader(
        ax, "Tsu", (0.53, 0.3), (0.5, 0.7)
    ),
    "the leaders of 'A' and 'B' cross": lambda ax: (
        leader(ax, "A", (0.1, 0.1), (0.3, 0.3)),
        leader(ax, "B", (0.3, 0.1), (0.1, 0.3)),
    ),
}


@pytest.mark.parametrize("fault", SPOILERS)
def test_each_kind_of_overlap_is_found(fault, overlaps):
    figure, ax = plt.subplots()
    ax.set(title="Title", xlim=(0, 1), ylim=(0, 1), xticks=[0, 1], yticks=[0, 1])
    ax.text(0.5, 0.5, "Gifu")
    assert overlaps(figure) == []
    SPOILERS[fault](ax)
    assert overlaps(figure) == [fault]
