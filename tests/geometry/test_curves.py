"""Sampled curves and spirals as shapes: their images, their points and their crossings."""

import pickle

import numpy as np
import pytest
import shapely

import wadati
from wadati.conformal import Cosh, Power
from wadati.errors import CoincidentError, GeometryError, InputError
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
    Polygon,
    Segment,
    Sketch,
    Spiral,
    foot,
    homothety,
    intersect,
    invert,
    point_on,
    reflect,
    rotate,
    translate,
)
from wadati.geometry.shapes.performing import perform

ZIGZAG = Curve([[0, 2 + 2j, 4, 6 + 2j]])
OVAL = Cosh()(Line((np.log(3), 0), direction=(0, 1)))
"""The ellipse with the foci ±1 and the semi-axes 5/3 and 4/3."""
MIRROR = Line((1, 2), direction=(2, -1))
MOVES = {
    "translate": lambda shape: translate(shape, (3, -1)),
    "rotate": lambda shape: rotate(shape, 130, (1, 2)),
    "homothety": lambda shape: homothety(shape, -2.5, (1, 2)),
    "reflect": lambda shape: reflect(shape, MIRROR),
    "reflect in a segment": lambda shape: reflect(shape, Segment((0, 1), (3, 3))),
    "reflect in a point": lambda shape: reflect(shape, (1, 2)),
    "invert": lambda shape: invert(shape, Circle((0.5, -3), 2)),
    "invert about the origin": lambda shape: invert(shape, Circle((0, 0), 2)),
}


def crossings(first, second):
    return [complex(*point) for point in intersect(first, second).points]


@pytest.mark.parametrize("move", MOVES.values(), ids=MOVES)
@pytest.mark.parametrize("shape", [translate(ZIGZAG, (1, 0)), OVAL, Spiral(1, 0.2)], ids=repr)
def test_the_image_holds_the_images_of_the_points(shape, move):
    image = move(shape)
    for position in 0.1, 0.55, 0.9:
        moved = move(point_on(shape, position))
        assert foot(moved, image).distance(moved) < 1e-11


@pytest.mark.parametrize(
    "shape",
    [
        Ellipse((1, 1), (3, 2), 4),
        Ellipse((1, 1), (1, 1), 4),
        Hyperbola((1, 1), (3, 2), 1),
        Hyperbola.branch((1, 1), (3, 2), 1),
        Hyperbola.branch((1, 1), (3, 2), -1),
        Parabola((2, 3), MIRROR),
        Polygon((1, 1), (3, 1), (2, 4)),
        Segment((-1, -1), (2, 2)),
    ],
    ids=lambda shape: type(shape).__name__,
)
def test_any_path_has_an_inverse(shape):
    mirror = Circle((0, 0), 2)
    image = invert(shape, mirror)
    for position in 0.1, 0.7, -0.3 * (not isinstance(shape, Segment)):
        inverse = invert(point_on(shape, position), mirror)
        assert foot(inverse, image).distance(inverse) < 1e-10
    if isinstance(shape, Hyperbola):
        z = 4 / np.hstack([piece[1:-1] for piece in image.pieces]).conj()
        difference = abs(z - (1 + 1j)) - abs(z - (3 + 2j))
        expected = {-1, 1} if shape.is_whole else {shape.distance_difference}
        assert set(difference.round(6)) == expected


def test_a_position_is_the_share_of_the_length():
    curve = Curve([[0, 1, 1 + 2j], [5, 6]])
    found = [point_on(curve, share) for share in (-1, 0.125, 0.5, 0.875, 2)]
    assert found == [Point(0, 0), Point(0.5, 0), Point(1, 1), Point(5.5, 0), Point(6, 0)]
    assert perform("position", curve, (5.5, 3)) == pytest.approx(0.875, abs=1e-7)
    assert point_on(OVAL, 1.25) == point_on(OVAL, 0.25)
    assert perform("position", OVAL, point_on(OVAL, 0.3)) == pytest.approx(0.3)
    spiral = Spiral(2, 0.1, centre=(1, 0))
    assert tuple(point_on(spiral, 450)) == pytest.approx((1, 2 * np.exp(0.25 * np.pi)))
    assert perform("position", spiral, point_on(spiral, 2000)) == pytest.approx(2000)


def test_a_curve_is_closed_if_every_piece_is():
    loop = [0, 1, 1j, 0]
    assert OVAL.is_closed
    assert Curve([loop, np.add(loop, 3)]).is_closed
    assert not any(
        c.is_closed for c in (ZIGZAG, Curve([]), Curve([loop, [2, 3]]), Curve([[0, 1, 0]]))
    )


def test_shapely_gets_a_tolerance_and_bounds():
    fine = OVAL.to_shapely(tolerance=1e-7)
    assert shapely.Polygon(fine).area == pytest.approx(np.pi * 20 / 9, abs=1e-6)
    assert ZIGZAG.to_shapely(bounds=(0, 0, 3, 1)).length == pytest.approx(2**0.5)
    assert np.abs(Spiral(1, 0.2).to_shapely(bounds=(-50, -50, 50, 50)).bounds).max() == 50
    length = (3 - 1e-3) * np.hypot(1, 0.2) / 0.2
    assert Spiral(1, 0.2).to_shapely(tolerance=1e-6).length == pytest.approx(length, rel=1e-5)


@pytest.mark.parametrize(
    ("other", "count"),
    [
        (Line((0.2, 0), direction=(1, 3)), 2),
        (HalfLine((0.2, 0), direction=(1, 3)), 1),
        (Segment((0, 0), (0.5, 0.5)), 0),
        (Circle((0, 0), 1.5), 4),
        (Circle((5 / 3, 0), 1e-4), 2),
        (Arc(Circle((0, 0), 1.5), 0, 200), 2),
        (Polygon((-1.5, -1), (1.5, -1), (1.5, 1), (-1.5, 1)), 8),
        (Ellipse((0, -2), (0, 2), 4.5), 4),
        (Hyperbola((-1, 0), (1, 0), 1), 4),
        (Hyperbola.branch((-1, 0), (1, 0), 1), 2),
        (Parabola((0, 1), Line((0, -1), direction=(1, 0))), 2),
        (Spiral(1, 0.5), 1),
        (Spiral(1e-3, 0.5), 1),
        (rotate(OVAL, 90), 4),
        (Curve([[-3, 3 + 0.1j, 3j]]), 2),
    ],
    ids=lambda value: type(value).__name__,
)
def test_crossings_lie_on_both_shapes_in_order_along_the_curve(other, count):
    points = intersect(OVAL, other).points
    assert len(points) == count
    for point in points:
        assert point.distance((1, 0)) + point.distance((-1, 0)) == pytest.approx(10 / 3, abs=1e-12)
        assert point_on(other, perform("position", other, point)).distance(point) < 1e-9
    positions = [perform("position", OVAL, point) for point in points]
    assert positions == sorted(positions)
    assert len(crossings(other, OVAL)) == count


@pytest.mark.parametrize("seed", range(4))
def test_a_touch_is_one_point_and_a_near_touch_two_or_none(seed):
    rng = np.random.default_rng(seed)
    scale, angle, shift = 10.0 ** rng.integers(-4, 5), rng.uniform(0, 360), rng.normal(size=2) * 9

    def move(shape):
        return homothety(translate(rotate(shape, angle), shift), scale)

    touch = np.cosh(np.log(3) + 1j * (turn := rng.uniform(0, 6)))
    along = 1j * np.sinh(np.log(3) + 1j * turn)
    for factor, count in (1, 1), (1 - 1e-7, 2), (1 + 1e-7, 0):
        found = intersect(move(OVAL), move(Line(touch * factor, direction=along))).points
        assert len(found) == count
        assert all(
            point.distance(move(Point(touch.real, touch.imag))) < 1e-3 * scale for point in found
        )
    assert len(crossings(move(OVAL), move(reflect(OVAL, touch)))) == 1


def test_corners_ends_and_seams_are_met_once():
    assert crossings(ZIGZAG, Line((0, 2), direction=(1, 0))) == pytest.approx([2 + 2j, 6 + 2j])
    assert crossings(OVAL, Line((0, 0), direction=(1, 0))) == pytest.approx([-5 / 3, 5 / 3])
    assert crossings(ZIGZAG, Curve([[2, 2 + 4j]])) == pytest.approx([2 + 2j])
    assert crossings(ZIGZAG, Segment((2, 2), (3, 3))) == pytest.approx([2 + 2j])
    assert crossings(ZIGZAG, Curve([[2 + 2j, 3 + 3j]])) == pytest.approx([2 + 2j])
    assert crossings(ZIGZAG, Segment((3, 3), (4, 4))) == []


def test_a_spiral_is_followed_out_to_the_other_shape():
    (point,) = crossings(Spiral(1, 0.1), Circle((0, 0), 100))
    assert point == pytest.approx(100 * np.exp(10j * np.log(100)))
    found = crossings(Spiral(1, 0.1), Segment((0.5, 0), (20, 0)))
    assert found == pytest.approx(np.exp(0.2 * np.pi * np.arange(-1, 5)))


@pytest.mark.parametrize(
    ("curve", "other"),
    [
        (ZIGZAG, Segment((1, 1), (5, 5))),
        (ZIGZAG, Curve([[1 + 1j, 5 + 5j]])),
        (OVAL, Ellipse((-1, 0), (1, 0), 10 / 3)),
        (OVAL, rotate(OVAL, 180)),
    ],
)
def test_a_shared_stretch_is_coincident(curve, other):
    with pytest.raises(CoincidentError):
        perform("intersect", curve, other)


def test_a_sketch_holds_curves_and_spirals(tmp_path):
    sketch = Sketch()
    a = sketch.point("A", 0, 1)
    sketch["zigzag"], sketch["spiral"] = ZIGZAG, Spiral(sketch.number("r", 1), 0.2, centre=a)
    sketch["X"] = intersect(Line(a, direction=(1, 0)), sketch["zigzag"]).points
    sketch["P"] = point_on(rotate(sketch["zigzag"], 90, a), 0.5)
    wadati.write_sketch(sketch, tmp_path / "curves.json")
    moved = wadati.read_sketch(tmp_path / "curves.json").moved(A=(0, 0.5), r=2)
    assert [moved[f"X{n}"].value.x for n in (1, 2, 3)] == pytest.approx([0.5, 3.5, 4.5])
    assert tuple(moved["P"].value) == pytest.approx((-0.5, 3.5))
    assert moved["spiral"].value == Spiral(2, 0.2, centre=(0, 0.5))
    assert sketch.moved(A=(0, 3))["X1"].status == "no-common-point"
    assert tuple(sketch.moved(P=(0, 2))["P"].value) == pytest.approx((0.5, 2.5), abs=0.51)


def test_a_curve_can_be_mapped_again_and_again():
    curve = OVAL
    for _ in range(1200):
        curve = rotate(curve, 0.3)
    np.testing.assert_allclose(pickle.loads(pickle.dumps(curve)).pieces, OVAL.pieces, atol=1e-11)


def test_what_has_no_answer_is_refused():
    with pytest.raises(GeometryError, match="empty"):
        point_on(Curve([]), 0.5)
    with pytest.raises(InputError, match="ratio is 0"):
        homothety(ZIGZAG, 0)
    with pytest.raises(InputError, match="too far"):
        point_on(Spiral(1, 1), 1e9)
    with pytest.raises(InputError):
        perform("intersect", ZIGZAG, Segment((0, 0, 0), (1, 1, 1)))
    assert crossings(Curve([]), OVAL) == crossings(Power(2)(ZIGZAG), Curve([])) == []


@pytest.mark.parametrize(("scale", "shift"), [(1, 1e6), (1e-12, 0), (1e9, 0)])
def test_a_line_meets_as_many_turns_of_a_spiral_wherever_they_are(scale, shift):
    def crossings(scale, shift):
        line = Line(shift - 1j * scale, direction=(1, 3))
        points = intersect(Spiral(scale, 0.2, centre=(shift, 0)), line).points
        return (np.array(points) - (shift, 0)) / scale

    assert crossings(scale, shift) == pytest.approx(crossings(1, 0), abs=1e-6)
