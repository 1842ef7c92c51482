"""Media whose travel times are known exactly, by formulas that the library does not use."""

from itertools import pairwise

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import quad

from wadati.rays import LinearGradient, Model, PowerLaw, QuadraticLaw, Shell, SquareRootLaw

R = 6371.0
EXACT = {"rtol": 1e-8, "atol": 1e-12}
SOURCE = np.array([0, 1e-3, 3, 40, 600.0])[:, None, None]
RECEIVER = np.array([0, 1, 55.0])[:, None]
DISTANCE = np.array([0, 0.01, 1, 30, 400, 2500, 9000.0])


def chord(r1, r2, angle):
    return np.sqrt((r1 - r2) ** 2 + 4 * r1 * r2 * np.sin(angle / 2) ** 2)


def times(law, **options):
    model = Model.from_shells([Shell(0, law)], **options)
    return model.first_arrival("P", SOURCE, DISTANCE, receiver_depth_km=RECEIVER)


def test_uniform_flat_ground():
    assert_allclose(times(6.0, flat=True), np.hypot(DISTANCE, SOURCE - RECEIVER) / 6, **EXACT)


@pytest.mark.parametrize("radius", [R, 3389.5])
def test_uniform_sphere(radius):
    expected = chord(radius - SOURCE, radius - RECEIVER, DISTANCE / radius) / 6
    assert_allclose(times(6.0, radius_km=radius), expected, **EXACT)


def test_a_ray_through_the_centre_reaches_the_antipode():
    assert_allclose(Model([0], [6]).first_arrival("P", 100, np.pi * R), (2 * R - 100) / 6, **EXACT)


@pytest.mark.parametrize("gradient", [1e-4, 0.02, 1.5])
def test_linear_gradient(gradient):
    product = (4 + gradient * SOURCE) * (4 + gradient * RECEIVER)
    sinh = gradient * np.hypot(DISTANCE, SOURCE - RECEIVER) / (2 * np.sqrt(product))
    found = times(LinearGradient(4, gradient), flat=True)
    assert_allclose(found, 2 * np.arcsinh(sinh) / gradient, **EXACT)


@pytest.mark.parametrize("short_km", [0, 1e-6, 1e-3, 1, 50])
def test_rays_that_pass_near_the_centre(short_km):
    distance, depth = np.pi * R - short_km, np.array([0, 33, 700, 5000])
    expected = chord(R, R - depth, distance / R) / 6
    assert_allclose(Model([0], [6]).first_arrival("P", depth, distance), expected, **EXACT)


def test_a_steep_gradient_at_many_random_points():
    depth, distance = 10 ** np.random.default_rng(0).uniform([-2, -1], [2.8, 3.9], (20_000, 2)).T
    sinh = 0.75 * np.hypot(distance, depth) / np.sqrt(4 * (4 + 1.5 * depth))
    model = Model.from_shells([Shell(0, LinearGradient(4, 1.5))], flat=True)
    assert_allclose(model.first_arrival("P", depth, distance), np.arcsinh(sinh) / 0.75, **EXACT)


def test_a_gradient_given_as_many_rows_is_still_exact():
    depth = np.linspace(0, 200, 2001)
    found = Model(depth, 4 + 0.05 * depth, flat=True).first_arrival("P", 0, [3, 300])
    assert_allclose(found, 40 * np.arcsinh(np.array([3, 300]) / 160), **EXACT)


def test_speed_falling_with_depth_bends_rays_upwards():
    model = Model([0, 100], [8, 3], flat=True)
    (ray,) = model.arrivals("P", 60, 90, receiver_depth_km=70)
    assert_allclose(ray.time_s, 40 * np.arcsinh(0.025 * np.hypot(90, 10) / np.sqrt(22.5)), **EXACT)
    assert ray.takeoff_deg > 90 and ray.emergence_deg < 0 and ray.path().depth_km.min() < 60
    assert_allclose(model.first_arrival("P", 60, 90, receiver_depth_km=70), ray.time_s, **EXACT)


@pytest.mark.parametrize("exponent", [-0.5, 0.3, 1.1])
def test_power_law_is_a_power_map_of_straight_rays(exponent):
    n = exponent + 1
    ends = (1 - SOURCE / R) ** n, (1 - RECEIVER / R) ** n
    expected = R * chord(*ends, n * DISTANCE / R) / (8 * n)
    assert_allclose(times(PowerLaw(8, exponent)), expected, **EXACT)


@pytest.mark.parametrize(("a", "b"), [(15.7, 7.9), (6.0, -0.5)])
def test_quadratic_law_has_the_distances_of_a_curved_space(a, b):
    r1, r2 = 1 - SOURCE / R, 1 - RECEIVER / R
    root = np.sqrt(complex(a * b))
    ratio = chord(r1, r2, DISTANCE / R) / np.sqrt((a - b * r1**2) * (a - b * r2**2))
    assert_allclose(times(QuadraticLaw(a, b)), R * (np.arcsinh(root * ratio) / root).real, **EXACT)


def test_square_root_law_has_cycloids():
    takeoff = np.radians([2, 20, 60, 89])
    model = Model.from_shells([Shell(0, SquareRootLaw(3.2, 12))], flat=True)
    size = 12 / np.sin(takeoff) ** 2
    distance = size * (np.pi - 2 * takeoff + np.sin(2 * takeoff))
    time = 24 * (np.pi - 2 * takeoff) / (3.2 * np.sin(takeoff))
    assert_allclose(model.first_arrival("P", 0, distance), time, **EXACT)
    rays = model.arrivals("P", 0, distance)
    assert_allclose([ray.deepest_km for ray in rays], size - 12, **EXACT)
    assert_allclose([ray.takeoff_deg for ray in rays], np.degrees(takeoff), **EXACT)
    assert_allclose(model.first_arrival("P", 36, 0), 24 / 3.2, **EXACT)


def test_square_root_law_in_a_sphere_is_followed_to_a_millionth():
    model = Model.from_shells([Shell(0, SquareRootLaw(3.2, 12))], bottom_km=100)
    depth = np.linspace(0, 100, 5001)
    assert_allclose(model.speed("P", depth), 3.2 * np.sqrt(1 + depth / 12), rtol=1e-6)


@pytest.mark.parametrize("speeds", [[5, 6.5, 8, 8.1], [6, 5.99, 5.9, 9], [5, 5 + 1e-6, 7, 30]])
def test_linear_shells_match_quadrature(speeds):
    depth = [0, 20, 90, 400]
    model = Model(depth, speeds)
    rays = model.shoot("P", 0, [45, 55, 88])
    assert rays
    for ray in rays:
        p, turn = ray.slowness_s_km * R, ray.deepest_km

        def rates(u, p=p, turn=turn):
            z = turn - u**2
            eta = (R - z) / np.interp(z, depth, speeds)
            return 4 * u * np.array([p * R, eta**2]) / ((R - z) * np.sqrt(eta**2 - p**2))

        cuts = np.sqrt([0, *(turn - z for z in depth[::-1] if z < turn)])
        for index, value in enumerate([ray.distance_km, ray.time_s]):
            parts = [quad(lambda u, i=index: rates(u)[i], *ends)[0] for ends in pairwise(cuts)]
            assert_allclose(value, sum(parts), **EXACT)


def test_head_wave_and_reflections_of_one_layer():
    model = Model.from_layers([0, 30], [6, 8], flat=True)
    head, direct, reflected = model.arrivals("P", 10, 200)
    assert_allclose(head.time_s, 25 + 50 * np.sqrt(1 / 36 - 1 / 64), **EXACT)
    assert_allclose(direct.time_s, np.hypot(200, 10) / 6, **EXACT)
    assert_allclose(reflected.time_s, np.hypot(200, 50) / 6, **EXACT)
    assert [ray.kind for ray in model.arrivals("P", 10, 20)] == ["direct"]
    _, partial = model.arrivals("P", 10, 20, secondary=True)
    assert_allclose([partial.time_s, partial.deepest_km], [np.hypot(20, 50) / 6, 30], **EXACT)


def test_head_wave_along_the_underside_of_a_fast_lid():
    model = Model.from_layers([0, 5], [8, 6], flat=True)
    rays = model.first_rays("P", 15, 200, receiver_depth_km=9)
    assert rays.kind == "head" and rays.depth_slope_s_km > 0
    assert_allclose(rays.time_s, 25 + 14 * np.sqrt(1 / 36 - 1 / 64), **EXACT)
