"""Conics as items of a sketch."""

import sys
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy

import wadati
from wadati.geometry import (
    Circle,
    Ellipse,
    Hyperbola,
    Line,
    Parabola,
    Point,
    Segment,
    Sketch,
    apollonius,
    intersect,
)

sys.path.insert(0, str(Path(__file__).parent))
from conic_references import EACH_KIND, ELLIPSE, assert_same_points, miss, random_shape, solutions


@pytest.fixture
def hyperbolas():
    """Both answers of the hyperbola method, whether or not they exist."""
    sketch = Sketch()
    a, b, c = sketch.point("A", 0, 0), sketch.point("B", 6, 1), sketch.point("C", 2, 5)
    sketch["first"] = Hyperbola.branch(a, b, sketch.number("d", 1))
    sketch["second"] = Hyperbola.branch(c, a, sketch.number("e", 2))
    points = intersect(sketch["first"], sketch["second"]).points
    sketch["P"], sketch["Q"] = points[0], points[1]
    return sketch


def test_the_hyperbola_method_finds_every_source_of_an_array(hyperbolas):
    grid = np.arange(-20, 21)
    sources = (grid[:, None] + 0.5 + 1j * grid).ravel()
    to_a, to_b, to_c = (abs(sources - station) for station in (0, 6 + 1j, 2 + 5j))
    arrays = hyperbolas.evaluate(d=to_a - to_b, e=to_c - to_a)
    found = np.array([arrays[name].value @ [1, 1j] for name in "PQ"])
    assert np.nanmin(abs(found - sources), axis=0).max() < 1e-7
    assert np.nanmax(abs(abs(found) - abs(found - (6 + 1j)) - (to_a - to_b))) < 1e-9
    assert set(arrays["Q"].status) == {"ok", "no-common-point"}


def test_the_point_does_not_jump_as_the_branches_bend_through_lines(hyperbolas):
    steps = np.linspace(-2, 2, 81)
    path = hyperbolas.evaluate(d=steps[:, None], e=steps)["P"].value
    for axis in (0, 1):  # A jump would stay as large with a quarter of the step.
        fine, coarse = (abs(np.diff(path[::n, ::n], axis=axis)).max() for n in (1, 4))
        assert fine < coarse / 3
    assert np.allclose(path[40, 40], Circle.through((0, 0), (6, 1), (2, 5)).centre)
    assert isinstance(hyperbolas.moved(d=0)["first"].value, Line)


def test_what_ceases_to_exist_is_reported(hyperbolas):
    assert hyperbolas.moved(d=7)["P"].status == "no-common-point"
    assert hyperbolas.moved(B=(1, 0))["P"].status == "degenerate"
    assert hyperbolas.moved(B=(0, 0))["P"].status == "coincident"
    assert hyperbolas.moved(C=(6, 1), e=-1)["P"].status == "coincident"


def test_it_is_exact_on_fractions_and_symbols(hyperbolas):
    for d in (-1, 0, 1):
        x, y = hyperbolas.moved(d=Fraction(d))["P"].value
        assert abs((sympy.sqrt(x**2 + y**2) - Point(x, y).distance((6, 1)) - d).evalf(50)) < 1e-45
    d = sympy.Symbol("d", real=True)
    general = hyperbolas.moved(d=d)["P"].value
    for value in (-1, 0, 2):
        expected = hyperbolas.moved(d=value)["P"].value
        assert np.allclose([float(part.subs(d, value)) for part in general], expected)


def test_exact_and_rounded_crossings_about_a_focus_agree():
    rng = np.random.default_rng(8)
    for _ in range(12):
        sketch, conic = Sketch(), random_shape(rng, on_grid=True)
        other = random_shape(rng, on_grid=True, kinds=5, focus=tuple(conic.foci[0]))
        sketch["one"], sketch["other"] = conic, other
        exact = sketch.exact()
        found = solutions(exact["one"].value, exact["other"].value)
        assert_same_points(found, solutions(conic, other))


def test_a_locus_that_turns_from_a_circle_into_a_line_is_still_crossed():
    sketch = Sketch()
    locus = apollonius((-1, 0), (1, 0), sketch.number("ratio", 1.2))
    sketch["P"] = intersect(ELLIPSE, locus).points[0]
    ratios = np.array([1.2, 1, 0.9, 50])
    arrays = sketch.evaluate(ratio=ratios)["P"]
    assert list(arrays.status) == ["ok", "ok", "ok", "no-common-point"]
    found = arrays.value[:3] @ [1, 1j]
    assert abs(found + 1) / abs(found - 1) == pytest.approx(ratios[:3])
    assert miss(ELLIPSE, found) == pytest.approx(0, abs=1e-14)


@pytest.mark.parametrize("conic", EACH_KIND)
def test_an_item_has_its_shapes_properties_and_survives_a_file(conic, tmp_path):
    sketch = Sketch()
    sketch["conic"] = conic
    item = sketch["conic"]
    names = [n for n in dir(conic) if n[0] != "_" and not callable(getattr(conic, n))]
    for name in set(names) - {"is_whole"}:
        found, expected = getattr(item, name), getattr(conic, name)
        is_many = isinstance(expected, tuple)
        assert (tuple(one.value for one in found) if is_many else found.value) == expected, name
    sketch["F"] = item.foot(sketch.point("A", 7, 5))
    assert all(sketch.instructions("ja"))
    wadati.write_sketch(sketch, tmp_path / "conic.json")
    again = wadati.read_sketch(tmp_path / "conic.json")
    assert (again["conic"].value, again["F"].value) == (conic, conic.foot((7, 5)))


def test_each_constructor_follows_its_items():
    sketch = Sketch()
    a, b, c = sketch.point("A", -1, 0), sketch.point("B", 4, 0), sketch.point("C", 1, 3)
    makers = [
        Ellipse.through,
        Hyperbola.through,
        lambda a, b, c: Ellipse(a, b, distance_sum=3 * a.distance(c)),
        lambda a, b, c: Ellipse.from_axes(a, c.y, b.x, angle_deg=30),
        lambda a, b, c: Hyperbola(a, b, c.y),
        lambda a, b, c: Parabola(c, Segment(a, b)),
    ]
    for index, make in enumerate(makers):
        sketch[f"conic {index}"] = make(a, b, c)
    moved = sketch.moved(C=(5, 4.5))
    for index, make in enumerate(makers):
        expected = make(Point(-1, 0), Point(4, 0), Point(5, 4.5))
        assert moved[f"conic {index}"].value._is_same(expected)
    arrays = sketch.evaluate(C=[(1, 3), (1, 5), (1, 0)])
    assert np.allclose(arrays["conic 3"].semi_major, [4, 5, np.nan], equal_nan=True)
    assert list(arrays["conic 5"].status) == ["ok", "ok", "degenerate"]
