"""The TikZ export: what its source says, and what pdflatex makes of it."""

import re
import subprocess
import warnings
from fractions import Fraction
from pathlib import Path

import numpy as np
import pypdfium2
import pytest
import shapely
import sympy

import wadati
from wadati.errors import InputError, InputWarning
from wadati.geometry import Arc, Circle, Ellipse, Line, Point, Segment, Sketch, intersect, midpoint
from wadati.geometry.sketch.presentation import ROLES
from wadati.geometry.sketch.sketch import recording_of
from wadati.geometry.sketch.view import view_of
from wadati.io.sketches.tikz import paths
from wadati.io.sketches.tikz.canvas import Canvas
from wadati.io.sketches.tikz.labels import InkMap


@pytest.fixture
def source(tmp_path):
    def export(sketch, **options):
        return wadati.write_sketch(sketch, tmp_path / "figure.tex", **options).read_text("utf-8")

    return export


@pytest.fixture
def compiled(source, tikz, tmp_path):
    def compile_(sketch, **options):
        source(sketch, **options)
        command = [tikz, "-no-shell-escape", "-interaction=nonstopmode", "figure.tex"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=120)
        log = (tmp_path / "figure.log").read_text("latin-1")
        assert done.returncode == 0, log[-2000:]
        assert "(1 page" in log and "Missing character" not in log
        assert b"mktexpk" not in done.stderr, "It needs more than the fonts of a bare LaTeX."
        return pypdfium2.PdfDocument((tmp_path / "figure.pdf").read_bytes())[0]

    return compile_


def text_of(page):
    return "".join(page.get_textpage().get_text_range().split())


def euclid(scale=1.0, origin=(0, 0)):
    sketch = Sketch()
    a, b = sketch.point("A", origin), sketch.point("B", origin[0] + 4 * scale, origin[1])
    sketch["C"] = intersect(Circle.about(a, b), Circle.about(b, a)).points[0]
    sketch["side"] = Segment(a, sketch["C"])
    return sketch


def test_the_source_can_be_read_and_edited(source):
    text = source(euclid())
    assert r"% 2. Mark the point B at (4, 0)." in text
    assert r"\coordinate (B) at (4, 0);" in text
    assert re.search(r"\\coordinate \(C\) at \(2, -?3\.464\);", text)
    assert r"\draw[construction] (A) circle[radius=4];" in text
    assert r"\draw[main] (A) -- (C);" in text
    assert text.count("construction/.style") == 1 and "station" not in text
    assert text == source(euclid()) == source(euclid().exact()) and text.isascii()


def test_what_does_not_exist_is_left_out(source):
    text = source(euclid().moved(B=(0, 0)))
    assert "does not exist" in text and "(C)" not in text


def test_symbols_are_refused(source):
    with pytest.raises(InputError, match=r"symbols \(x\).*Give numbers for A"):
        source(euclid().moved(A=(sympy.Symbol("x"), Fraction(1, 2))))


def test_a_later_mark_replaces_an_earlier(source):
    sketch = euclid()
    with sketch.step("Look again."):
        sketch.mark("C", role="result", label="apex")
    text = source(sketch)
    assert "{apex}" in text and "{C}" not in text and text.count("at (C) {};") == 1


@pytest.mark.parametrize(
    ("scale", "origin"),
    [(1e-9, (0, 0)), (1e12, (0, 0)), (1, (5e6, -4e7)), (1e-3, (137.5, 35.25)), (130, (2000, 0))],
)
def test_the_coordinates_are_the_sketchs_after_the_stated_change(source, scale, origin):
    sketch = euclid(scale, origin)
    text = source(sketch)
    note = re.search(r"\((\S+) \+ (\S+) x,[\s%]+(\S+) \+", text)
    x, unit, y = map(float, note.groups()) if note else (0, 1, 0)
    place = np.array(re.search(r"\(C\) at \((\S+), (\S+)\)", text).groups(), float)
    assert abs(place).max() < 16384
    assert (x, y) + unit * place == pytest.approx(tuple(sketch["C"].value), abs=2e-3 * scale)


def test_a_tiny_figure_far_out_with_huge_shapes_compiles(compiled):
    sketch = euclid(1e-4, (3e4, -2e3))
    a, b = sketch["A"], sketch["B"]
    flat = Circle.through(a, b, midpoint(a, b) + Point(0, 1e-9))
    sketch.mark(flat, Ellipse(a, a + Point(50, 1), 50.0101), role="region")
    sketch["far"] = a + Point(1e6, 1e6)
    sketch["long"], sketch["arc"] = Segment(a, sketch["far"]), Arc(flat, 0, 180)
    assert "side" in text_of(compiled(sketch))


def test_the_ink_is_where_the_shapes_are(compiled):
    sketch = Sketch()
    a, b, c = sketch.point("A", 100, 0), sketch.point("B", 104, 2), sketch.point("C", 101, 3)
    shapes = [
        Ellipse.through(a, b, c),
        Arc.through(b, c, a),
        Arc.through(a, (103, -1), b),
        Line.through(a, c),
        Circle.through(a, b, midpoint(a, b) + Point(0, 1e-4)),
    ]
    sketch.mark(*shapes, role="result")
    sketch.mark(a, b, c, label="")
    dark = np.asarray(compiled(sketch).render(scale=127 / 72).to_pil().convert("L")) < 128
    left, _, right, top = bounds = view_of(recording_of(sketch))
    margin = 10  # 2 mm, in pixels.
    pixel = (right - left) / (dark.shape[1] - 2 * margin)
    rows, columns = np.nonzero(dark)
    ink = shapely.points(
        left + (columns + 0.5 - margin) * pixel, top - (rows + 0.5 - margin) * pixel
    )
    lines = [item.value.to_shapely(bounds=bounds) for item in shapes[:-1]]
    nearly_straight = Line.through(a.value, b.value).to_shapely(bounds=bounds)
    lines = shapely.union_all([lines[0].boundary, *lines[1:], nearly_straight])
    assert shapely.distance(ink, lines).max() < 5 * pixel
    samples = shapely.points(shapely.get_coordinates(lines.segmentize(10 * pixel)))
    assert shapely.distance(samples, shapely.multipoints(ink)).max() < 3 * pixel


@pytest.mark.parametrize("sweep_deg", [-350, -100, 30, 200, 360])
@pytest.mark.parametrize("start_deg", [-170, 89.999, 400])
def test_the_part_of_a_huge_arc_in_view(start_deg, sweep_deg):
    """Near the origin the arc is the x axis, and its angle is 90° less x over the radius."""
    radius, canvas = 1e4, Canvas((-1.0, -1.0, 1.0, 1.0))
    rows = paths.strokes_of(Arc(Circle((0, -radius), radius), start_deg, sweep_deg), canvas)
    x = np.linspace(-1, 1, 2001)
    turned = (90 - np.degrees(x / radius) - start_deg) * np.sign(sweep_deg) % 360
    expected = 2 * np.mean(turned <= abs(sweep_deg))
    assert sum(np.ptp(row[:, 0]) for row in rows) == pytest.approx(expected, abs=0.003)


def test_any_name_stays_text(compiled):
    names = [r"\input{nowhere}", "50% #1 & $x^2$", "a,b;c:(d).e]", "^^M", "view", "cycle", "α′"]
    names += ["Ōtsu–Ærø", "岐阜", "高山", "Жук", "two\n[lines", "😀\x1b", "x" * 5000, "A.north"]
    sketch = Sketch("}\\end{document}~", unit="µm")
    for place, name in enumerate(names):
        sketch.mark(sketch.point(name, place % 3 * 2, place // 3), legend=name[:9])
    with pytest.warns(InputWarning) as caught:
        page = compiled(sketch)
    assert {one.message.code for one in caught} == {"outlined", "no-font", "long-text"}
    text = text_of(page)
    for part in "input{nowhere}", "50%#1&$x", "a,b;c:(d).e]", "岐阜", "Жук", "[lines", "[U+1F600]":
        assert part in text


def test_a_map_in_japanese(compiled):
    construction = wadati.construct(wadati.load_example("gifu-1925")[0])
    with pytest.warns(InputWarning, match="outlines"):
        page = compiled(construction, lang="ja")
    text = text_of(page)
    assert "震央" in text and "33.3km" in text and "Takayama" in text and "20km" in text


def test_every_shape_in_every_role_compiles(compiled):
    sketch = wadati.read_sketch(Path(__file__).with_name("version_1.json"))
    for place, name in enumerate(sketch):
        sketch.mark(name, role=ROLES[place % len(ROLES)], legend=name)
    for place, role in enumerate(ROLES):
        sketch.mark(sketch["A"] + (place, 1), Segment((place, 0), (place, place / 4)), role=role)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        compiled(sketch)
    assert [one.message.code for one in caught] == ["long-legend"]


def test_an_empty_sketch_and_a_lone_point(source):
    sketch = Sketch()
    assert r"\end{document}" in source(sketch)
    sketch.point("A", 5, 5)
    assert r"at (A) {A};" in source(sketch)


def test_the_label_of_a_line_keeps_away_from_a_crossing():
    ink, anchors = InkMap(np.array([4.0, 4.0])), np.c_[np.linspace(0.5, 3.5, 15), np.full(15, 2)]
    ink.add_line(np.array([[0.0, 2.0], [4.0, 2.0]]))
    ink.add_line(np.array([[2.0, 0.0], [2.0, 2.0]]))
    assert abs(anchors[ink.place(anchors, (0.2, 0.2), 0.06).anchor, 0] - 2) > 0.3


@pytest.mark.parametrize(("turn_deg", "side"), [(90, "below"), (180, "right"), (0, "left")])
def test_a_label_takes_the_side_that_has_no_lines(turn_deg, side):
    ink, point = InkMap(np.array([4.0, 4.0])), np.array([2.0, 2.0])
    for angle in np.radians(turn_deg + np.arange(-130, 131, 10)):
        ink.add_line(np.array([point, point + np.array([np.cos(angle), np.sin(angle)])]))
    first, second = (ink.place(point[None], (0.2, 0.2), 0.15) for _ in range(2))
    assert (first.side, first.covers_ink, first.needs_leader) == (side, False, False)
    assert second.shift > first.shift + 0.2 or second.side != side


def test_a_construction_line_hides_no_line_and_its_point_is_named_by_its_step(compiled, source):
    plain, covered = euclid(), euclid()
    Segment(covered["C"], covered["A"])
    pictures = [compiled(one).render(6).to_pil().convert("L") for one in (plain, covered)]
    darkness = [(np.array(picture) < 40).sum() for picture in pictures]
    assert darkness[1] >= darkness[0]
    midpoint(covered["A"], covered["B"])
    assert r"\coordinate (step8) at (2, 0);" in source(covered)


def test_only_the_degree_sign_follows_its_number_with_no_space(source):
    sketch = euclid()
    sketch.mark(sketch.number("turn", 30), unit="°")
    sketch.mark(sketch.number("reach", 20), unit="km")
    assert re.search(r"turn = 30\S", source(sketch)) and "reach = 20 km" in source(sketch)
