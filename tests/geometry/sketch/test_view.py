import numpy as np
import pytest

from wadati.errors import InputError
from wadati.geometry import (
    Circle,
    Ellipse,
    Line,
    Parabola,
    Point,
    Sketch,
    homothety,
    intersect,
    midpoint,
    perpendicular,
    perpendicular_bisector,
    point_on,
    rotate,
    trace,
    translate,
)
from wadati.geometry.sketch.sketch import recording_of
from wadati.geometry.sketch.view import view_of


def corners(sketch):
    return np.reshape(view_of(recording_of(sketch)), (2, 2))


def holds(sketch, *points):
    low, high = corners(sketch)
    return bool(((low < points) & (points < high)).all())


def size(sketch):
    return np.ptp(corners(sketch), axis=0).max()


def unit_segment():
    sketch = Sketch()
    return sketch, sketch.point("A", 0, 0), sketch.point("B", 1, 0)


def test_a_figure_that_grows_step_by_step_is_followed():
    sketch, a, b = unit_segment()
    for power in range(1, 8):
        sketch[f"P{power}"] = homothety(b, 2**power, a)
    assert holds(sketch, (0, 0), (128, 0))


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize(
    "make", [lambda a, b: Ellipse(a, b, 10), lambda a, b: Circle(midpoint(a, b), 5)]
)
def test_a_shape_around_the_given_points_is_not_lost(make, exact):
    sketch, a, b = unit_segment()
    sketch["k"] = make(a, b)
    assert holds(sketch.exact() if exact else sketch, (-4.5, 0), (5.5, 0), (0.5, 4.97))


def test_a_named_line_that_passes_by_is_brought_into_view():
    sketch, a, b = unit_segment()
    sketch["l"] = translate(Line.through(a, b), (0, 4))
    assert holds(sketch, (0, 0), (0.5, 4))


def test_a_parabola_shows_its_vertex_and_its_directrix():
    sketch = Sketch()
    Parabola(sketch.point("F", 0, 3), Line((0, -3), direction=(1, 0)))
    assert holds(sketch, (0, -3), (6, 3), (-6, 3))


def test_a_bounded_trace_is_shown_whole():
    sketch, _, b = unit_segment()
    turn = sketch.number("t", 60, between=(0, 720))
    centre = translate(b, (turn * np.pi / 180, 1))
    trace(rotate(translate(centre, (0, -1)), -turn, about=centre), turn)
    assert holds(sketch, (1, 0), (1 + 3 * np.pi, 2), (1 + 4 * np.pi, 0))


def test_an_endless_trace_does_not_dwarf_the_figure():
    sketch, a, b = unit_segment()
    t = sketch.number("t", 1, between=(-3, 3))
    trace(Point(t, 1 / t), t)
    assert holds(sketch, (1, 1), (-1, -1)) and size(sketch) < 7

    sketch, a, b = unit_segment()
    runner = point_on(directrix := Line.through(a, b), 1)
    bisector = perpendicular_bisector(sketch.point("F", 0.5, 1), runner)
    trace(intersect(perpendicular(runner, directrix), bisector).points[0], runner)
    assert holds(sketch, (0.5, 0.5), (0.5, 1)) and size(sketch) < 3


def test_what_is_very_far_or_very_large_runs_off_the_page():
    sketch, a, b = unit_segment()
    sketch["far"] = homothety(b, 1000, a)
    sketch["flat"] = Circle.through(a, b, (0.5, 0.02))
    assert size(sketch) < 1.5


@pytest.mark.parametrize(
    "points", [[(0, 0), (0, 1e160)], [(1e308, -1e308), (0, 0)], [(0, 0), (1e-200, 0)], [(1e20, 0)]]
)
def test_a_figure_beyond_floats_is_refused(points):
    sketch = Sketch()
    for name, point in zip("AB", points, strict=False):
        sketch.point(name, point)
    with pytest.raises(InputError, match="too large or too small"):
        corners(sketch)
