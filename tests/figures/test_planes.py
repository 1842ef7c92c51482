import numpy as np
import pytest

from wadati.conformal import Affine, Cosh, Exp, Log, earth_map
from wadati.errors import InputError
from wadati.figures.conformal.planes import plot_plane, plot_planes
from wadati.geometry import Circle, Line, Parabola
from wadati.inversion import formula_curve, invert_mapped
from wadati.rays import Model


def drawn(ax, gid):
    return [line.get_xydata() @ [1, 1j] for line in ax.lines if line.get_gid() == gid]


def test_the_second_plane_is_the_image_of_the_first():
    shapes = [Circle((-0.5, 1), 0.2), Line((0, 0), direction=(1, -2)), (-0.3, 0.2)]
    flat, mapped = plot_planes(Exp(), layers=4, shapes=shapes)
    for gid in ("deepest", "stations", "source"):
        assert drawn(mapped, gid)[0] == pytest.approx(np.exp(drawn(flat, gid)[0]))
    for line, circle in zip(drawn(flat, "layer"), drawn(mapped, "layer"), strict=True):
        assert np.abs(circle[:-1]) == pytest.approx(np.exp(line[0].real))
    assert len(drawn(flat, "shape")) == len(drawn(mapped, "shape")) == 3
    angles = [[t.get_text() for t in ax.texts if "°" in t.get_text()] for ax in (flat, mapped)]
    assert angles[0] == angles[1] != []
    assert flat.get_aspect() == mapped.get_aspect() == 1


def test_rays_of_a_model():
    rays = Model([0, 2000], [6, 12], flat=True).arrivals("P", 0, [2000, 4000])
    ax = plot_plane(earth_map(), rays, name="A_1$")
    expected = [earth_map()(-ray.deepest_km + 0.5j * ray.distance_km) for ray in rays]
    assert drawn(ax, "deepest")[0] == pytest.approx(expected, abs=1)
    assert ax.get_xlabel() == "Re A_1$ (km)"


def test_an_inverted_medium_brings_its_rays():
    f = Affine(100) @ Cosh() @ Affine(0.01, 1.2)
    found = invert_mapped(f, formula_curve("20*asinh(s/120)", 150), distance_km=[50, 100, 150])
    assert drawn(plot_plane(found), "deepest")[0] == pytest.approx(found.deepest, abs=0.02)


def test_no_line_crosses_a_branch_cut():
    ax = plot_plane(Log() @ Affine(1, -1), [], span=(-1, 1.3))
    assert all(np.nanmax(np.abs(np.diff(line))) < 0.1 for line in drawn(ax, "layer"))


@pytest.mark.parametrize("options", [{"span": (2, 1)}, {"layers": 0}, {"depth": -1}, {"rays": [3]}])
def test_bad_input(options):
    with pytest.raises(InputError):
        plot_planes(Exp(), **options)


def test_rays_may_come_singly_or_from_a_generator():
    crust = Model.from_layers([0, 30], vp=[6, 8], flat=True)
    arrivals = crust.arrivals("P", 10, 150)
    for rays, count in ((arrivals[0], 1), (iter(arrivals), len(arrivals))):
        ax = plot_plane(None, rays, layers=3.0, depth=1)
        assert [line.get_gid() for line in ax.lines].count("ray") == count


def test_an_endless_conic_is_cut_to_the_view():
    parabola = Parabola((-0.5, 1), Line.through((0, 0), (0, 1)))
    assert plot_plane(shapes=[parabola]).axis() == pytest.approx(plot_plane().axis(), abs=0.5)
