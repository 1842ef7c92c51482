"""Traced loci, against their closed forms."""

import pickle

import numpy as np
import pytest
import shapely
import sympy

import wadati
from wadati.errors import InputError
from wadati.geometry import (
    Arc,
    Circle,
    Curve,
    Ellipse,
    HalfLine,
    Hyperbola,
    Line,
    Parabola,
    Point,
    Segment,
    Sketch,
    Spiral,
    Triangle,
    apollonius,
    foot,
    intersect,
    invert,
    midpoint,
    point_on,
    radical_centre,
    rotate,
    trace,
    trace_equation,
)
from wadati.geometry.formulas.registry import Setting
from wadati.geometry.sketch import motion
from wadati.geometry.sketch.records import Reference
from wadati.geometry.sketch.sketch import recording_of

X_AXIS = Line((0, 0), direction=(1, 0))


def runner(shape, position=0.3):
    sketch = Sketch()
    sketch["track"] = shape
    return point_on(sketch["track"], position)


def number(low, high):
    return Sketch().number("t", low, between=(low, high))


def furthest(curve, points):
    return shapely.distance(curve.to_shapely(), shapely.points(points.real, points.imag)).max()


@pytest.mark.parametrize("seed", range(6))
def test_a_half_circle_is_reached_to_its_square_root_ends(seed):
    rng = np.random.default_rng(seed)
    scale, turn = 10.0 ** rng.integers(-4, 5), np.exp(2j * np.pi * rng.random())
    origin = scale * complex(*rng.normal(size=2)) * 20
    r = number(0.01 * scale, 7 * scale)
    point = intersect(Circle(origin, 2 * r), Circle(origin + 3 * scale * turn, r)).points[0]
    assert not point.exists
    curve = trace(point, r).value
    (piece,) = ((piece - origin) / (scale * turn) for piece in curve.pieces)
    np.testing.assert_allclose(piece[[0, -1]], [2, 6], atol=1e-7)
    np.testing.assert_allclose(abs(piece - 4), 2, atol=1e-7)
    half = 4 + 2 * np.exp(1j * np.linspace(0, np.pi, 999) * np.sign(piece.imag.sum()))
    assert furthest(Curve([piece]), half) < 2e-4
    assert not curve.is_closed


def test_the_hypocentre_as_k_varies_rises_to_the_ground_at_both_ends():
    stations, times = np.array([(0, 0), (60, 5), (20, 50)]), np.array([4.4, 5.6, 5.1])
    sketch = Sketch()
    a, b, c = (sketch.point(name, *place) for name, place in zip("ABC", stations, strict=True))
    k = sketch.number("k", 3, between=(1, 60))
    circles = [Circle(s, k * t) for s, t in zip((a, b, c), times, strict=True)]
    epicentre = radical_centre(*circles)
    sketch["path"] = trace(Point(epicentre.x, (-circles[0].power(epicentre)) ** 0.5), k)
    (piece,) = sketch["path"].value.pieces
    assert abs(piece[[0, -1]].imag).max() < 1e-4

    # The epicentre is linear in k², so its x gives k², and that gives the depth.
    rows = 2 * stations[1:]
    start = np.linalg.solve(rows, (stations[1:] ** 2).sum(axis=1))
    rate = np.linalg.solve(rows, times[0] ** 2 - times[1:] ** 2)
    squared_k = (piece.real - start[0]) / rate[0]
    squared_depth = squared_k * times[0] ** 2 - ((start + np.outer(squared_k, rate)) ** 2).sum(1)
    np.testing.assert_allclose(piece.imag**2, squared_depth, atol=1e-7)
    equation = trace_equation(sketch["path"])
    assert sympy.total_degree(equation) == 2


def test_a_locus_splits_at_a_pole_a_jump_and_a_gap():
    t = number(-2, 3)
    left, right = trace(Point(t, 1 / t), t).value.pieces
    assert (left[0], right[-1]) == pytest.approx((-2 - 0.5j, 3 + 1j / 3))
    assert left[-1].imag < -10
    assert right[0].imag > 10
    left, right = trace(Point(t, abs(t) / t), t).value.pieces
    assert (left[-1], right[0]) == pytest.approx((-1j, 1j), abs=1e-8)
    left, right = trace(Point(t, (t * t - 1) ** 0.5), t).value.pieces
    assert (left[-1], right[0]) == pytest.approx((-1, 1), abs=1e-7)


def test_a_single_degenerate_position_does_not_open_a_loop():
    p = runner(Circle((1, 0), 1))
    curve = trace(foot((1, 1), Line.through((0, 0), p)), p).value
    assert len(curve.pieces) == 1
    assert curve.is_closed
    np.testing.assert_allclose(abs(curve.pieces[0] - (0.5 + 0.5j)), 0.5**0.5, atol=1e-5)


def test_a_piece_runs_on_where_the_driver_comes_round():
    p = runner(Circle((0, 0), 2))
    curve = trace(intersect(Circle(p, 1), Line((2, 0), direction=(0, 1))).points[0], p).value
    (piece,) = curve.pieces
    assert sorted(piece[[0, -1]].imag) == pytest.approx([-(3**0.5), 3**0.5], abs=1e-6)
    assert point_on(curve, 0.9).x == pytest.approx(2)


@pytest.mark.parametrize("scale", [1e-5, 1, 1e5])
def test_the_inverse_of_an_endless_line_closes(scale):
    p = runner(Line((1e3 * scale, 2 * scale), direction=(1, 0)))
    curve = trace(invert(p, Circle((0, 0), 2 * scale)), p).value
    assert curve.is_closed
    assert furthest(curve, scale * (1j + np.exp(1j * np.arange(500)))) < 2e-4 * scale


@pytest.mark.parametrize(
    ("shape", "pieces", "is_closed"),
    [
        (Circle((1, 2), 3), 1, True),
        (Segment((0, 0), (1, 2)), 1, False),
        (HalfLine((1, 0), direction=(1, 2)), 1, False),
        (Arc(Circle((0, 0), 1), 20, -200), 1, False),
        (Triangle((0, 0), (3, 0), (1, 2)), 1, True),
        (Ellipse((0, 0), (3, 1), 5), 1, True),
        (Parabola((0, 1), X_AXIS), 1, False),
        (Hyperbola((0, 0), (3, 1), 2), 2, False),
        (Hyperbola.branch((0, 0), (3, 1), 2), 1, False),
        (Spiral(1, 0.3), 1, False),
        (Curve([[0, 1, 1j], [3, 4 + 1j]]), 2, False),
    ],
    ids=lambda value: type(value).__name__,
)
def test_a_point_runs_along_its_whole_shape(shape, pieces, is_closed):
    p = runner(shape)
    curve = trace(p, p).value
    assert (len(curve.pieces), curve.is_closed) == (pieces, is_closed)
    whole = shape.to_shapely(bounds=None if isinstance(shape, Spiral) else (-5, -5, 6, 6))
    outline = whole.boundary if whole.geom_type == "Polygon" else whole
    assert furthest(curve, shapely.get_coordinates(outline) @ [1, 1j]) < 2e-3


def test_a_trace_follows_its_track_from_circle_to_line():
    sketch = Sketch()
    p = point_on(apollonius((0, 0), (3, 0), sketch.number("ratio", 2)), 10)
    sketch["path"] = trace(p, p)
    assert sketch["path"].value.is_closed
    (piece,) = sketch.moved(ratio=1)["path"].value.pieces
    np.testing.assert_allclose(piece.real, 1.5)
    assert piece.imag.min() < -10 < 10 < piece.imag.max()


def test_a_trace_is_stored_moved_copied_and_described(tmp_path):
    sketch = Sketch()
    t, end = sketch.number("t", 0), sketch.number("end", 90)
    sketch["P"] = rotate(sketch.point("A", 1, 0), t)
    sketch["path"] = trace(sketch["P"], t, between=(0, end))
    sketch["Q"] = point_on(Line.through((0, 1), sketch["A"]), 0)
    sketch["line"] = trace(2 * sketch["Q"], sketch["Q"])
    assert "the locus of P as t varies" in " ".join(sketch.instructions())
    wadati.write_sketch(sketch, tmp_path / "path.json")
    for twin in wadati.read_sketch(tmp_path / "path.json"), pickle.loads(pickle.dumps(sketch)):
        assert twin["line"].exists
        curve = pickle.loads(pickle.dumps(twin.moved(A=(2, 0), end=180)["path"].value))
        assert curve.pieces[0][[0, -1]] == pytest.approx([2, -2])
        assert abs(point_on(curve, 0.123)) == pytest.approx(2, abs=1e-14)
    assert "lower first" in sketch.moved(end=-1)["path"].message
    assert sketch.exact()["path"].value.pieces[0][-1] == pytest.approx(1j)
    assert "symbols" in sketch.moved(A=(sympy.Symbol("a"), 0))["path"].message


def test_a_point_on_a_trace_can_drive_another():
    p = runner(Circle((0, 0), 2))
    q = point_on(trace(Point(p.x, p.y / 2), p), 0.1)
    curve = trace(midpoint(q, (2, 0)), q).value
    assert curve.is_closed
    z = curve.pieces[0]
    np.testing.assert_allclose((z.real - 1) ** 2 + 4 * z.imag**2, 1, atol=1e-12)


def test_a_point_that_is_not_live_is_traced_case_by_case(monkeypatch):
    t = number(0, 90)
    point = point_on(rotate(Curve([[1, 3]]), t), 0.5)
    (piece,) = trace(point, t).value.pieces
    np.testing.assert_allclose(abs(piece), 2)
    assert piece[[0, -1]] == pytest.approx([2, 2j])
    monkeypatch.setattr(motion, "_MOST_SECONDS", 0)
    assert "case by case" in trace(point, t, between=(0, 45)).message


def test_a_point_that_never_exists_leaves_a_missing_step():
    t = number(-2, -1)
    assert "exists nowhere" in trace(Point(t, t**0.5), t).message


def test_a_point_that_stands_still_but_for_rounding_leaves_no_curve():
    p = runner(Circle((0.3, 0.4), 0.5))
    assert "stands still" in trace(foot((0, 0), Line.through(p, -3 * p)), p).message


def test_a_short_stretch_and_a_long_rest_are_followed_closely():
    t = number(-300, 700)
    point = Point(t - 0.3, (0.09 - (t - 0.3) ** 2) ** 0.5)
    assert furthest(trace(point, t).value, 0.3 * np.exp(1j * np.linspace(0, np.pi, 99))) < 5e-5
    late = (t - 690 + abs(t - 690)) / 20
    along = np.linspace(0, 1, 99)
    curve = trace(Point(late, late**2) * 1e-3, t).value
    assert furthest(curve, 1e-3 * (along + 1j * along**2)) < 1e-7


def test_bad_arguments_are_refused():
    sketch = Sketch()
    a, t = sketch.point("A", 1, 0), sketch.number("t", 1)
    for point, varying, between, message in [
        (a * t, t, None, "has no range"),
        (a * t, t, (2, 1), "lower first"),
        (a * t, t, (t, 1, 2), "two numbers"),
        (a * t, a, (0, 1), "Only a free number"),
        (a * t, 2 * t, (0, 1), "constructed from others"),
        (a * t, "t", (0, 1), "must be an item"),
        (a, t, (0, 1), "does not depend"),
        ((1, 2), t, (0, 1), "does not depend"),
        (Circle(a, t), t, (0, 1), "Only a point"),
    ]:
        with pytest.raises(InputError, match=message):
            trace(point, varying, between=between)


@pytest.mark.parametrize(
    "rest",
    [
        (),
        (1.0, 0.0, 1.0),
        (Reference(0), Setting("start"), Setting("end")),
        (Reference(0), Setting("a"), 1.0),
        (Reference(0), Point(0, 0), Reference(1)),
    ],
)
def test_a_damaged_step_is_reported(rest):
    sketch = Sketch()
    sketch["P"] = Point(sketch.number("t", 1), 0)
    recording = recording_of(sketch)
    assert isinstance(
        recording.problem(recording.add("trace", (Reference(1), *rest))).error, InputError
    )
