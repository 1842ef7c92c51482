"""Apollonius' problem, against known answers and against elimination in 80 digits."""

import cmath
import itertools
import math
import pickle

import mpmath
import numpy as np
import pytest
import sympy

from wadati.errors import CoincidentError, InputError, UndeterminedError
from wadati.geometry import (
    Circle,
    Line,
    Point,
    Segment,
    Sketch,
    Sphere,
    apollonius,
    invert,
    tangent_circles,
)
from wadati.geometry.formulas.registry import Setting
from wadati.geometry.shapes.performing import perform
from wadati.geometry.sketch.items import Item

# A given shape is (x, y) for a point, (x, y, r) for a circle, or (x, y, dx, dy) for a line.
POINT, CIRCLE, LINE = 2, 3, 4
GRID_DIRECTIONS = [(1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (1, -1), (3, 4), (-4, 3)]

mp = mpmath.mp.clone()
mp.dps = 80
NOTHING = 1e-50


class Endless(Exception):
    """The elimination leaves a whole family."""


def solve_linear(rows):
    """Gauss-Jordan: one solution and the free directions, or None."""
    rows, unknowns, pivots = [[mp.mpf(x) for x in row] for row in rows], len(rows[0]) - 1, []
    for column in range(unknowns):
        done = len(pivots)
        rows[done:] = sorted(rows[done:], key=lambda row: -abs(row[column]))
        if done < len(rows) and abs(rows[done][column]) > NOTHING:
            pivot = [x / rows[done][column] for x in rows[done]]
            rows = [[x - row[column] * y for x, y in zip(row, pivot, strict=True)] for row in rows]
            rows[done] = pivot
            pivots.append(column)
    if any(abs(row[-1]) > NOTHING for row in rows[len(pivots) :]):
        return None
    row_of, columns = dict(zip(pivots, rows, strict=False)), range(unknowns)
    free = [c for c in columns if c not in row_of]
    start = [row_of[c][-1] if c in row_of else 0 for c in columns]
    return start, [[-row_of[c][f] if c in row_of else int(c == f) for c in columns] for f in free]


def solve_with_quadric(rows, quadric):
    """The solutions of linear equations at which a quadratic function is 0."""
    if (solved := solve_linear(rows)) is None:
        return []
    start, free = solved
    if not free:
        return [start] if abs(quadric(*start)) < NOTHING else []
    if len(free) > 1:
        raise Endless

    def at(t):
        return [p + t * d for p, d in zip(start, free[0], strict=True)]

    before, c, after = (quadric(*at(t)) for t in (-1, 0, 1))
    a, b = (after + before) / 2 - c, (after - before) / 2
    if max(abs(a), abs(b), abs(c)) < NOTHING:
        raise Endless
    if abs(a) < NOTHING:
        return [at(-c / b)] if abs(b) > NOTHING else []
    if abs(discriminant := b * b - 4 * a * c) < NOTHING:
        return [at(-b / (2 * a))]
    sides = (1, -1) if discriminant > 0 else ()
    return [at((side * mp.sqrt(discriminant) - b) / (2 * a)) for side in sides]


def contact_equation(given, side):
    """Linear in the centre x, y, the signed radius r, and x² + y² - r²."""
    x, y, *rest = map(mp.mpf, given)
    if len(given) == LINE:
        dx, dy = (part / mp.hypot(*rest) for part in rest)
        return [-dy, dx, -side, 0, dx * y - dy * x]
    radius = sum(rest)
    return [2 * x, 2 * y, 2 * side * radius, -1, x * x + y * y - radius * radius]


def by_elimination(givens):
    """The solutions as (x, y, radius), and the number of straight ones."""
    circles, lines = set(), set()
    for sides in itertools.product((1, -1), repeat=3):
        rows = list(map(contact_equation, givens, sides))
        for x, y, r, _ in solve_with_quadric(rows, lambda x, y, r, w: x * x + y * y - r * r - w):
            circles.add(tuple(round(float(part), 13) for part in (x, y, abs(r))))
        if all(len(given) != LINE for given in givens):
            rows = [
                [x, y, -1, side * sum(r)] for (x, y, *r), side in zip(givens, sides, strict=True)
            ]
            for line in solve_with_quadric(rows, lambda a, b, _: a * a + b * b - 1):
                rounded = tuple(round(float(part), 13) for part in line)
                lines.add(max(rounded, tuple(-part for part in rounded)))
    return [circle for circle in circles if circle[2] and circle not in givens], len(lines)


def shape(given, factor=1, shift=0):
    """The shape, after the similarity z -> factor z + shift."""
    place = complex(*given[:2]) * factor + shift
    if len(given) == LINE:
        return Line(place, direction=complex(*given[2:]) * factor / abs(factor))
    return Circle(place, given[2] * abs(factor)) if given[2:] else Point(place.real, place.imag)


def exact_shape(given):
    x, y, *rest = map(sympy.Integer, given)
    if len(given) == LINE:
        return Line((x, y), direction=rest)
    return Circle((x, y), *rest) if rest else Point(x, y)


def on_grid(random, kind):
    x, y, radius = map(int, random.integers([-2, -2, 1], [3, 3, 4]))
    return (x, y, *{POINT: (), CIRCLE: (radius,), LINE: random.choice(GRID_DIRECTIONS)}[kind])


def anywhere(random, kind):
    rest = {POINT: (), CIRCLE: [random.uniform(0.2, 3)], LINE: random.normal(size=2)}[kind]
    return (*random.normal(size=2) * 3, *rest)


def check(givens, factor=1, shift=0, tolerance=1e-9):
    shapes = [shape(given, factor, shift) for given in givens]
    givens = [tuple(map(float, given)) for given in givens]
    try:
        circles, line_count = by_elimination(givens)
    except Endless:
        with pytest.raises((CoincidentError, UndeterminedError)):
            tangent_circles(*shapes)
        return
    found = tangent_circles(*shapes)
    round_ones = [one for one in found if isinstance(one, Circle)]
    assert (len(round_ones), len(found)) == (len(circles), len(circles) + line_count), givens
    for x, y, radius in circles:
        errors = [
            abs((complex(*one.centre) - shift) / factor - complex(x, y))
            + abs(one.radius / abs(factor) - radius)
            for one in round_ones
        ]
        assert min(errors) < tolerance * max(1, radius) ** 2, givens
    for line, given in itertools.product(set(found) - set(round_ones), givens):
        distance = line.distance(complex(*given[:2]) * factor + shift) / abs(factor)
        assert distance == pytest.approx(sum(given[2:]), abs=tolerance)


TEN_CASES = list(itertools.combinations_with_replacement((POINT, LINE, CIRCLE), 3))
CASE_NAMES = ["".join("PCL"[kind - POINT] for kind in kinds) for kinds in TEN_CASES]


@pytest.mark.parametrize("kinds", TEN_CASES, ids=CASE_NAMES)
def test_every_solution_is_found_at_any_place_and_scale(kinds):
    random = np.random.default_rng(kinds)
    for draw in [anywhere] * 3 + [on_grid] * 9:
        factor = cmath.rect(10 ** random.uniform(-30, 30), random.uniform(0, 7))
        shift = complex(*random.normal(size=2)) * abs(factor) * random.choice([1, 1e4])
        check([draw(random, kind) for kind in random.permutation(kinds)], factor, shift)


KNOWN_COUNTS = {
    "apart": (8, [(0, 0, 1), (6, 0, 2), (2, 5, 1)]),
    "equal and in a row": (8, [(0, 0, 1), (4, 0, 1), (9, 0, 1)]),
    "all crossing": (8, [(0, 0, 3), (3, 0, 3), (1, 3, 3)]),
    "one pair crossing": (4, [(0, 0, 2), (3, 0, 2), (1, 7, 1)]),
    "one pair touching": (6, [(0, 0, 1), (3, 0, 2), (1, 7, 1)]),
    "one touching both": (4, [(0, 0, 1), (3, 0, 2), (-3, 4, 4)]),
    "mutually touching": (2, [(0, 0, 1), (3, 0, 2), (0, 4, 3)]),
    "one separating": (0, [(0, 0, 1), (0, 1, 3), (9, 0, 1)]),
    "concentric": (0, [(0, 0, 1), (0, 0, 2), (0, 0, 3)]),
    "in a ring": (8, [(0, 0, 1), (0, 0, 5), (3, 0, 1)]),
    "through one point": (4, [(5, 0, 5), (0, 5, 5), (-3, -4, 5)]),
    "through two points": (0, [(0, 0, 4), (3, 0, 5), (-3, 0, 5)]),
    "triangle": (4, [(0, 0, 1, 0), (0, 0, 0, 1), (4, 0, -4, 3)]),
    "two parallels and a line": (2, [(0, 0, 1, 0), (0, 2, -1, 0), (0, 0, 1, 1)]),
    "three parallels": (0, [(0, 0, 1, 0), (0, 2, -1, 0), (0, 5, 1, 0)]),
    "concurrent lines": (0, [(0, 0, 1, 0), (0, 0, 0, 1), (0, 0, 1, 1)]),
    "point in a strip": (2, [(0, 0, 1, 0), (0, 4, 1, 0), (1, 1)]),
    "circle in a strip": (4, [(0, 0, 1, 0), (0, 6, 1, 0), (1, 2, 1)]),
    "points parallel to a line": (1, [(0, 0, 1, 0), (0, 1), (4, 1)]),
    "point on the line": (1, [(0, 0, 1, 0), (2, 0), (4, 1)]),
    "both points on the circle": (0, [(0, 0, 5), (3, 4), (5, 0)]),
    "collinear points": (1, [(0, 0), (1, 1), (3, 3)]),
}


@pytest.mark.parametrize(("count", "givens"), KNOWN_COUNTS.values(), ids=KNOWN_COUNTS)
def test_the_known_configurations_have_their_counts(count, givens):
    assert len(tangent_circles(*map(exact_shape, givens))) == count
    check(givens[::-1], cmath.rect(0.7, 1), 40 + 9j)


@pytest.mark.parametrize(
    "givens",
    [
        [(0, 0, 1e-6), (6, 0, 2e-6), (2, 5, 1e-6)],
        [(0, -1e5, 1e5), (0, 3, 1), (4, 2, 0.5)],
        [(5, 5), (0, 0), (1e-7, 2e-7)],
        [(7, 1, 1), (0, 0, 2), (1e-6, 0, 2 + 1e-7)],
        [(0, 0, 1, 0), (0, 1, -1, 1e-5), (0, 0, 1, 2)],
        [(0, 0, 1), (3 + 1e-7, 0, 2), (1, 7, 1)],
        [(0, 0, 1), (3 - 1e-7, 0, 2), (1, 7, 1)],
    ],
    ids=["tiny", "huge", "near points", "near circles", "thin", "just apart", "just crossing"],
)
def test_nearly_degenerate_figures_keep_all_their_solutions(givens):
    check(givens, tolerance=1e-8)


def test_touching_circles_follow_descartes_theorem_exactly():
    found = tangent_circles(*map(exact_shape, KNOWN_COUNTS["mutually touching"][1]))
    a, b, c = (sympy.Rational(1, radius) for radius in (1, 2, 3))
    bends = {a + b + c + side * 2 * sympy.sqrt(a * b + b * c + c * a) for side in (1, -1)}
    assert {1 / circle.radius for circle in found} == set(map(abs, bends))


def test_three_sides_give_sympys_incircle_and_excircles():
    corners = [Point(sympy.Integer(x), y) for x, y in [(0, 0), (4, 0), (1, 3)]]
    found = tangent_circles(*itertools.starmap(Segment, itertools.combinations(corners, 2)))
    triangle = sympy.Triangle(*(corner.to_sympy() for corner in corners))
    radii = sorted([triangle.inradius, *triangle.exradii.values()], key=float)
    for circle, radius in zip(sorted(found, key=lambda c: float(c.radius)), radii, strict=True):
        assert abs((circle.radius - radius).evalf(60)) < 1e-50


def test_symbols_give_the_general_solution():
    a, h = sympy.symbols("a h", positive=True)
    (circle,) = tangent_circles((-a, h), (a, h), Line((0, 0), direction=(1, 0)))
    assert sympy.simplify(circle.radius - (a**2 + h**2) / (2 * h)) == 0


def test_a_common_tangent_is_a_line():
    found = tangent_circles(Circle((0, 0), 1), Circle((4, 0), 1), Circle((9, 0), 1))
    lines = [one for one in found if isinstance(one, Line)]
    assert sorted(line.foot((0, 0)).y for line in lines) == pytest.approx([-1, 1])


@pytest.mark.parametrize(
    ("error", "givens"),
    [
        (CoincidentError, [(1, 2), (0, 0, 1), (1, 2)]),
        (CoincidentError, [(0, 0, 1), (0, 0, 1), (5, 5)]),
        (CoincidentError, [(5, 5, 1), (0, 0, 1, 1), (2, 2, -1, -1)]),
        (UndeterminedError, [(1, 0, 1), (2, 0, 2), (-3, 0, 3)]),
        (UndeterminedError, [(0, 0), (1, 0, 1), (0, 5, 0, 1)]),
    ],
)
def test_endless_solutions_are_refused(error, givens):
    for shapes in (map(exact_shape, givens), (shape(given, 0.3 + 0.1j, 7) for given in givens)):
        with pytest.raises(error):
            tangent_circles(*shapes)


def test_what_is_no_shape_of_the_plane_is_refused():
    for other in (Sphere((0, 0, 0), 1), (1, 2, 3), 5, "A"):
        with pytest.raises(InputError):
            tangent_circles((0, 0), (1, 0), other)
    with pytest.raises(InputError, match="external"):
        perform("tangent_circles", (0, 0), (1, 0), (0, 1), Setting("internal"))


def test_no_branch_jumps_as_a_circle_moves_and_passes_through_a_line():
    sketch = Sketch()
    bent = apollonius((20, 0), (24, 0), sketch.number("ratio", 1.1))
    found = tangent_circles(Circle(sketch.point("A", 0, 0), 1), Circle((1, 9), 2), bent)
    mirror = Circle((-40, 3), 10)  # In it, a solution that passes through a line stays a circle.
    sketch["image"] = [invert(circle, mirror) for circle in found]
    turn = np.linspace(0, 2 * np.pi, 4001)
    moving = {"A": 3 * np.c_[np.cos(turn), np.sin(turn)], "ratio": 1 + 0.02 * np.sin(turn)}
    arrays = sketch.evaluate(**moving)
    for number in range(1, 9):
        image = arrays[f"image{number}"]
        assert image.exists.all()
        points = np.c_[image.centre, np.ones_like(turn)] / image.radius[:, None]
        steps = np.minimum(*(np.abs(points[1:] + side * points[:-1]).max(1) for side in (1, -1)))
        assert steps.max() < 0.01 * np.abs(points).max()


@pytest.mark.parametrize("delay", [None, 1e-13, 1e-6])
def test_the_external_solutions_hold_the_source_of_three_arrivals(delay):
    """With a delay, the second station is that much farther from the source than the first."""
    random = np.random.default_rng(3)
    stations = random.normal(size=(500, 3, 2)) * 30
    stations = np.take_along_axis(stations, np.hypot(*stations.T).T.argsort()[..., None], 1)
    if delay:
        stations[:, 1] *= ((np.hypot(*stations[:, 0].T) + delay) / np.hypot(*stations[:, 1].T))[
            :, None
        ]
    first, *later = np.hypot(*stations.T)
    sketch = Sketch()
    a, b, c = sketch.point("A", 0, 0), sketch.point("B", 9, 4), sketch.point("C", 3, 11)
    circles = Circle(b, sketch.number("b", 1)), Circle(c, sketch.number("c", 2))
    found = tangent_circles(a, *circles, external=True)
    sketch["one"], sketch["other"] = found[0], found[1]
    places = dict(zip("ABC", stations.swapaxes(0, 1), strict=True))
    arrays = sketch.evaluate(**places, b=later[0] - first, c=later[1] - first)
    one, other = arrays["one"], arrays["other"]
    assert np.fmin(np.hypot(*one.centre.T), np.hypot(*other.centre.T)).max() < 1e-7
    assert 0 < (one.exists & other.exists).sum() < 500
    for answer in (one, other):
        excess = np.hypot(*(answer.centre - stations[:, 2]).T) - answer.radius
        assert excess[answer.exists] == pytest.approx((later[1] - first)[answer.exists], abs=1e-7)


def test_a_line_may_be_touched_externally_from_either_side():
    circles = Circle((0, 0), 2), Circle((7, 0), 2)
    found = tangent_circles(Line((0, 0), direction=(1, 0)), *circles, external=True)
    assert sorted(circle.centre.y for circle in found) == pytest.approx([-33 / 16, 33 / 16])


def test_a_sketch_reports_a_solution_that_ceases_to_exist():
    sketch = Sketch()
    found = tangent_circles(sketch.point("P", 0, 3), (4, 4), Circle((0, 0), 1))
    assert all(isinstance(one, Item) for one in found)
    sketch["c"] = found[1]
    assert sketch["c"].value.centre.distance((0, 3)) == pytest.approx(sketch["c"].value.radius)
    assert pickle.loads(pickle.dumps(sketch))["c"].value == sketch["c"].value
    assert sketch.moved(P=(0, 0.5))["c"].status == "no-common-point"
    assert sketch.moved(P=(4, 4))["c"].status == "coincident"
    assert math.isclose(sketch.exact()["c"].value.radius, sketch["c"].value.radius)
    assert "a circle that touches P" in sketch.instructions()[-1]
