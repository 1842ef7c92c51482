"""What must hold in any model, on seeded random ones with jumps, level layers and inversions."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from wadati.rays import Model

DISTANCE = np.geomspace(0.5, 1500, 25)


@pytest.fixture(params=range(16))
def case(request):
    random = np.random.default_rng(request.param)
    depth = np.sort(random.choice([0, 2, 5, 10, 10, 20, 20, 35, 35, 60, 150], 6, replace=False))
    speed = 5 + np.cumsum(random.choice([0, 0.01, 0.3, 1, -0.4], 6))
    model = Model(depth, speed, flat=request.param % 2 == 1)
    source = random.choice([random.uniform(-2, 70), random.choice(depth)])
    return model, source, random.choice([0, -1, random.uniform(0, 50)])


def test_first_arrival_is_the_earliest_of_all_and_reciprocal(case):
    model, source, receiver = case
    rays = model.arrivals("P", source, DISTANCE, receiver_depth_km=receiver)
    first = [min((r.time_s for r in rays if r.distance_km == x), default=np.nan) for x in DISTANCE]
    assert_allclose(model.first_arrival("P", receiver, DISTANCE, receiver_depth_km=source), first)


@pytest.mark.filterwarnings("ignore:Left out")
def test_every_ray_shot_is_found_again_and_none_beats_the_first(case):
    model, source, receiver = case
    shot = model.shoot("P", source, np.arange(1, 180, 2.3), receiver_depth_km=receiver)
    shot = [ray for ray in shot if ray.distance_km < 2000]
    distance = [ray.distance_km for ray in shot]
    found = model.arrivals("P", source, distance, receiver_depth_km=receiver)
    first = model.first_arrival("P", source, distance, receiver_depth_km=receiver)
    assert shot
    for ray, time in zip(shot, first, strict=True):
        angles = np.array([r.takeoff_deg for r in found if r.distance_km == ray.distance_km])
        assert np.abs(angles - ray.takeoff_deg).min() < 1e-5
        assert time <= ray.time_s * (1 + 1e-8)


def test_time_along_each_path_is_its_length_over_the_speed(case):
    model, source, receiver = case
    for ray in model.arrivals("P", source, [7, 90, 400], receiver_depth_km=receiver):
        path = ray.path()
        middle = (path.depth_km[1:] + path.depth_km[:-1]) / 2
        scale = 1 if model.flat else 1 - middle / 6371
        length = np.hypot(np.diff(path.distance_km) * scale, np.diff(path.depth_km))
        speed = np.maximum(model.speed("P", middle), model.speed("P", middle, above=True))
        assert_allclose([(length / speed).sum(), path.time_s[-1]], ray.time_s, rtol=3e-4)
        assert_allclose(path.distance_km[[0, -1]], [0, ray.distance_km], atol=1e-9)
        assert_allclose(path.depth_km[[0, -1]], [source, receiver])
        assert_allclose(path.depth_km.max(), ray.deepest_km)


def test_branches_hold_every_arrival(case):
    model, source, receiver = case
    branches = model.branches("P", source, 1600, receiver_depth_km=receiver)
    for x in DISTANCE[12::3]:
        crossing = [b for b in branches if b.distance_km.min() < x < b.distance_km.max()]
        times = [np.interp(x, np.sort(b.distance_km), np.sort(b.time_s)) for b in crossing]
        rays = model.arrivals("P", source, x, receiver_depth_km=receiver)
        assert_allclose(sorted(times), [ray.time_s for ray in rays], atol=0.01)


def test_slopes_are_the_derivatives_of_time(case):
    model, source, receiver = case
    source, step = source + 0.37, 1e-4

    def rays(down=0.0, out=0.0):
        return model.first_rays("P", source + down, DISTANCE + out, receiver_depth_km=receiver)

    along = (rays(out=step).time_s - rays(out=-step).time_s) / (2 * step)
    down = (rays(down=step).time_s - rays(down=-step).time_s) / (2 * step)
    assert_allclose(rays().slowness_s_km, along, atol=1e-6)
    assert_allclose(rays().depth_slope_s_km, down, atol=1e-6)


def test_a_cusp_just_before_the_crossover_is_not_missed():
    """Under a uniform layer, a gradient folds the curve back though speed never falls."""
    model = Model([5, 35], [5, 6], flat=True)
    distance = np.linspace(75, 100, 51)
    rays = model.arrivals("P", 5, distance)
    first = [min(ray.time_s for ray in rays if ray.distance_km == x) for x in distance]
    assert_allclose(model.first_arrival("P", 5, distance), first, rtol=1e-8)


def test_a_ray_with_the_speed_of_a_distant_uniform_layer_is_exact():
    model = Model([0, 20, 20, 35], [5, 4.99, 5.99, 6.99], flat=True)
    distance, speeds = np.linspace(1.02, 1.04, 21), model.speed("P", [0.001, 1])
    sinh = 0.0005 * np.hypot(distance, 0.999) / (2 * np.sqrt(speeds.prod()))
    found = model.first_arrival("P", 0.001, distance, receiver_depth_km=1)
    assert_allclose(found, 4000 * np.arcsinh(sinh), rtol=1e-9)


def test_a_batch_gives_what_its_points_give_alone():
    random = np.random.default_rng(1)
    model = Model([0, 10, 10, 30, 30, 90], [5, 6, 5.5, 6.5, 8, 8.2])
    depth, receiver, distance = random.uniform([-1, -2, 0], [80, 15, 500], (12_000, 3)).T
    batch = model.first_arrival("P", depth, distance, receiver_depth_km=receiver)
    for at in range(0, len(depth), 400):
        alone = model.first_arrival("P", depth[at], distance[at], receiver_depth_km=receiver[at])
        assert_allclose(batch[at], alone, rtol=1e-8)
