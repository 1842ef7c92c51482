import copy
import pickle
from fractions import Fraction
from itertools import combinations
from xml.etree import ElementTree

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
import pypdfium2
import pytest
from matplotlib.text import Text

import wadati
from wadati import Station, construct, errors, figures, hypocentre
from wadati.figures.base.export import fixed_layout
from wadati.figures.base.labels import Label
from wadati.geometry import Circle, Line, Plane, Point, Segment, Sphere, lens

ODD_NAMES = ["岐阜", "Zürich", "A_1$ $x", "<b>&"]
PLACES = [(0, 0), (40, 0), (5, 35), (-20, -10)]


def observe(source, places=PLACES, names=None):
    return [
        Station(names[i] if names else f"ST{i:02}", *place, Point(*place, 0).distance(source) / 8)
        for i, place in enumerate(places)
    ]


def parts(ax, gid):
    return [artist for artist in ax.get_children() if artist.get_gid() == gid]


def label_boxes(ax):
    with fixed_layout(ax.figure):
        ax.figure.canvas.draw()
        labels = [text for text in ax.texts if isinstance(text, Label) and text.get_visible()]
        boxes = [Text.get_window_extent(label) for label in labels]
        assert all(ax.bbox.contains(*corner) for box in boxes for corner in box.get_points())
    return boxes


def test_the_plan_holds_the_construction():
    ax = figures.plot_construction(construct(observe((7, 9, 12))))
    np.testing.assert_allclose(parts(ax, "epicentre")[0].get_xydata(), [(7, 9)])
    assert np.linalg.norm(np.diff(parts(ax, "result")[0].get_xydata(), axis=0)) == pytest.approx(24)
    counts = {
        "locus": 3,
        "chord": 3,
        "right-angle": 1,
        "measure": 1,
        "scale-bar": 1,
        "north-arrow": 1,
    }
    assert {gid: len(parts(ax, gid)) for gid in counts} == counts
    assert ax.get_aspect() == 1
    assert ax.figure.get_figwidth() * 25.4 == pytest.approx(129)


@pytest.mark.parametrize("suffix", ["png", "svg", "pdf"])
def test_names_stay_as_typed_and_bytes_repeat(tmp_path, suffix):
    result = construct(observe((7, 9, 12), names=ODD_NAMES))
    ax = figures.plot_construction(result)
    first, second = (
        figures.save(ax, tmp_path / f"{n}.{suffix}", dpi=80).read_bytes() for n in "ab"
    )
    anew = figures.save(figures.plot_construction(result), tmp_path / f"c.{suffix}", dpi=80)
    assert first == second == anew.read_bytes()
    if suffix == "pdf":
        text = pypdfium2.PdfDocument(first)[0].get_textpage().get_text_range()
        assert all(name in text for name in ODD_NAMES)
    if suffix == "svg":
        assert not [
            node for node in ElementTree.fromstring(first).iter() if node.tag.endswith("}b")
        ]


def test_sixty_stations_and_two_at_one_point_are_readable():
    places = np.random.default_rng(2).uniform(-50, 50, (60, 2))
    places[1] = places[0]
    boxes = label_boxes(figures.plot_location(wadati.locate(observe((3, 4, 12), places))))
    assert len(boxes) == 61
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))


def test_labels_keep_off_the_lines():
    ax = figures.plot_construction(construct(wadati.load_example("gifu-1925")[0]))
    boxes = label_boxes(ax)
    with fixed_layout(ax.figure):
        ax.figure.canvas.draw()
        for line in parts(ax, "locus") + parts(ax, "chord") + parts(ax, "result"):
            path = line.get_path().transformed(ax.transData)
            assert not any(path.intersects_bbox(box, filled=False) for box in boxes)


@pytest.mark.parametrize("offset", [0, 1e-9, 0.005])
def test_a_huge_circle_leaves_the_view_on_the_network(offset):
    ax = figures.plot_construction(construct(observe((20 + offset, 9, 12))))
    ax.figure.canvas.draw()
    assert np.ptp(ax.get_xlim()) < 200
    x, y = parts(ax, "locus")[0].get_data()
    assert np.abs(x[np.abs(y) < 40] - 20).max() < 0.05


@pytest.mark.parametrize(
    "plot", [figures.plot_construction, figures.plot_section, figures.plot_hemispheres]
)
def test_a_failed_construction_draws_its_reason(plot):
    stations = [Station(*row) for row in (("A", 0, 0, 10), ("B", 30, 0, 12), ("C", 0, 40, 9))]
    ax = plot(construct(stations, k=1, check=False))
    assert "no common point" in ax.get_title("left")
    assert parts(ax, "locus")


@pytest.mark.parametrize("azimuth", [None, 100])
def test_every_semicircle_passes_through_the_source(azimuth):
    ax = figures.plot_section(construct(observe((7, 9, 12))), azimuth_deg=azimuth)
    depths = [
        np.interp(0, arc.get_xdata()[::-1], arc.get_ydata()[::-1]) for arc in parts(ax, "locus")
    ]
    assert depths == pytest.approx([12] * 3, abs=0.01)


@pytest.mark.parametrize("style", ["paper", "colour"])
def test_other_figures_show_their_data_and_leave_the_settings(style):
    before, gifu = dict(mpl.rcParams), wadati.load_example("gifu-1925")[0]
    assert len(parts(figures.plot_hemispheres(construct(gifu), style=style), "meeting")) == 3
    plan, _ = figures.plot_survey(wadati.survey(gifu), style=style)
    assert len(parts(plan, "subsets")[0].get_xdata()) == 19
    located = list(wadati.locate_catalogue(wadati.load_example("kanto-1925"), k=8.26))
    *_, front = figures.plot_catalogue(located, style=style)
    assert parts(front, "events")[0].get_ydata() == pytest.approx([one.depth_km for one in located])
    diagram = hypocentre.wadati_diagram(([12, 14, 17], [13.5, 17, 22.25]))
    ends = parts(figures.plot_wadati_diagram(diagram, style=style), "line")[0].get_xydata()
    assert ends[1, 1] / ends[1, 0] == pytest.approx(0.75)
    grid = hypocentre.depth_resolution(gifu, depth_km=20, k=8, error_s=0.1)
    assert figures.plot_depth_resolution(grid, style=style).get_xlim() == (
        grid.x_km[0],
        grid.x_km[-1],
    )
    curved = construct(observe((7, 9, 25)), gradient_per_s=0.05, vp_vs=1.73)
    for ray in parts(figures.plot_gradient(curved, style=style), "ray"):
        assert ray.get_ydata()[[0, -1]] == pytest.approx([curved.depth_km, 0], abs=1e-9)
    assert dict(mpl.rcParams) == before


def test_any_shape_draws_on_a_users_axes():
    _, ax = plt.subplots()
    circle = Circle((0, 0), 5)
    shapes = circle, Line.through((0, 1), (1, 2)), Segment((0, 0), (9, 0)), Point(1, 1)
    assert figures.draw(*shapes, lens(circle, Circle((6, 0), 5)), ax=ax, text="$", c="red") is ax
    assert (len(ax.lines), len(ax.patches)) == (4, 1)
    np.testing.assert_allclose(np.hypot(*ax.lines[0].get_data()), 5)
    solid = figures.draw(Sphere((0, 0, 0), 5), Plane((0, 0, 1), normal=(0, 0, 1)), Point(1, 2, 3))
    assert (len(solid.collections), len(solid.lines)) == (2, 1)
    with pytest.raises(errors.InputError, match="3-D axes"):
        figures.draw(Sphere((0, 0, 0), 5), ax=ax)
    with pytest.raises(errors.InputError, match="no style"):
        figures.draw(circle, style="neon")


def test_a_location_names_its_origin_and_both_datums():
    names, north, east = list("ABCD"), [-41, -41.3, -40.8, -41.1], [175, 175.2, 175.3, 174.6]
    event = wadati.Event.from_geographic(names, north, east, [2, 5, 4.5, 5], elevation_m=1000)
    location = wadati.locate(event)
    ax = figures.plot_location(location, style="color")
    assert "41°S 175°E" in figures.set_map(ax, degrees=False).get_xlabel()
    assert f"({location.construction.depth_km - 1:.1f} km from sea level)" in ax.get_title("left")
    plan, *_ = figures.plot_catalogue([location])
    assert {text.get_text() for text in plan.texts if text.get_visible()} == set(names)
    with pytest.raises(errors.InputError, match="locate_catalogue"):
        figures.plot_catalogue([event])


def test_exact_readings_are_labelled_as_their_decimals_are():
    rows = ("A", 0, 0, 5), ("B", 40, 0, 9), ("C", 0, 40, 8), ("D", -30, -20, 13)
    exact, rounded = (
        figures.plot_construction(construct([Station(*row[:3], row[3] * half) for row in rows]))
        for half in (Fraction(1, 2), 0.5)
    )
    assert exact.get_title("left") == rounded.get_title("left")
    assert [text.get_text() for text in exact.texts] == [text.get_text() for text in rounded.texts]


def test_a_gradients_plan_shows_the_corrected_times_once_they_are_made():
    gifu = wadati.load_example("gifu-1925")[0].select("Gifu", "Nagoya", "Hikone", "Takayama")
    curved = construct(gifu, gradient_per_s=0.1, vp_vs=1.73)
    corrected = 14.6 * np.sinh(4.4 / 14.6)
    for steps, label in ((1, "Gifu\n4.4 s"), (2, f"Gifu\n4.4 → {corrected:.2f} s")):
        ax = wadati.figures.plot_construction(curved, steps=steps)
        assert label in [text.get_text() for text in ax.texts]


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda value: pickle.loads(pickle.dumps(value))])
def test_a_copied_or_pickled_figure_saves_the_same_picture(tmp_path, clone):
    ax = figures.plot_construction(construct(observe((7, 9, 12))))
    twin = figures.save(clone(ax.figure), tmp_path / "twin.png", dpi=60)
    assert twin.read_bytes() == figures.save(ax, tmp_path / "own.png", dpi=60).read_bytes()


def test_a_section_on_its_own_shows_every_station():
    ax = figures.plot_section(construct(wadati.load_example("gifu-1925")[0]))
    (stations,) = (line for line in ax.lines if line.get_label() == "Station, projected")
    left, right = ax.get_xlim()
    assert left < min(stations.get_xdata()) < max(stations.get_xdata()) < right
