import copy
import dataclasses
import math
import pickle
from fractions import Fraction
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
import sympy
from hypothesis import given
from hypothesis import strategies as st

from wadati import errors
from wadati.geometry import (
    Circle,
    Line,
    Plane,
    Point,
    Segment,
    Sphere,
    apollonius,
    common_chord,
    from_sympy,
    hull,
    intersect,
    invert,
    kernels,
    lens,
    radical_axis,
    radical_centre,
)

SHAPES = [
    Point(1, 2),
    Segment((0, 0), (3, 4)),
    Line((1, 1), direction=(0, 1)),
    Circle((1, 2), 3),
    Plane((0, 0, 1), normal=(0, 0, 1)),
    Sphere((0, 0, 0), 2),
]


@st.composite
def similarities(draw):
    """A turn, a scale from metres to thousands of km, and a shift up to UTM coordinates."""
    turn = np.exp(1j * draw(st.floats(0, 7)))
    scale = 10.0 ** draw(st.integers(-3, 3))
    shift = draw(st.sampled_from([0, 500 + 4000j, 5e5 + 4e6j]))
    return (lambda x, y: complex(complex(x, y) * turn * scale + shift)), scale, abs(shift)


@pytest.mark.parametrize("shape", SHAPES, ids=lambda shape: type(shape).__name__)
def test_shapes_are_frozen_readable_and_pictured(shape):
    with pytest.raises(dataclasses.FrozenInstanceError):
        setattr(shape, dataclasses.fields(shape)[0].name, 1)
    assert repr(shape).startswith(type(shape).__name__ + "(")
    assert repr(shape) in "".join(ElementTree.fromstring(shape._repr_svg_()).itertext())
    assert len({shape, shape}) == 1


@pytest.mark.parametrize("shape", SHAPES[:-1], ids=repr)
def test_round_trip_through_sympy(shape):
    assert repr(from_sympy(shape.to_sympy())) == repr(shape)


@pytest.mark.parametrize(
    "make",
    [
        lambda: Point(math.nan, 0),
        lambda: Point("1", 0),
        lambda: Point(sympy.oo, 0),
        lambda: Circle((0, 0), -1),
        lambda: Circle((0, 0, 0), 1),
        lambda: Segment((0, 0), (0, 0, 1)),
        lambda: apollonius((0, 0), (1, 0), 0),
        lambda: intersect(Circle((0, 0), 1), Sphere((0, 0, 0), 1)),
        lambda: Line((0, 0), direction=(1, 0)).to_shapely(),
    ],
)
def test_bad_values_are_refused(make):
    with pytest.raises(errors.InputError):
        make()


@pytest.mark.parametrize(
    ("a", "t2", "offset", "radius"),
    [(31.0, 6.6, 24.8, 37.2), (49.5, 8.0, 21.5, 39.0), (98.5, 11.4, 17.2, 44.7)],
)
def test_the_circles_of_wadati_1925(a, t2, offset, radius):
    circle = apollonius((0, 0), (a, 0), 4.4 / t2)
    assert (-circle.centre.x, circle.radius) == pytest.approx((offset, radius), abs=0.05)


@given(st.floats(0.05, 20).filter(lambda ratio: abs(ratio - 1) > 1e-3), st.floats(0, 7))
def test_every_point_of_the_sphere_has_the_ratio(ratio, angle):
    a, b = (1, 2, 3), (-4, 7, 0)
    sphere = apollonius(a, b, ratio)
    heading = np.array([0.6 * np.cos(angle), 0.6 * np.sin(angle), 0.8])
    point = Point(*sphere.centre + sphere.radius * heading)
    assert point.distance(a) / point.distance(b) == pytest.approx(ratio, rel=1e-9)


@pytest.mark.parametrize("excess", [0, 1e-15, 1e-12, 1e-10, -1e-9, 1e-8, 1e-6, 1e-3])
def test_the_locus_is_stable_near_a_ratio_of_one(excess):
    source = Point(20 + 20 * excess, 9, 12)
    stations = [(0, 0), (40, 0), (5, 35), (-20, -10)]
    reach = [source.distance((*station, 0)) for station in stations]
    loci = [apollonius(stations[0], stations[i], reach[0] / reach[i]) for i in (1, 2, 3)]
    assert isinstance(loci[0], Line) == (abs(excess) <= 1e-12)
    assert radical_centre(*loci).distance((source.x, source.y)) < 1e-9
    for end in intersect(loci[0], loci[1]).points:
        ratio = end.distance(stations[0]) / end.distance(stations[1])
        assert ratio == pytest.approx(reach[0] / reach[1], abs=1e-11)
    if isinstance(loci[0], Circle):
        chord = loci[0].shortest_chord((source.x, source.y))
        assert chord.length / 2 == pytest.approx(12, abs=1e-13 / abs(excess) + 1e-9)


def test_the_bisector_in_space_is_a_plane():
    assert apollonius((0, 0, 0), (0, 0, 8), 1) == Plane((0, 0, 4), normal=(0, 0, 1))


CASES = [
    ((0, 0, 5), (6, 0, 5), "crossing", [(3, 4), (3, -4)], 0),
    ((0, 0, 30), (60, 0, 30), "tangent", [(30, 0)], 0),
    ((0, 0, 30), (10, 0, 20), "tangent", [(30, 0)], 0),
    ((0, 0, 10), (30, 0, 12), "disjoint", [], 8),
    ((0, 0, 30), (5, 0, 10), "nested", [], 15),
    ((0, 0, 30), (0, 0, 10), "nested", [], 20),
    ((2, 3, 7), (2, 3, 7), "coincident", [], 0),
]


@given(similarities(), st.sampled_from(CASES))
def test_circle_cases_survive_any_similarity(similarity, case):
    move, scale, reach = similarity
    *circles, kind, points, gap = case
    result = intersect(*(Circle(move(x, y), radius * scale) for x, y, radius in circles))
    slack = 1e-9 * scale + 1e-14 * reach
    assert (result.kind, len(result.points)) == (kind, len(points))
    assert result.gap == pytest.approx(gap * scale, abs=slack)
    for point in points:
        assert min(found.distance(move(*point)) for found in result.points) <= slack


@given(similarities(), st.sampled_from([(3, "crossing"), (5, "tangent"), (6, "disjoint")]))
def test_line_cases_survive_any_similarity(similarity, case):
    move, scale, _ = similarity
    line = Line.through(move(-9, case[0]), move(8, case[0]))
    assert intersect(line, Circle(move(0, 0), 5 * scale)).kind == case[1]


@given(similarities())
def test_the_construction_survives_any_similarity(similarity):
    move, scale, reach = similarity
    stations = [(0, 0), (40, 3), (5, 35), (-20, -10)]
    times = [math.dist((*station, 0), (7, 9, 12)) for station in stations]
    loci = [apollonius(move(0, 0), move(*stations[i]), times[0] / times[i]) for i in (1, 2, 3)]
    epicentre, slack = radical_centre(*loci), 1e-9 * scale + 1e-13 * reach
    assert epicentre.distance(move(7, 9)) <= slack
    for circle in loci:
        assert circle.shortest_chord(epicentre).length / 2 == pytest.approx(12 * scale, abs=slack)


def test_lines_cross_or_are_named():
    line = Line.through((0, 0), (1, 1))
    assert intersect(line, Line((2, 0), direction=(0, 1))).points[0].distance((2, 2)) < 1e-12
    assert intersect(line, Line.through((0, 1), (1, 2))).kind == "parallel"
    assert intersect(line, Line.through((5, 5), (3, 3))).kind == "coincident"


@pytest.mark.parametrize(
    ("centres", "radii", "kind", "points"),
    [
        ([(0, 0), (6, 0), (0, 8)], [13, 13, 13], "crossing", [(3, 4, -12), (3, 4, 12)]),
        ([(0, 0), (60, 0), (30, 40)], [30, 30, 40], "tangent", [(30, 0, 0)]),
        ([(0, 0), (60, 0), (30, 40)], [30 - 1e-9, 30, 40 + 1e-9], "tangent", [(30, 0, 0)]),
        ([(0, 0), (30, 0), (0, 40)], [25, 25, 24.999], "disjoint", []),
        ([(0, 0), (30, 0), (0, 40)], [10, 12, 9], "disjoint", []),
        ([(0, 0), (1, 0), (0, 8)], [2, 13, 9], "nested", []),
        ([(0, 0), (3, 0), (6, 0)], [5, 4, 5], "coincident", []),
        ([(0, 0), (3, 0), (6, 0)], [5, 4, 6], "disjoint", []),
    ],
)
def test_three_spheres(centres, radii, kind, points):
    result = intersect(*(Sphere((*c, 0), r) for c, r in zip(centres, radii, strict=True)))
    assert result.kind == kind
    np.testing.assert_allclose(np.array(result.points), points, atol=1e-7)
    assert (result.gap > 0) == (kind in ("disjoint", "nested"))


def test_degenerate_calls_raise_errors_named_after_the_geometry():
    unit = Circle((0, 0), 1)
    with pytest.raises(errors.ConcentricError):
        radical_axis(unit, Circle((0, 0), 2))
    with pytest.raises(errors.NoCommonPointError, match="disjoint and miss by 3"):
        common_chord(unit, Circle((5, 0), 1))
    with pytest.raises(errors.NoCommonPointError, match="1 outside"):
        unit.shortest_chord((2, 0))
    with pytest.raises(errors.CoincidentError):
        invert((0, 0), unit)
    a, b, c = (0, 0), (30, 0), (5, 20)
    with pytest.raises(errors.CollinearError):  # Three stations' circles are coaxal.
        radical_centre(apollonius(a, b, 2 / 3), apollonius(a, c, 2 / 5), apollonius(b, c, 3 / 5))


@given(st.floats(0, 7))
def test_inversion_carries_points_of_a_shape_to_its_image(angle):
    mirror, heading = Circle((1, 1), 2), np.array([np.cos(angle), np.sin(angle)])
    circle = Circle((4, 5), 3)
    image = invert(circle, mirror)
    assert image.power(invert(circle.centre + 3 * heading, mirror)) == pytest.approx(0, abs=1e-12)
    assert invert(image, mirror).centre.distance(circle.centre) < 1e-12
    line = invert(Circle((4, 5), 5), mirror)
    assert line.distance(invert((9, 5), mirror)) < 1e-12
    assert invert(line, mirror).radius == pytest.approx(5)


def test_exact_numbers_agree_with_sympy_geometry():
    first, second = Circle((0, 0), Fraction(5, 2)), Circle((3, 1), Fraction(2))
    ours = {point.to_sympy() for point in intersect(first, second).points}
    assert ours == set(first.to_sympy().intersection(second.to_sympy()))
    assert (
        intersect(Circle((0, 0), Fraction(1, 3)), Circle((1, 0), Fraction(2, 3))).kind == "tangent"
    )


def test_symbols_give_closed_forms():
    a, t1, excess = sympy.symbols("a t1 excess", positive=True)
    t2 = t1 + excess
    circle = apollonius((0, 0), (a, 0), t1 / t2)
    assert sympy.simplify(circle.centre.x + a * t1**2 / (t2**2 - t1**2)) == 0
    assert sympy.simplify(circle.radius - a * t1 * t2 / (t2**2 - t1**2)) == 0


def test_kernels_broadcast_and_flag_degenerate_rows():
    centres = np.array([[(0, 0), (6, 0), (0, 8)], [(0, 0), (1, 0), (2, 0)]])
    point, ok = kernels.radical_centre(centres, [13, 13, 13])
    assert ok.tolist() == [True, False]
    np.testing.assert_allclose(point[0], (3, 4))
    half, ok = kernels.half_chord([(3, 4), (20, 0)], (0, 0), 13)
    assert (half[0], ok.tolist()) == (12, [True, False])


@pytest.mark.parametrize("tolerance", [1, 1e-2, 1e-5])
def test_polygons_keep_their_tolerance(tolerance):
    ring = Circle((5, 5), 100).to_shapely(tolerance=tolerance).exterior
    assert 0.9 * tolerance < 100 - ring.distance(shapely.Point(5, 5)) <= tolerance


def test_regions_have_their_closed_form_areas():
    area = lens(Circle((0, 0), 1), Circle((1, 0), 1), tolerance=1e-7).area
    assert area == pytest.approx(2 * math.pi / 3 - math.sqrt(3) / 2, rel=1e-6)
    assert lens(Circle((0, 0), 1), Circle((3, 0), 1)).is_empty
    assert hull([(0, 0), (2, 0), (2, 2), (0, 2), (1, 1)]).area == 4
    assert Line.through((0, 0), (1, 1)).to_shapely(bounds=(0, 0, 3, 3)).length == pytest.approx(
        18**0.5
    )


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda it: pickle.loads(pickle.dumps(it))])
def test_a_copy_of_an_enormous_circle_is_as_accurate_near_the_stations(duplicate):
    circle = duplicate(apollonius((0, 0), (30, 0), 1 + 1e-10))
    (crossing, _) = duplicate(intersect(circle, Line((0, 0), direction=(1, 0)))).points
    assert crossing.x == pytest.approx(30 * (1 + 1e-10) / (2 + 1e-10), abs=1e-11)
