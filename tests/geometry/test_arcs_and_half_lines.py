import cmath
import math
import pickle
from fractions import Fraction
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
import sympy

from wadati import errors
from wadati.geometry import (
    Arc,
    Circle,
    Curve,
    HalfLine,
    Line,
    Point,
    Segment,
    Sketch,
    from_sympy,
    homothety,
    invert,
    point_on,
    reflect,
    rotate,
    translate,
)
from wadati.geometry.shapes.performing import perform

ARC = Arc(Circle((1, 2), 3), 40, -200)
HALF_LINE = HalfLine((1, 2), direction=(3, 4))
MIRROR = Circle((0, 0), 2)


def random_points(seed, count):
    return [Point(*row) for row in np.random.default_rng(seed).normal(size=(count, 2))]


@pytest.mark.parametrize("shape", [ARC, HALF_LINE], ids=["arc", "half-line"])
def test_they_are_pictured_and_pickled(shape):
    assert repr(shape) in "".join(ElementTree.fromstring(shape._repr_svg_()).itertext())
    assert {pickle.loads(pickle.dumps(shape))} == {shape}


@pytest.mark.parametrize("seed", range(12))
def test_an_arc_through_three_points_passes_them_in_order(seed):
    a, b, c = random_points(seed, 3)
    arc = Arc.through(a, b, c)
    assert arc.start.distance(a) + arc.end.distance(c) < 1e-12 * arc.radius
    assert point_on(arc, perform("position", arc, b)).distance(b) < 1e-12 * arc.radius
    assert arc.length == pytest.approx(arc.to_shapely().length, rel=1e-5)


def test_a_compass_turns_anticlockwise_to_the_direction_of_the_end():
    assert Arc.about((1, 1), (1, 3), (9, 1)) == Arc(Circle((1, 1), 2), 90, 270)


def test_an_exact_arc_gives_back_its_ends_and_a_length_in_pi():
    arc = Arc.through((Fraction(3), 4), (0, 5), (-3, -4))
    assert (tuple(arc.start), tuple(arc.end), arc.length) == ((3, 4), (-3, -4), 5 * sympy.pi)
    r = sympy.Symbol("r", positive=True)
    sixth = Arc(Circle((0, 0), r), 0, 60)
    assert sixth.end == Point(r / 2, sympy.sqrt(3) * r / 2)
    assert sixth.to_sympy().length == sixth.length == sympy.pi * r / 3


@pytest.mark.parametrize(
    "move",
    [
        lambda shape: translate(shape, (3, -1)),
        lambda shape: rotate(shape, 111, (2, 2)),
        lambda shape: homothety(shape, -1, (1, 0)),
        lambda shape: reflect(shape, Line.through((0, 1), (3, 3))),
    ],
)
@pytest.mark.parametrize("shape", [ARC, HALF_LINE], ids=["arc", "half-line"])
def test_the_image_holds_the_image_of_each_point(shape, move):
    for position in (0, 0.3, 1):
        assert point_on(move(shape), position).distance(move(point_on(shape, position))) < 1e-13


@pytest.mark.parametrize("tolerance", [0.1, 1e-4])
def test_an_arc_in_shapely_keeps_its_tolerance(tolerance):
    sag = 3 - ARC.to_shapely(tolerance=tolerance).distance(shapely.Point(1, 2))
    assert tolerance / 2 < sag <= tolerance


def test_a_half_line_is_cut_to_the_bounds():
    assert HALF_LINE.to_shapely(bounds=(-9, -9, 7, 99)).length == pytest.approx(10)
    assert HALF_LINE.to_shapely(bounds=(601, 0, 604, 9999)).length == pytest.approx(5)
    assert HALF_LINE.to_shapely(bounds=(-9, -9, 0, 0)).is_empty


def test_a_half_line_is_sympys_ray():
    ray = sympy.Ray((1, 2), (4, 6))
    assert from_sympy(ray).to_sympy() == ray


@pytest.mark.parametrize(
    ("make", "error"),
    [
        (lambda: Arc((0, 0), 0, 90), errors.InputError),
        (lambda: Arc(MIRROR, math.nan, 90), errors.InputError),
        (lambda: Arc.through((0, 0), (1, 1), (2, 2)), errors.CollinearError),
        (lambda: Arc.about((0, 0), (0, 0), (2, 2)), errors.CoincidentError),
        (lambda: Arc.about((0, 0), (1, 1), (2, 2)), errors.CoincidentError),
        (lambda: ARC.to_shapely(tolerance=1e-300), errors.InputError),
        (lambda: HalfLine.through((1, 1), (1, 1)), errors.CoincidentError),
        (lambda: HalfLine((0, 0, 0), direction=(1, 0, 0)), errors.InputError),
        (HALF_LINE.to_shapely, errors.InputError),
    ],
)
def test_what_makes_no_shape_is_refused(make, error):
    with pytest.raises(error):
        make()


def test_they_follow_a_sketch():
    sketch = Sketch()
    a, b = sketch.point("A", 1, 0), sketch.point("B", 0, 1)
    sketch["arc"], sketch["ray"] = Arc.about((0, 0), a, b), HalfLine.through(a, b)
    sketch["length"], sketch["P"] = sketch["arc"].length, point_on(sketch["ray"], 1)
    assert sketch.moved(A=(0, -2))["length"].value == pytest.approx(2 * math.pi)
    assert sketch.moved(P=(9, -8))["P"].value == Point(1, 0)
    arrays = sketch.evaluate(A=[(3, 0), (-1, 0), (0, 5)])
    assert arrays["arc"].status.tolist() == ["ok", "ok", "coincident"]
    np.testing.assert_allclose(arrays["length"].value[:2], [1.5 * math.pi, 1.5 * math.pi])


@pytest.mark.parametrize("seed", range(8))
def test_the_inverse_holds_the_inverse_of_each_point_and_ends_at_the_ends(seed):
    a, b, c, pole = random_points(seed, 4)
    mirror = Circle(pole, 1.5)
    for shape in (Segment(a, b), Arc.through(a, c, b), HalfLine.through(a, b)):
        image = invert(shape, mirror)
        far = pole if isinstance(shape, HalfLine) else invert(b, mirror)
        assert image.start.distance(invert(a, mirror)) + image.end.distance(far) < 1e-10
        inner = invert(point_on(shape, 0.4), mirror)
        assert point_on(image, perform("position", image, inner)).distance(inner) < 1e-10


@pytest.mark.parametrize(
    ("shape", "image"),
    [
        (Segment((1, 0), (8, 0)), Segment((4, 0), (0.5, 0))),
        (Segment((0, 0), (1, 0)), HalfLine((4, 0), direction=(1, 0))),
        (Segment((0, -1), (0, 0)), HalfLine((0, -4), direction=(0, -1))),
        (Segment((1, 0), (1, 0)), Segment((4, 0), (4, 0))),
        (HalfLine((1, 0), direction=(1, 0)), Segment((4, 0), (0, 0))),
        (HalfLine((0, 0), direction=(0, 1)), HalfLine((0, 0), direction=(0, 1))),
        (Arc(Circle((1, 0), 1), -90, 180), Segment((2, -2), (2, 2))),
        (Arc(Circle((1, 0), 1), 0, 180), HalfLine((2, 0), direction=(0, 1))),
        (Arc(Circle((1, 0), 1), 180, 180), HalfLine((2, 0), direction=(0, -1))),
        (Arc(Circle((0, 0), 1), 30, 360), Circle((0, 0), 4)),
    ],
)
def test_inverses_in_line_with_the_mirrors_centre(shape, image):
    assert invert(shape, MIRROR) == image


def test_an_inverse_in_two_pieces_is_a_sampled_curve():
    image = invert(Segment((-1, 0), (2, 0)), MIRROR)
    assert isinstance(image, Curve)
    assert [cmath.phase(piece[0]) for piece in image.pieces] == pytest.approx([math.pi, 0])


def test_an_exact_inverse():
    image = invert(Segment((Fraction(2), -2), (2, 2)), MIRROR)
    assert (*image.centre, image.radius, image.start_deg, image.sweep_deg) == (1, 0, 1, -90, 180)
