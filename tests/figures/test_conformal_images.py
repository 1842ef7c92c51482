import numpy as np
import pytest
import shapely
import sympy
from matplotlib.colors import same_color

from wadati.conformal import Affine, Cosh, Exp, FormulaMap, Log, Mobius, Power
from wadati.errors import InputError, InputWarning
from wadati.figures import Grid, draw, new_axes, plot_image, plot_mapping, set_axes
from wadati.figures.conformal import shading
from wadati.figures.conformal.shading import shaded_image
from wadati.geometry import Circle, Line, Polygon, Segment, Sketch, Sphere

VIEW = (-4, -4, 4, 4)
RECIPROCAL = Mobius(0, 1, 1, 0)


def disc(radius, centre=0j):
    return shapely.Point(centre.real, centre.imag).buffer(radius, quad_segs=128)


def pieces(ax, gid):
    rows = [line.get_xydata() @ [1, 1j] for line in ax.lines if line.get_gid() == gid]
    parts = [part for row in rows for part in np.split(row, np.flatnonzero(np.isnan(row)))]
    return [part[np.isfinite(part)] for part in parts if len(part)]


def midpoints(ax, gid):
    return np.concatenate([(piece[1:] + piece[:-1]) / 2 for piece in pieces(ax, gid)])


def is_shaded(ax, w):
    return any(patch.get_path().contains_point((w.real, w.imag)) for patch in ax.patches)


def test_the_exponential_makes_circles_radii_and_part_of_a_ring():
    block = Polygon([(0, 0.5), (1, 0.5), (1, 2), (0, 2)])
    z, w = plot_mapping(Exp(), Grid.rectangular((-1, 1), (0, 3), lines=(3, 4)), block, fill=True)
    for arc, x in zip(pieces(w, "first-family"), (-1, 0, 1), strict=True):
        assert np.abs(arc) == pytest.approx(np.exp(x))
    for radius, y in zip(pieces(w, "second-family"), range(4), strict=True):
        assert np.angle(radius) == pytest.approx(y)
    areas = [shapely.Polygon(ax.patches[0].get_path().vertices).area for ax in (z, w)]
    assert areas == pytest.approx([1.5, 0.75 * (np.e**2 - 1)], rel=2e-3)
    assert w.get_xlim()[0] < np.e * np.cos(3) and np.e < w.get_xlim()[1] < 3.2
    assert z.get_aspect() == w.get_aspect() == 1
    assert (w.get_title(), w.get_xlabel()) == ("$w$ = $e^{z}$", "Re $w$")


@pytest.mark.parametrize(
    ("mapping", "region", "area"),
    [
        (RECIPROCAL, disc(1, 0.5 + 0j), 64 - np.pi * (4 / 3) ** 2),
        (FormulaMap("z + 1/z"), disc(0.5), 64 - np.pi * 2.5 * 1.5),
        (FormulaMap("z + 1/z"), disc(2), 64),
        (FormulaMap("1/(z - 1)"), disc(1), 8 * 3.5),
        (Log(), disc(2) - disc(1), 2 * np.pi * np.log(2)),
        (Power(0.5), disc(4), 2 * np.pi),
        (Power(2.5), disc(1.5) - disc(1), np.pi * (1.5**5 - 1)),
        (Power(2) @ FormulaMap("sqrt(z^2 - 1)"), disc(1.2), np.pi * 1.2**4),
    ],
    ids=str,
)
def test_shaded_areas_with_poles_cuts_holes_and_overlaps(mapping, region, area):
    image = shaded_image(mapping, region, VIEW, 0.005)
    assert len(image.geoms) == 1
    assert image.area == pytest.approx(area, abs=0.005 * image.length)


@pytest.mark.parametrize("seed", range(4))
def test_a_point_is_shaded_if_its_original_is_in_the_region(seed):
    random = np.random.default_rng(seed)
    size, shift = 10.0 ** random.integers(-4, 5), complex(*random.normal(0, 50, 2))
    place = Affine(size * np.exp(1j * random.uniform(0, 6)), size * shift)
    mapping = Mobius(*random.normal(size=(4, 2)) @ [1, 1j]) @ place.inverse
    region = place(shapely.box(-2, -1.5, 2, 1.5) - disc(0.5, 1 + 0.3j))
    image = shaded_image(mapping, region, VIEW, 0.005)
    w = random.uniform(-4, 4, (2000, 2))
    w = w[shapely.distance(image.boundary, shapely.points(w)) > 0.01]
    z = mapping.inverse(w @ [1, 1j])
    assert (shapely.contains_xy(image, w) == shapely.contains_xy(region, z.real, z.imag)).all()


def test_the_view_of_a_region_with_a_pole_shows_that_the_outside_is_shaded():
    ax = plot_image(RECIPROCAL, disc(0.5))
    assert 2.5 < ax.get_xlim()[1] < 5 and -5 < ax.get_ylim()[0] < -2.5
    assert np.abs(pieces(ax, "outline")[0]) == pytest.approx(2, rel=1e-4)


def test_images_follow_a_change_of_view():
    ax = plot_image(RECIPROCAL, disc(0.5), Segment((0, 0), (1, 0)), view=(-1, -1, 1, 1))
    set_axes(ax, xlim=(20, 30), ylim=(-5, 5)).figure.draw_without_rendering()
    assert is_shaded(ax, 29 + 4j) and pieces(ax, "curve")[0].real.max() > 30


def test_no_line_is_joined_through_infinity():
    ax = plot_image(RECIPROCAL, Grid.rectangular(lines=5))
    for part, gid in ((np.real, "first-family"), (np.imag, "second-family")):
        level = 2 * part(1 / midpoints(ax, gid))
        assert np.abs(level - level.round()).max() < 2e-3
    assert 2 < ax.get_xlim()[1] < 6


@pytest.mark.parametrize("cut_deg", [180, 30])
def test_a_line_along_a_cut_has_both_its_images_and_none_crosses_it(cut_deg):
    ax = plot_image(Log(cut_deg=cut_deg), Grid.polar((1, 2), lines=(2, 12)))
    angles = sorted(np.degrees(piece.imag).mean() for piece in pieces(ax, "second-family"))
    assert angles == pytest.approx(np.arange(cut_deg - 360, cut_deg + 1, 30), abs=1e-6)
    assert all(np.abs(np.diff(piece)).max() < 0.1 for piece in pieces(ax, "first-family"))


def test_an_edge_along_a_cut_stays_with_its_own_side():
    lower = shapely.box(-2, -1, -1, 0)
    ax = plot_image(Log(), lower, Grid.rectangular((-2, -1), (-1, 0)))
    for gid in ("outline", "second-family"):
        assert midpoints(ax, gid).imag.max() < -2.3
    assert is_shaded(ax, np.log(-1.5 - 0.5j))
    (along,) = pieces(plot_image(Log(cut_deg=45), Segment((1, 1), (3, 3))), "curve")
    assert np.ptp(along.imag) < 1e-9


@pytest.mark.parametrize("shape", [Segment((-1, 0), (1, 0)), Line((0, 0), direction=(1, 0))])
def test_a_line_along_a_cut_is_not_joined_round_the_branch_point(shape):
    assert plot_image(Log(), shape).get_xlim()[0] > -8
    heights = midpoints(plot_image(Log(), shape, view=(-40, -5, 5, 5)), "curve").imag
    assert set(heights.round(1)) == {0, 3.1}


def test_a_closed_shape_is_a_curve_unless_a_fill_is_asked_for():
    circle = Circle((-0.1, 0), 1.1)
    ax = plot_image("z + 1/z", circle)
    (aerofoil,) = pieces(ax, "curve")
    assert not ax.patches
    assert (aerofoil.real.min(), aerofoil.real.max()) == pytest.approx((-1.2 - 1 / 1.2, 2))
    assert plot_image(Exp(), circle, hatch="//").patches[0].get_hatch() == "//"
    assert not plot_image(Exp(), disc(1), fill=False).patches


def test_endless_lines_cross_the_view_without_setting_it():
    z, w = plot_mapping(Cosh(), Line((1, 0), direction=(0, 1)), Segment((0, 0), (2, 1)))
    assert z.get_ylim()[1] < 2 and pieces(z, "curve")[0].imag.max() > z.get_ylim()[1]
    ellipse = pieces(w, "curve")[0]
    assert abs(ellipse - 1) + abs(ellipse + 1) == pytest.approx(2 * np.cosh(1))


def test_points_and_items():
    point = Sketch().point("A", 0, 2)
    ax = plot_image(1 / sympy.Symbol("z"), point, [0, 2], 4j, np.array([0, 1]), [[2, 0]])
    found = ax.lines[0].get_xydata() @ [1, 1j]
    assert {-0.5j, -0.25j, 1, 0.5} == set(found[np.isfinite(found)])
    assert [text.get_text() for text in ax.texts] == ["$A$′"]


def test_views_titles_legends_and_keywords():
    ax = set_axes(new_axes(style="colour"), xlim=(-9, 9), ylim=(-1, 1))
    plot_image(Exp(), ax=ax, title="$x$", legend=False, lw=2)
    assert (ax.get_xlim(), ax.get_title(), ax.get_legend()) == ((-9, 9), "$x$", None)
    assert not same_color(ax.lines[0].get_color(), "black") and ax.lines[0].get_linewidth() == 2
    z, w = plot_mapping(Exp(), Grid.polar(lines=(3, 0)), title="", view=(0, 1, 2, 3))
    assert (z.get_title(), w.get_title(), w.get_ylim()) == ("", "", (1, 3))
    assert [text.get_text() for text in w.get_legend().texts] == ["$|z|$ constant"]


def test_a_grid_can_be_drawn_as_it_is():
    assert len(draw(Grid.polar((1, 2), (0, 90), centre=(3, 4), lines=(2, 3))).lines) == 5


def test_shading_that_cannot_be_finished_says_so(monkeypatch):
    monkeypatch.setattr(shading, "_MOST_SQUARES", 1000)
    with pytest.warns(InputWarning, match="unshaded"):
        shaded_image(FormulaMap("exp(1/z)"), disc(1), VIEW, 0.005)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: plot_image(np.exp), "not a conformal map"),
        (lambda: plot_image(Exp(), Sphere((0, 0, 0), 1)), "cannot be mapped"),
        (lambda: plot_image(RECIPROCAL, 0j), "finite image"),
        (lambda: plot_image(Exp(), view=(1, 1, 0, 0)), "four numbers"),
        (lambda: plot_image(Exp(), colr="red"), "no keyword"),
        (lambda: plot_mapping(Exp(), titles="ab"), "a pair"),
        (lambda: Grid.rectangular((1, 1)), "least and greatest"),
        (lambda: Grid.rectangular(lines=2.5), "whole number"),
        (lambda: Grid.polar((-1, 1)), "no radius below 0"),
        (lambda: Grid.polar(1, (0, 400)), "360°"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_a_polar_grid_takes_a_rounded_turn_and_checks_its_centre_however_it_is_made():
    assert next(iter(Grid.polar(2, (152.2, 512.2), lines=2))) == Circle((0, 0), 1)
    assert Grid(((0, 1), (0, 90)), (2, 2), (1, 2)).centre == 1 + 2j
    with pytest.raises(InputError, match="centre"):
        Grid(((0, 1), (0, 90)), (2, 2), complex("inf"))
