import numpy as np
import pytest
import shapely

from wadati import Station, errors, locate, locate_many
from wadati.hypocentre import depth_resolution, feasible_region

PLACES = np.array([(3, -2), (45, 5), (-12, 50), (-44, 20), (-30, -38), (26, -43)], float)


def times(x, y, depth):
    return np.hypot(np.hypot(*(PLACES - (x, y)).T), depth) / 8


def stations(sp_s):
    return [Station(str(i), *PLACES[i], t) for i, t in enumerate(sp_s)]


@pytest.mark.parametrize("k", [8, None])
@pytest.mark.parametrize("depth", [1, 15])
def test_the_feasible_region_is_what_a_search_finds(k, depth):
    sp_s = times(8, 4, depth)
    region = feasible_region(stations(sp_s), 0.2, k=k)
    left, bottom, right, top = region.buffer(0.5).bounds
    x, y = np.random.default_rng(0).uniform((left, bottom), (right, top), (400, 2)).T
    square = ((x[:, None] - PLACES[:, 0]) ** 2 + (y[:, None] - PLACES[:, 1]) ** 2)[:, None]
    speeds = np.array([k] if k else np.linspace(7, 9, 2001))[:, None]
    least = np.maximum(((speeds * (sp_s - 0.2)) ** 2 - square).max(axis=-1), 0)
    fits = (least <= ((speeds * (sp_s + 0.2)) ** 2 - square).min(axis=-1)).any(axis=1)
    clear = shapely.distance(region.exterior, shapely.points(x, y)) > 0.02
    assert 50 < fits.sum() < 350
    assert (shapely.contains_xy(region, x, y) == fits)[clear].all()


def test_the_feasible_region_can_be_empty_or_endless():
    assert feasible_region(stations(times(8, 4, 15) + np.eye(6)[1] * 3), 0.1, k=8).is_empty
    with pytest.raises(errors.UndeterminedError):
        feasible_region(stations([50, 50.1, 50, 50.2, 50, 50.1]), 0.5)


def test_the_ellipse_is_a_region_of_the_stated_size():
    ellipse = locate(stations(times(30, 30, 15)), error_s=0.1).ellipse
    region, turn = ellipse.to_shapely(), np.radians(ellipse.azimuth_deg)
    assert region.area == pytest.approx(
        np.pi * ellipse.semi_major_km * ellipse.semi_minor_km, rel=1e-3
    )
    tip = np.array(ellipse.centre) + 0.99 * ellipse.semi_major_km * np.array(
        [np.sin(turn), np.cos(turn)]
    )
    assert shapely.contains_xy(region, *tip)


@pytest.mark.parametrize("k_known", [False, True])
def test_the_resolution_map_predicts_the_scatter(k_known):
    grid = depth_resolution(PLACES, depth_km=15, k=8, error_s=0.02, k_known=k_known)
    noisy = times(grid.x_km[90], grid.y_km[70], 15) + np.random.default_rng(0).normal(
        0, 0.02, (4000, 6)
    )
    scatter = locate_many(PLACES, noisy, 8 if k_known else None).depth_km.std()
    assert grid.depth_error_km[70, 90] == pytest.approx(scatter, rel=0.05)
    with pytest.raises(errors.ConcyclicError):
        depth_resolution([(0, 0), (4, 0), (4, 3), (0, 3)], depth_km=5, k=8, error_s=0.1)


def test_the_bounds_of_a_resolution_map_may_be_an_array():
    options = {"depth_km": 15, "k": 8, "error_s": 0.02}
    grid = depth_resolution(PLACES, bounds=np.array([-9, -8, 7, 6]), **options)
    assert [*grid.x_km[[0, -1]], *grid.y_km[[0, -1]]] == [-9, 7, -8, 6]
    for bounds in ([1, 2, 3], "wide", [0, 0, np.nan, 1]):
        with pytest.raises(errors.InputError, match="four numbers"):
            depth_resolution(PLACES, bounds=bounds, **options)


def test_empty_bounds_are_the_default_and_reversed_ones_are_refused():
    options = {"depth_km": 15, "k": 8, "error_s": 0.02}
    usual, empty = (depth_resolution(PLACES, bounds=b, **options) for b in (None, ()))
    assert np.array_equal(usual.depth_error_km, empty.depth_error_km)
    for bounds in ([9, 0, -9, 5], [0, 5, 9, -5], [1, 0, 1, 5]):
        with pytest.raises(errors.InputError, match="left less than right"):
            depth_resolution(PLACES, bounds=bounds, **options)
