"""Answers about conics from their focal definitions alone, with points as complex numbers."""

import numpy as np
from scipy.optimize import brentq

from wadati.errors import CoincidentError, NoCommonPointError, WadatiError
from wadati.geometry import (
    Circle,
    Ellipse,
    Hyperbola,
    Line,
    Parabola,
    Point,
    homothety,
    rotate,
    translate,
)
from wadati.geometry.shapes.performing import outcomes

ELLIPSE = Ellipse((-4, 0), (4, 0), 10)
"""x²/25 + y²/9 = 1"""
HYPERBOLA = Hyperbola((-5, 0), (5, 0), 6)
"""x²/9 - y²/16 = 1"""
RIGHT_BRANCH = Hyperbola.branch((-5, 0), (5, 0), 6)
LEFT_BRANCH = Hyperbola.branch((-5, 0), (5, 0), -6)
PARABOLA = Parabola((0, 1), Line.through((0, -1), (1, -1)))
"""x² = 4 y"""
EACH_KIND = [ELLIPSE, HYPERBOLA, RIGHT_BRANCH, LEFT_BRANCH, PARABOLA]


def z(point):
    return complex(*map(float, point))


def miss(shape, w):
    """The two sides of a shape's definition, one less the other."""
    if isinstance(shape, Circle):
        return abs(w - z(shape.centre)) - float(shape.radius)
    if isinstance(shape, Line):
        return ((w - z(shape.point)) / z(shape.direction)).imag * abs(z(shape.direction))
    if isinstance(shape, Parabola):
        return abs(w - z(shape.focus)) - abs(miss(shape.directrix, w))
    first, second = abs(w - z(shape.first_focus)), abs(w - z(shape.second_focus))
    if isinstance(shape, Ellipse):
        return first + second - float(shape.distance_sum)
    difference = abs(first - second) if shape.is_whole else first - second
    return difference - float(shape.distance_difference)


def paths(conic):
    """For each branch, the textbook parametrisation and a fine grid of its parameter."""
    share = np.linspace(-1, 1.001, 40_000)
    if isinstance(conic, Parabola):
        focus = z(conic.focus)
        step = 1j * z(conic.directrix.direction) * miss(conic.directrix, focus) / 2
        return [(lambda t: focus + step * (np.sinh(t) + 1j) ** 2, 6 * share)]
    first, second = z(conic.first_focus), z(conic.second_focus)
    centre, c = (first + second) / 2, abs(second - first) / 2
    along = (second - first) / (2 * c) if c else 1
    a = (conic.distance_sum if isinstance(conic, Ellipse) else conic.distance_difference) / 2
    b = np.sqrt(abs(a * a - c * c))
    if isinstance(conic, Ellipse):
        turn = 0.1234 + np.linspace(0, 2 * np.pi, len(share))
        return [(lambda t: centre + along * (a * np.cos(t) + 1j * b * np.sin(t)), turn)]
    return [
        (lambda t, a=side * a: centre + along * (a * np.cosh(t) + 1j * b * np.sinh(t)), 11 * share)
        for side in ((1, -1) if conic.is_whole else (1,))
    ]


def scanned_crossings(conic, other):
    """Where the other's definition changes sign along the conic."""
    found = []
    for path, grid in paths(conic):
        values = miss(other, path(grid))
        for i in np.flatnonzero(values[1:] * values[:-1] < 0):
            root = brentq(lambda t, p=path: miss(other, p(t)), grid[i], grid[i + 1], xtol=1e-15)
            found.append(path(root))
    return found


def solutions(first, second):
    """The library's common points, a point of contact twice. None if the shapes coincide."""
    found = outcomes("intersect", [first, second])
    if any(isinstance(outcome, CoincidentError) for outcome in found):
        return None
    assert all(isinstance(outcome, Point | NoCommonPointError) for outcome in found), found
    return [z(outcome) for outcome in found if isinstance(outcome, Point)]


def assert_same_points(found, expected, tolerance=1e-12):
    """In any order. A far point is where arms cross at a small angle, so it may err more."""
    assert (found is None) == (expected is None)
    left = list(found or [])
    assert len(left) == len(expected or []), (found, expected)
    for point in expected or []:
        nearest = min(left, key=lambda other: abs(other - point))
        assert abs(nearest - point) <= tolerance * (1 + abs(point)) ** 2, (found, expected)
        left.remove(nearest)


def random_shape(rng, *, on_grid=False, kinds=4, focus=None):
    """A conic; with more kinds, also a circle or a line. A grid is rich in degenerate cases."""
    while True:
        points = rng.integers(-3, 4, (3, 2)).astype(float) if on_grid else rng.normal(0, 2, (3, 2))
        length = float(rng.integers(1, 9)) if on_grid else rng.uniform(0, 8)
        kind = rng.integers(kinds)
        if focus is not None:
            points[rng.integers(2) if kind < 3 else 0] = focus
        a, b, c = points
        try:
            if kind < 2:
                return (Ellipse, Hyperbola)[kind](a, b, length)
            if kind == 2 and length != 4:
                return Hyperbola.branch(a, b, length - 4)
            if kind == 3:
                return Parabola(a, Line.through(b, c))
            if kind > 3:
                return Circle(a, length / 2) if kind == 4 else Line.through(a, b)
        except WadatiError:
            continue


def random_similarity(rng):
    """A function that moves a shape, and one that moves a complex number back."""
    angle_deg, ratio, shift = rng.uniform(0, 360), 10 ** rng.uniform(-4, 4), rng.normal(0, 20, 2)
    return (
        lambda shape: homothety(translate(rotate(shape, angle_deg), shift), ratio),
        lambda w: (w / ratio - z(shift)) * np.exp(-1j * np.radians(angle_deg)),
    )
