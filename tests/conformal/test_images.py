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
from wadati.errors import GeometryError, InputError, InputWarning
from wadati.geometry import Circle, Line, Point, Segment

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


MAPS = [
    Exp(),
    Log(),
    Power(0.5),
    Cosh().inverse,
    Mobius(1, 2, 1j, 5),
    earth_map(3),
    FormulaMap("z + z^2/9"),
    FormulaMap("z + z^2/9").inverse,
]
PLACES = [(0.3, 1), (2, 0.5)]


@pytest.mark.parametrize("f", MAPS, ids=repr)
@pytest.mark.parametrize(
    "points",
    [
        PLACES,
        tuple(PLACES),
        [list(place) for place in PLACES],
        list(np.array(PLACES)),
        shapely.LineString(PLACES).coords,
        shapely.LineString([(*place, 7) for place in PLACES]).coords,
        [Point(*place) for place in PLACES],
        tuple(wadati.Station("A", *place, 1) for place in PLACES),
        [Point(0.3, 1), 2 + 0.5j],
    ],
)
def test_a_list_of_points_is_mapped_point_by_point(f, points):
    z = np.array([0.3 + 1j, 2 + 0.5j])
    assert [complex(*point) for point in f(points)] == pytest.approx(f(z))
    for method in (f.derivative, f.scale, f.rotation_deg, f.carry_speed(abs)):
        assert method(points) == pytest.approx(method(z))


def test_lists_of_points_may_be_short_or_nested_and_name_a_pole():
    assert Affine(1j)([Point(0, 1)]) == [Point(-1, 0)]
    assert Affine(2)([[(0, 1), (1, 1)], [(2, 1), (3, 1)]])[1] == [Point(4, 2), Point(6, 2)]
    assert Curve([PLACES]).pieces[0].tolist() == [0.3 + 1j, 2 + 0.5j]
    assert Curve([shapely.LineString(PLACES).coords]).pieces[0].tolist() == [0.3 + 1j, 2 + 0.5j]
    with pytest.raises(GeometryError, match=r"Point\(0, 0\)"):
        RECIPROCAL([(1, 1), (0, 0)])
    for wrong in ([Point(1, 2, 3)], [(0, 1), (1, 2, 3)], [Point(0, 1), "a"]):
        with pytest.raises(InputError):
            Exp()(wrong)
    with pytest.raises(InputError, match=r"Curve\(\[points\]\)"):
        Curve([Point(*place) for place in PLACES])


def test_pairs_are_pieces_of_the_real_axis_with_a_warning():
    with pytest.warns(InputWarning, match=r"Curve\(\[points\]\)") as caught:
        curve = Curve([(0, 1), (2, 3)])
    assert [piece.tolist() for piece in curve.pieces] == [[0, 1], [2, 3]]
    assert caught[0].message.code == "pairs-as-pieces"


@pytest.mark.parametrize(
    "numbers", [[0, 1], [], (0, 1j), (0, 1, 2), [[0, 1j], [2j, 3]], [[0, 1, 2]], np.eye(2)]
)
def test_numbers_stay_numbers(numbers):
    np.testing.assert_allclose(Exp()(numbers), np.exp(np.array(numbers, complex)), strict=True)


ACROSS = shapely.box(-3, -1, -1.5, 1.2)
REGIONS = {
    "box": ACROSS,
    "hole on the cut": ACROSS.difference(shapely.box(-2.5, -0.3, -2, 0.4)),
    "two parts": ACROSS.union(shapely.box(1.5, -1, 2, 1)),
    "ring": shapely.box(-3, -3, 3, 3).difference(shapely.box(-1.5, -1.4, 1.5, 1.6)),
}


@pytest.mark.parametrize("region", REGIONS.values(), ids=REGIONS)
@pytest.mark.parametrize(
    "f",
    [
        Log() @ Affine(1),
        earth_map().inverse,
        wadati.conformal.atmosphere_map(2).inverse,
        Affine(2j) @ (Power(0.5) @ Affine(1 + 0.1j, 0.2)),
        (Cosh() @ Affine(1, 1.2)).inverse,
        Cosh().inverse @ Affine(0.25, 0.1j),
        Log() @ Mobius(1, 0, 0.1j, 1),
        Log(cut_deg=0) @ Affine(1, -3j) @ Log() @ Affine(1),
        Log() @ FormulaMap("z + 0.03*i*z^2"),
        FormulaMap("sqrt(z*(1 + i/9) - 1/2)"),
    ],
    ids=repr,
)
def test_a_region_across_a_cut_has_the_area_and_the_points_of_its_image(f, region):
    image, step = f(region), 0.05
    x, y = np.mgrid[-3 + step / 2 : 3 : step, -3 + step / 2 : 3 : step]
    z = (x + 1j * y)[shapely.contains_xy(region, x, y)]
    assert image.is_valid
    assert image.area == pytest.approx((f.scale(z) ** 2).sum() * step**2, rel=2e-3)
    assert shapely.dwithin(image, shapely.points(f(z[::7]).real, f(z[::7]).imag), 1e-6).all()


def test_the_cut_of_a_numerical_inverse_is_found():
    found, known = FormulaMap("exp(z)").inverse(ACROSS), Log()(ACROSS)
    assert found.symmetric_difference(known).area < 1e-3 * known.area


def test_a_formulas_branch_point_may_be_inside_the_region():
    square = shapely.box(-1, -1, 1.5, 1)
    found, known = FormulaMap("sqrt(z)")(square), Power(0.5)(square)
    assert found.symmetric_difference(known).area < 1e-3 * known.area
    assert FormulaMap("log(z)")(square).contains(shapely.Point(-10, 3))


def test_a_bent_cut_keeps_the_tolerance():
    f = Affine(50) @ Log() @ Mobius(1, 0, 0.1j, 1)
    image = f(ACROSS, tolerance=1e-4)
    edge = f(shapely.get_coordinates(ACROSS.exterior.segmentize(0.0137)) @ [1, 1j])
    assert len(image.geoms) == 2
    assert shapely.distance(shapely.points(edge.real, edge.imag), image.boundary).max() < 1e-4


def test_a_pole_beside_a_cut_is_still_refused():
    with pytest.raises(GeometryError, match="pole"):
        (Mobius(0, 1, 1, -np.log(-2 + 0.5j)) @ Log() @ Affine(1))(ACROSS)


def test_a_singularity_between_two_maps_is_not_blamed_on_the_tolerance():
    with pytest.raises(GeometryError, match="pole"):
        (Log() @ Log())(shapely.box(-0.3, 0, 1.1, 1.6))


@pytest.mark.parametrize("shift", [1e3, 1e6, -1e6j, 1e8])
def test_a_slit_is_as_thin_far_from_the_origin(shift):
    near = shapely.box(-2, -1, -1, 1)
    far = shapely.affinity.translate(near, shift.real, shift.imag)
    f = FormulaMap(f"log(z - ({shift.real:.0f}) - ({shift.imag:.0f})*i)", anchor=shift + 1)
    assert f(far).area == pytest.approx(Log()(near).area, rel=1e-3)


def test_a_stated_cut_is_as_thin_far_from_the_origin():
    assert Log()(shapely.box(-1e8 - 1, -1, -1e8, 1)).area == pytest.approx(2e-16, rel=1e-3, abs=0)


SQUARE = shapely.box(-1, -1, 1, 1)


@pytest.mark.parametrize(
    "f",
    [
        FormulaMap("1/sqrt(z)"),
        FormulaMap("z + (z - 0.3 - i/7)^(-1/10)"),
        Power(0.5) @ Power(-1),
        Power(-1) @ Power(0.5),
        Power(-0.1),
        Power(-0.1) @ Affine(1j, 0.2),
        Exp(-0.5) @ Log(),
        Exp(-0.5) @ (Log() @ Affine(1, 0.2)),
    ],
    ids=repr,
)
def test_a_pole_at_a_branch_point_is_refused(f):
    with pytest.raises(GeometryError, match="pole"):
        f(SQUARE)
    assert f(shapely.box(-3, -1, -2, 1)).is_valid


@pytest.mark.parametrize(
    "f", [Power(-0.25, cut_deg=90) @ Affine(1, -1), Power(0.5) @ Mobius(0, 1, 1, -1)], ids=repr
)
@pytest.mark.parametrize("corners", [[(0, -0.7), (2, 0.7), (0, 1)], [(1, -1), (1, 0.7), (0, 0.3)]])
def test_a_pole_on_an_edge_is_refused_and_not_blamed_on_the_tolerance(f, corners):
    with pytest.raises(GeometryError, match="pole"):
        f(shapely.Polygon(corners))


@pytest.mark.parametrize(
    "f",
    [Log(), Log() @ Power(-1), FormulaMap("log(z - 0.3)"), FormulaMap("log(exp(z) - 1)")],
    ids=repr,
)
def test_the_endless_strip_of_a_logarithm_is_cut_short(f):
    left, _, right, _ = f(SQUARE).bounds
    assert 14 < right - left < 24


@pytest.mark.parametrize(
    ("f", "corner"),
    [
        (FormulaMap("z**(1/3)"), 0),
        (FormulaMap("2 + (z - 0.3 - i/7)^(1/10)"), 2),
        (FormulaMap("z^3").inverse, 0),
        (Power(0.1), 0),
        (Power(0.1, cut_deg=33) @ Affine(1, 0.2), 0),
        (Exp() @ Power(0.1), 1),
    ],
    ids=repr,
)
def test_the_image_of_a_root_reaches_that_of_its_branch_point(f, corner):
    image = f(SQUARE)
    assert image.is_valid
    assert (image.geom_type, len(image.interiors)) == ("Polygon", 0)
    assert image.distance(shapely.Point(corner, 0)) < 1e-5


@pytest.mark.parametrize(
    ("region", "low", "high"), [(SQUARE, -np.pi, np.pi), (shapely.box(0, 0, 1, 1), 0, np.pi / 2)]
)
def test_the_image_of_a_root_is_a_sector_near_its_branch_point(region, low, high):
    arc = 0.9 * np.exp(0.1j * np.linspace(low, high, 500))
    sector = shapely.Polygon([(0, 0), *zip(arc.real, arc.imag, strict=True)])
    near = Power(0.1)(region).intersection(shapely.Point(0, 0).buffer(0.9, quad_segs=500))
    assert near.symmetric_difference(sector).area < 1e-3 * sector.area


@pytest.mark.parametrize("formula", ["z + 1/z", "z + 1e-6/z", "z + 1/z^5", "z + 1/(z^2 + 1)"])
def test_a_pole_is_refused_though_the_outline_maps_to_a_simple_loop(formula):
    f, disc = FormulaMap(formula), shapely.Point(0.1, 0.2).buffer(3)
    assert shapely.LinearRing(f(disc.exterior).coords).is_ccw == disc.exterior.is_ccw
    with pytest.raises(GeometryError, match="pole"):
        f(disc)


def test_a_pole_in_a_hole_or_just_outside_does_no_harm():
    outer, inner = (shapely.Point(0, 0).buffer(radius, 128) for radius in (3, 1.5))
    between_ellipses = np.pi * (3**2 - 3**-2) - np.pi * (1.5**2 - 1.5**-2)
    assert FormulaMap("z + 1/z")(outer - inner).area == pytest.approx(between_ellipses, rel=1e-3)
    disc_of_radius_500 = FormulaMap("1/z")(shapely.box(1e-3, -1, 2, 1))
    assert disc_of_radius_500.area == pytest.approx(np.pi * 500**2, rel=1e-3)
