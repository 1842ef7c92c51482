"""Tangents, poles, polars and nearest points of conics."""

import sys
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy

from wadati.errors import (
    CoincidentError,
    ParallelError,
)
from wadati.geometry import (
    Circle,
    Ellipse,
    Parabola,
    Point,
    from_sympy,
    point_on,
    polar,
    pole,
    rotate,
    tangents,
    translate,
)

sys.path.insert(0, str(Path(__file__).parent))
from conic_references import (
    ELLIPSE,
    HYPERBOLA,
    LEFT_BRANCH,
    PARABOLA,
    RIGHT_BRANCH,
    assert_same_points,
    miss,
    paths,
    random_shape,
    random_similarity,
    solutions,
    z,
)


def test_a_tangent_passes_through_the_point_and_touches():
    rng, total = np.random.default_rng(5), 0
    for _ in range(40):
        conic, point = random_shape(rng), complex(*rng.normal(0, 4, 2))
        lines = tangents(point, conic)
        # Seen from the point, the conic turns back at each point of contact.
        turns = [np.angle((w := path(t) - point)[1:] / w[:-1]) for path, t in paths(conic)]
        turns = [turn[abs(turn) > 1e-13] for turn in turns]
        assert len(lines) == sum(np.sum(turn[1:] * turn[:-1] < 0) for turn in turns)
        for line in lines:
            assert abs(miss(line, point)) < 1e-10
            assert_same_points(solutions(conic, line), [z(line.point)] * 2, 1e-9)
            assert (line.point - point).dot(line.direction) > 0
        total += len(lines)
    assert total > 30


@pytest.mark.parametrize(
    ("point", "conic", "count"),
    [
        ((1, 1), ELLIPSE, 0),
        ((0, 0), ELLIPSE, 0),
        ((4, 0), ELLIPSE, 0),
        ((4, 1.8), ELLIPSE, 1),
        ((0, 0), HYPERBOLA, 0),
        ((3, 4), HYPERBOLA, 1),
        ((1, 0), RIGHT_BRANCH, 2),
        ((1, 0), LEFT_BRANCH, 0),
        ((0, 1), LEFT_BRANCH, 1),
        ((2, 1), PARABOLA, 1),
    ],
)
def test_the_number_of_tangents_in_special_places(point, conic, count):
    move, _ = random_similarity(np.random.default_rng(6))
    assert len(tangents(point, conic)) == len(tangents(move(Point(*point)), move(conic))) == count


def test_a_round_ellipse_has_its_circles_tangents_in_the_same_order():
    ellipse, circle = Ellipse((1, 2), (1, 2), 6), Circle((1, 2), 3)
    ours, theirs = ([*tangents((7, 4), s), polar((7, 4), s)] for s in (ellipse, circle))
    for line, other in zip(ours, theirs, strict=True):
        assert np.allclose([line.point, line.direction], [other.point, other.direction])
    assert np.allclose(ellipse.foot((7, 2)), (4, 2))
    assert ellipse.distance((1, 2)) == 3


def test_exact_tangents_are_those_of_sympy():
    theirs = sympy.Ellipse((0, 0), 5, 3)
    ours = [line.to_sympy() for line in tangents((7, 1), from_sympy(theirs))]
    slopes = [
        sorted(sympy.radsimp(t.slope).expand() for t in s)
        for s in (ours, theirs.tangent_lines((7, 1)))
    ]
    assert slopes[0] == slopes[1]


@pytest.mark.parametrize("conic", [ELLIPSE, HYPERBOLA, RIGHT_BRANCH, PARABOLA])
def test_poles_and_polars_are_reciprocal(conic):
    conic, point = translate(rotate(conic, 25), (3, 1)), Point(2, -7)
    other = point_on(polar(point, conic), 4)
    assert polar(other, conic).distance(point) < 1e-12
    assert pole(polar(point, conic), conic).distance(point) < 1e-12
    directrix = conic.directrix if isinstance(conic, Parabola) else conic.directrices[-1]
    assert pole(directrix, conic).distance(conic.foci[-1]) < 1e-12
    with pytest.raises(ParallelError):
        pole(conic.axis, conic)


def test_the_centre_has_no_polar():
    with pytest.raises(CoincidentError, match="centre"):
        polar((0, 0), HYPERBOLA)


@pytest.mark.parametrize("on_grid", [False, True])
def test_no_point_of_the_conic_is_nearer_than_the_distance(on_grid):
    rng = np.random.default_rng(7)
    for _ in range(30):
        conic = random_shape(rng, on_grid=on_grid)
        point = complex(*(rng.integers(-3, 4, 2) if on_grid else rng.normal(0, 4, 2)))
        sampled = min(abs(path(grid) - point).min() for path, grid in paths(conic))
        assert sampled - 0.005 < conic.distance(point) <= sampled + 1e-12


def test_the_foot_lies_along_the_normal():
    assert np.allclose(PARABOLA.foot((5, -2)), (2, 1), 0, 1e-15)
    assert np.allclose(rotate(ELLIPSE, 30).foot(rotate((3.2, 0), 30)), rotate((5, 0), 30), 0, 1e-4)
    assert PARABOLA.distance((Fraction(5), -2)) == 3 * sympy.sqrt(2)
    with pytest.raises(CoincidentError, match="equally near"):
        ELLIPSE.foot((1, 0))
