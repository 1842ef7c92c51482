"""Many labels against few, and a construction against plain matplotlib.

Run ``python tests/benchmarks/bench_figures.py``. Times are the least processor times of several
rounds, from making the figure to writing a PNG. The exit status is 1 if a target is missed.
"""

import sys
import tempfile
import time
from functools import partial
from itertools import count
from pathlib import Path

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch

import wadati
from wadati import figures
from wadati.figures.base.basemap.ground import basemap_of
from wadati.figures.base.export import fixed_layout

ROUNDS, DPI = 5, 300
SERIAL = count(100)
"""No text comes twice, so that no round gains from what an earlier one has cached."""


def least_times(*functions):
    """They take turns, so that a busy machine slows them alike."""
    times = np.empty((ROUNDS, len(functions)))
    for turn, index in np.ndindex(times.shape):
        start = time.process_time()
        functions[index]()
        times[turn, index] = time.process_time() - start
        plt.close("all")
    return times.min(axis=0)


def labelled(total, text, path):
    points = np.random.default_rng(0).uniform(0, 100, (total, 2))
    ax = figures.draw(*map(tuple, points), ax=figures.new_axes(columns=1.5))
    for point in points:
        figures.label(point, text(next(SERIAL)), ax=ax)
    figures.save(ax, path, dpi=DPI)


def many_labels(kind, text, path):
    few, many = least_times(*(partial(labelled, total, text, path) for total in (6, 60)))
    print(f"6 {kind}: {few:.2f} s; 60: {many:.2f} s; {many / few:.1f} times as long (target 5)")
    return many / few <= 5


def plain_copy(ax, path):
    """What draws the lines, coasts and texts of finished axes again, with matplotlib alone."""
    with fixed_layout(ax.figure) as crop:
        ax.figure.canvas.draw()
        shown = [artist for artist in ax.get_children() if artist.get_visible()]

        def in_data(artist, path):
            return path.transformed(artist.get_transform() - ax.transData)

        lines = [(in_data(x, x.get_path()).vertices, x) for x in shown if isinstance(x, Line2D)]
        geography = basemap_of(ax).fills() + basemap_of(ax).lines()
        to_data = ax.transData.inverted()
        texts = [
            (to_data.transform(x.get_transform().transform(x.get_position())), x.get_text())
            for x in ax.texts
            if x.get_visible()
        ]
        names = [x.get_text() for key in ax.figure.findobj(Legend) for x in key.get_texts()]
        frame = {"xlim": ax.get_xlim(), "ylim": ax.get_ylim(), "aspect": "equal"}
        frame |= {"xlabel": ax.get_xlabel(), "ylabel": ax.get_ylabel()}
        frame |= {"title": ax.get_title("left") or ax.get_title()}

    def draw():
        with mpl.rc_context({"font.family": "STIXGeneral", "font.size": 8.5}):
            figure, plain = plt.subplots(figsize=crop.size)
            for points, x in lines:
                pen = {"color": x.get_color(), "ls": x.get_linestyle(), "marker": x.get_marker()}
                plain.plot(*points.T, lw=x.get_linewidth(), ms=x.get_markersize(), **pen)
            for _, outline, keywords in geography:
                plain.add_artist(PathPatch(outline, **keywords))
            for place, words in texts:
                plain.text(*place, words, ha="center", va="center")
            if names:
                plain.legend(plain.lines[: len(names)], names, loc="lower center", ncols=3)
            plain.set(**frame)
            figure.savefig(path, dpi=DPI)

    return draw


def construction(path):
    stations = wadati.load_example("gifu-1925")[0].select("Gifu", "Nagoya", "Hikone", "Takayama")
    result = wadati.construct(stations)
    ours, plain = least_times(
        lambda: figures.save(figures.plot_construction(result), path, dpi=DPI),
        plain_copy(figures.plot_construction(result), path),
    )
    print(f"plot_construction, with coasts: {ours:.2f} s; plain matplotlib: {plain:.2f} s")
    print(f"  {ours / plain:.1f} times as long (target 3)")
    return ours / plain <= 3


if __name__ == "__main__":
    mpl.use("agg")
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "figure.png"
        met = [
            many_labels("names", "S{}".format, file),
            many_labels("formulas", lambda number: figures.Math(rf"\tau_{{{number}}}"), file),
            construction(file),
        ]
    sys.exit(not all(met))
