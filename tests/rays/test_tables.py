import numpy as np
import pytest
from numpy.testing import assert_allclose

from wadati import rays
from wadati.errors import InputError
from wadati.io.models import load_model
from wadati.rays import Model

CRUST = Model.from_layers([0, 30], [6, 8], [3.5, 4.6], flat=True)


def test_sp_table_of_a_uniform_crust_is_a_hyperbola():
    table = rays.travel_time_table(CRUST, [5, 20], [0, 10, 40])
    assert_allclose(table.sp_s, np.hypot(table.depth_km[:, None], table.distance_km) / 8.4)


def test_depth_from_sp_undoes_sp_time():
    model, depth = load_model("ak135"), np.array([0.5, 7.7, 35, 222.2, 650])
    for distance in (0, 25):
        found = rays.depth_from_sp(model, model.sp_time(depth, distance), distance)
        assert found.ok.all()
        assert_allclose(found.depth_km, depth, atol=1e-5)
    assert rays.depth_from_sp(model, 0).depth_km == 0


def test_depth_from_sp_says_when_the_data_cannot_tell():
    sp = [CRUST.sp_time(15, 300), 1, 500]
    found = rays.depth_from_sp(CRUST, sp, 300)
    assert found.status.tolist() == ["ambiguous", "too-short", "too-long"]
    assert np.isnan(found.depth_km).all()
    ocean = Model.from_layers([0, 4], [1.5, 6], [0, 3.5])
    assert rays.depth_from_sp(ocean, 3).status == "no-ray"


def test_speed_from_vertical_times():
    depth = np.linspace(0, 1, 60) ** 1.3 * 500
    speed = rays.speed_from_vertical_times(depth, np.log1p(0.003 * depth / 4) / 0.003)
    assert_allclose(speed, 4 + 0.003 * depth, rtol=1e-4)
    with pytest.raises(InputError, match="both must increase"):
        rays.speed_from_vertical_times([0, 10, 20], [0, 3, 2])


@pytest.mark.parametrize("depth", [0, 12])
def test_stripping_leaves_the_chords_of_a_uniform_mantle(depth):
    model = Model.from_layers([0, 11.3, 33.9], [5, 6.1, 7.8])
    distance = np.r_[20, np.linspace(300, 3000, 28)]
    first = model.first_rays("P", depth, distance)
    below = rays.strip_crust(
        model,
        "P",
        distance,
        first.time_s,
        base_km=33.9,
        slowness_s_km=first.slowness_s_km,
        depth_km=depth,
    )
    assert below.kept.tolist() == [False] + [True] * 28 and below.radius_km == 6337.1
    half = below.distance_km / (2 * 6337.1)
    assert_allclose(below.time_s, 2 * 6337.1 * np.sin(half) / 7.8, rtol=1e-8)
    assert_allclose(below.slowness_s_km, np.cos(half) / 7.8, rtol=1e-8)


def test_stripping_refuses_what_it_cannot_do():
    with pytest.raises(InputError, match="cannot fall"):
        rays.strip_crust(CRUST, "P", [100, 200], [20, 19], base_km=30)
    with pytest.raises(InputError, match="fluid"):
        ocean = Model.from_layers([0, 4], [1.5, 6], [0, 3.5])
        rays.strip_crust(ocean, "S", [100, 200], [20, 40], base_km=30)


def test_wavefronts_in_a_gradient_are_circles_that_sink():
    model = Model.from_shells([rays.Shell(0, rays.LinearGradient(4, 0.1))], flat=True)
    for front in rays.wavefronts(model, "P", 10, [1, 8]):
        centre, radius = 50 * np.cosh(0.1 * front.time_s) - 40, 50 * np.sinh(0.1 * front.time_s)
        assert_allclose(np.hypot(front.distance_km, front.depth_km - centre), radius, rtol=1e-6)
        assert_allclose(front.depth_km[[0, -1]], [max(centre - radius, 0), centre + radius])


def test_a_wavefront_has_its_head_wave_and_stops_at_a_fluid():
    (front,) = rays.wavefronts(CRUST, "P", 0, 40)
    assert front.distance_km[0] == pytest.approx(8 * (40 - 60 * np.sqrt(1 / 36 - 1 / 64)))
    ocean = Model.from_layers([0, 4], [1.5, 6], [0, 3.5], flat=True)
    (front,) = rays.wavefronts(ocean, "S", 10, 4)
    assert_allclose(front.depth_km[[0, -1]], [4, 24])
    assert rays.wavefronts(ocean, "S", 2, 4) == []


def test_elastic_constants_give_back_the_speeds():
    lam, mu = rays.lame_constants([6.2, 1.5], [3.6, 0], [2.7, 1.0])
    assert_allclose(np.sqrt((lam + 2 * mu) / [2.7, 1.0]), [6.2, 1.5])
    assert_allclose(np.sqrt(mu / [2.7, 1.0]), [3.6, 0])
    assert_allclose(rays.poisson_ratio([6.2, 1.5], [3.6, 0]), lam / (2 * (lam + mu)))
    with pytest.raises(InputError, match="swapped"):
        rays.poisson_ratio(3, 5)


def test_roche_density_has_the_earths_mean_and_is_the_default():
    r = np.linspace(0, 1, 2001)
    mean = np.trapezoid(3 * r**2 * rays.roche_density(6371 * (1 - r)), r)
    assert mean == pytest.approx(5.51, rel=0.01)
    assert CRUST.density(20) == rays.roche_density(20)
    assert load_model("ak135").density(10) == 2.72
