import numpy as np
import pytest
import shapely

import wadati
from wadati.conformal import (
    Affine,
    Arc,
    Cosh,
    Curve,
    Exp,
    FormulaMap,
    HalfLine,
    Log,
    Mobius,
    Power,
    Spiral,
    earth_map,
)
from wadati.errors import GeometryError, InputError
from wadati.geometry import Circle, Line, Segment

RECIPROCAL = Mobius(0, 1, 1, 0)
TURN = np.exp(1j * np.linspace(-np.pi, np.pi, 2001))


def gap(curve, points):
    line = Curve(curve.pieces).to_shapely()
    return shapely.distance(shapely.points(points.real, points.imag), line).max()


@pytest.mark.parametrize("seed", range(10))
def test_mobius_images_are_exact(seed):
    a, b, c, d, p, q = np.random.default_rng(seed).normal(size=(6, 2)) @ [1, 1j]
    f, along = Mobius(a, b, c, d), p + np.linspace(0, 1, 9) * (q - p)
    for shape, points in [(Circle(p, 1.3), p + 1.3 * TURN), (Line.through(p, q), along)]:
        image = f(shape)
        assert np.abs(f(points) - complex(*image.centre)) == pytest.approx(image.radius)
    arc = f(Segment(p, q))
    assert gap(arc, f(along)) < 1e-4 * arc.circle.radius
    assert f.inverse(arc).length == pytest.approx(abs(q - p))


def test_what_passes_through_the_pole_becomes_straight():
    assert RECIPROCAL(Circle((1, 0), 1)).distance((0.5, 7)) == pytest.approx(0)
    assert RECIPROCAL(Line((0, 0), direction=(1, 1))).distance((3, -3)) == pytest.approx(0)
    assert RECIPROCAL(Segment((1, 0), (2, 0))) == Segment((1, 0), (0.5, 0))


def test_exponential_images_are_exact():
    assert earth_map(10)(Line((-10, 0), direction=(0, 1))).radius == pytest.approx(10 / np.e)
    half = Exp()(Line((5, np.pi / 2), direction=(1, 0)))
    assert isinstance(half, HalfLine)
    assert half.direction == pytest.approx((0, 1))
    assert Log()(half).distance((9, np.pi / 2)) == pytest.approx(0)
    f = Affine(2j) @ Exp()
    spiral = f(Line((0.3, 1), direction=(1, 4)))
    assert isinstance(spiral, Spiral)
    assert gap(spiral, f(0.3 + 1j + np.linspace(-2, 0, 9) * (1 + 4j))) < 1e-5
    assert Exp()(Segment((0, 0), (0, np.pi))) == Arc(Circle((0, 0), 1), 0, 180)
    assert Power(0.5)(Circle((0, 0), 4)) == Arc(Circle((0, 0), 2), -90, 180)


@pytest.mark.parametrize("tolerance", [1e-2, 1e-4, 1e-6])
def test_sampling_meets_its_tolerance(tolerance):
    image = Exp()(Circle((0, 0), 4), tolerance=tolerance)
    assert len(image.pieces) == 1
    assert gap(image, np.exp(4 * TURN[::7])) <= tolerance


def test_elliptic_layers():
    (ellipse,) = (Cosh() @ Affine(1, 1.2))(Line((-0.2, 0), direction=(0, 1))).pieces
    assert np.abs(ellipse - 1) + np.abs(ellipse + 1) == pytest.approx(2 * np.cosh(1))
    assert ellipse[0] == pytest.approx(ellipse[-1])


@pytest.mark.parametrize(
    ("f", "shape", "count"),
    [
        (Log(), Segment((-1, -1), (-1, 1.3)), 2),
        (Log(), Segment((-1, -1), (-1, 1)), 2),
        (Log(), Circle((1, 0), 1), 1),
        (Power(0.5), Line((-1, 0), direction=(0, 1)), 2),
        (Cosh().inverse, Segment((0, -1), (0.2, 1)), 2),
        (RECIPROCAL, Segment((-1, 0), (1, 0)), 2),
        (RECIPROCAL, Segment((-1, 0), (1.7, 0)), 2),
        (FormulaMap("1/z^2"), Segment((-1, 0), (1.7, 0)), 2),
        (FormulaMap("tan(z)"), Segment((0, 0), (6, 0)), 3),
        (FormulaMap("1/z"), Segment((-1, 0.01), (1, 0.01)), 1),
        (FormulaMap("z^2").inverse, Segment((-1, -1), (-1, 1.3)), 2),
    ],
)
def test_poles_and_cuts_split_a_curve(f, shape, count):
    pieces = f(shape).pieces
    assert len(pieces) == count
    if isinstance(shape, Segment) and not isinstance(f, FormulaMap):
        middles = f.inverse(np.concatenate([(p[1:] + p[:-1]) / 2 for p in pieces]))
        assert gap(Curve([[complex(*shape.start), complex(*shape.end)]]), middles) < 1e-3


def test_bounds_limit_an_endless_image():
    (parabola,) = Power(2)(Line((1, 0), direction=(0, 1)), bounds=(-50, -50, 50, 50)).pieces
    assert parabola.real == pytest.approx(1 - parabola.imag**2 / 4)
    assert -60 < parabola.real.min() <= -50


def test_an_image_that_never_ends_is_refused():
    with pytest.raises(InputError, match="Segment in place of a Line"):
        FormulaMap("exp(z)")(Line((0, 0), direction=(0, 1)))


def test_shapely_geometries():
    sector = Exp()(shapely.box(0, 0, 1, 2))
    assert sector.area == pytest.approx(np.e**2 - 1, rel=1e-4)
    ring = Exp()(shapely.box(0, 0, 1, 7))
    assert ring.area == pytest.approx(np.pi * (np.e**2 - 1), rel=1e-3)
    assert len(ring.interiors) == 1
    assert len(Log()(shapely.box(-2, -1, -1, 1)).geoms) == 2
    assert Log()(shapely.LineString([(-1, -1), (-1, 1)])).geom_type == "MultiLineString"
    assert Affine(2)(shapely.MultiPoint([(1, 0), (0, 1)])) == shapely.MultiPoint([(2, 0), (0, 2)])
    with pytest.raises(GeometryError, match="pole"):
        RECIPROCAL(shapely.box(-1, -1, 1, 1))


def test_a_ray_of_a_uniform_sphere_maps_to_its_straight_chord():
    (ray,) = wadati.rays.Model([0], vp=[8]).arrivals("P", 0, 6000)
    points = np.concatenate(wadati.conformal.earth_map()(ray).pieces)
    half_angle = 3000 / 6371
    heights = (points * np.exp(-1j * half_angle)).real
    np.testing.assert_allclose(heights, 6371 * np.cos(half_angle), atol=1)
