"""Coaxal and orthogonal pencils, against the linear algebra of their equations."""

import cmath
import itertools

import numpy as np
import pytest
import sympy

from wadati.errors import CoincidentError, InputError, UndeterminedError
from wadati.geometry import (
    Circle,
    Line,
    Point,
    Sketch,
    apollonius,
    coaxal_circle,
    coaxal_pencil,
    orthogonal_circle,
    orthogonal_pencil,
)

# A point is (x, y), a circle (x, y, r), and a line (x, y, dx, dy).
PAIRS = {
    "crossing": [(0, 0, 3), (4, 1, 2)],
    "touching": [(0, 0, 3), (3, 4, 2)],
    "touching inside": [(0, 0, 3), (1, 0, 2)],
    "apart": [(0, 0, 3), (9, 1, 2)],
    "nested": [(0, 0, 3), (0.01, 0, 1)],
    "concentric": [(1, 1, 3), (1, 1, 1)],
    "two points": [(0, 0), (4, 1)],
    "point and circle": [(5, 1), (0, 0, 2)],
    "point on a circle": [(0, 0, 5), (3, 4)],
    "point at a centre": [(0, 0, 5), (0, 0)],
    "point and line": [(0, 0, 1, 1), (3, 1)],
    "line and circle": [(0, 1, 1, 0), (0, 0, 2)],
    "crossing lines": [(0, 0, 1, 0), (1, 2, 1, 1)],
    "parallel lines": [(0, 0, 1, 2), (3, 0, -1, -2)],
}
SIMILARITIES = [(1, 0), (cmath.rect(1e-12, 2), 3e-12j), (cmath.rect(1e7, 4), 2e11 - 1e11j)]


def shape(given, factor=1, shift=0):
    place = complex(*given[:2]) * factor + shift
    if len(given) == 4:
        return Line(place, direction=complex(*given[2:]) * factor)
    return Circle(place, given[2] * abs(factor)) if given[2:] else Point(place.real, place.imag)


def equation(member, factor=1, shift=0):
    """(a, b, c, d) of a (x² + y²) - 2 b x - 2 c y + d = 0, with the similarity undone."""
    if isinstance(member, Line):
        point = (complex(*member.point) - shift) / factor
        normal = 1j * complex(*member.direction) / factor
        row = [0, normal.real, normal.imag, 2 * (point * normal.conjugate()).real]
    else:
        centre = (complex(*getattr(member, "centre", member)) - shift) / factor
        radius = getattr(member, "radius", 0) / abs(factor)
        row = [1, centre.real, centre.imag, abs(centre) ** 2 - radius**2]
    return np.array(row) / np.linalg.norm(row)


def product(one, other):
    """0 for shapes at right angles, and for a point on a shape."""
    return one[1:3] @ other[1:3] - (one[0] * other[3] + one[3] * other[0]) / 2


def is_dependent(*rows):
    return np.linalg.svd(rows, compute_uv=False)[-1] < 1e-8


@pytest.mark.parametrize("similarity", SIMILARITIES)
@pytest.mark.parametrize("pair", PAIRS.values(), ids=PAIRS)
def test_members_are_in_the_pencil_or_at_right_angles_to_it(pair, similarity):
    given, point = [shape(one, *similarity) for one in pair], shape((2, -3.5), *similarity)
    spanning = [equation(shape(one)) for one in pair]
    coaxal = [coaxal_circle(*given, point), *coaxal_pencil(*given, 5)]
    orthogonal = [orthogonal_circle(*given, point), *orthogonal_pencil(*given, 4)]
    assert (len(coaxal), len(orthogonal)) == (6, 5)
    coaxal, orthogonal = ([equation(m, *similarity) for m in ms] for ms in (coaxal, orthogonal))
    assert all(is_dependent(member, *spanning) for member in coaxal)
    assert max(abs(product(*two)) for two in itertools.product(orthogonal, spanning)) < 1e-8
    for through in (coaxal[0], orthogonal[0]):
        assert abs(product(through, equation(Point(2, -3.5)))) < 1e-8


def test_circles_through_two_points_meet_at_equal_angles():
    members = [equation(member) for member in orthogonal_pencil((0, 0), (4, 1), 6)]
    for one, other in itertools.pairwise(members):
        cosine = product(one, other) / np.sqrt(product(one, one) * product(other, other))
        assert abs(cosine) == pytest.approx(np.cos(np.pi / 6))


def test_two_points_give_their_apollonius_circles():
    a, b, point = (0, 0), (6, sympy.Integer(0)), Point(sympy.Integer(8), 6)
    assert coaxal_circle(a, b, point) == apollonius(a, b, point.distance(a) / point.distance(b))
    first, axis, last = coaxal_pencil(a, b, 3)
    assert (*axis.point, first.radius) == (3, 0, last.radius)
    assert tuple(first.centre + last.centre) == (6, 0)


@pytest.mark.parametrize("gap", [1e-3, 1e-9, 0, -1e-9, -1e-3])
@pytest.mark.parametrize("pencil", [coaxal_pencil, orthogonal_pencil])
def test_members_neither_jump_nor_shrink_as_the_circles_come_to_touch(pencil, gap):
    first = Circle((0, 0), 3)
    touching, near = (pencil(first, Circle((5 + step, 0), 2), 4) for step in (0, gap))
    for one, other in zip(touching, near, strict=True):
        assert 0.3 < one.radius < 3
        assert one.centre.distance(other.centre) <= 10 * abs(gap) + 1e-12


def test_the_member_on_the_radical_axis_or_the_line_of_centres_is_a_line():
    first, second = Circle((0.1, 0.3), 0.7), Circle((2.1, 2.3), 0.7)
    assert isinstance(coaxal_circle(first, second, (0.1, 2.3)), Line)
    assert isinstance(orthogonal_circle(first, second, (5.1, 5.3)), Line)


def test_a_point_on_a_line_spans_a_pencil_though_they_have_no_length():
    members = coaxal_pencil((1, 0), Line((0, 0), direction=(1, 0)), 2)
    assert sorted(tuple(m.centre) for m in members) == [pytest.approx((1, y)) for y in (-1, 1)]


@pytest.mark.parametrize("similarity", SIMILARITIES)
@pytest.mark.parametrize(
    ("pair", "point", "of_coaxal", "of_orthogonal"),
    [
        ([(-3, 0, 5), (3, 0, 5)], (0, 4), UndeterminedError, CoincidentError),
        ([(-5, 0, 4), (5, 0, 4)], (3, 0), CoincidentError, UndeterminedError),
        ([(-2, 0, 2), (5, 0, 5)], (0, 0), UndeterminedError, UndeterminedError),
        ([(0, 0), (4, 1)], (4, 1), CoincidentError, UndeterminedError),
        ([(1, 1, 2), (1, 1, 2)], (7, 0), CoincidentError, CoincidentError),
        ([(0, 0, 1, 1), (2, 2, -1, -1)], (7, 0), CoincidentError, CoincidentError),
    ],
)
def test_degenerate_cases_are_named(pair, point, of_coaxal, of_orthogonal, similarity):
    shapes = [shape(given, *similarity) for given in (*pair, point)]
    with pytest.raises(of_coaxal):
        coaxal_circle(*shapes)
    with pytest.raises(of_orthogonal):
        orthogonal_circle(*shapes)


@pytest.mark.parametrize("count", [0, -1, 201, 2.5, True, "3", None, [3]])
def test_the_count_is_a_small_whole_number(count):
    for first in ((0, 0), Sketch().point("A", 0, 0)):
        with pytest.raises(InputError, match="from 1 to 200"):
            coaxal_pencil(first, (1, 0), count)


def test_a_pencil_in_a_sketch_follows_its_points():
    sketch = Sketch()
    sketch["c"] = orthogonal_pencil(sketch.point("A", 0, 0), (4, 0), np.int64(4))
    places = np.random.default_rng(0).normal(size=(50, 2))
    arrays = sketch.evaluate(A=places)
    for name in ("c1", "c2", "c3", "c4"):
        assert np.hypot(*(arrays[name].centre - places).T) == pytest.approx(arrays[name].radius)
    assert sketch.moved(A=(4, 0))["c1"].status == "coincident"
