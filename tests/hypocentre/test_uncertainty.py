import numpy as np
import pytest
import shapely
from scipy import stats

from wadati import Station, errors, locate, locate_many
from wadati._core.student_t import t_quantile
from wadati.hypocentre import depth_resolution, feasible_region, wadati_diagram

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


@pytest.mark.parametrize("ratio", [1, 2])
def test_the_wadati_diagram_is_unbiased(ratio):
    random, travel = np.random.default_rng(0), np.linspace(2, 8, 30)
    p = 10 + travel + random.normal(0, 0.15, (1000, 30))
    s = 10 + 1.73 * travel + random.normal(0, 0.15 * ratio, (1000, 30))
    lines = [wadati_diagram(pair, error_ratio=ratio) for pair in zip(p, s, strict=True)]
    slopes, origins = np.array([(line.vp_vs, line.origin_s) for line in lines]).T
    assert np.mean([np.polyfit(a, b, 1)[0] for a, b in zip(p, s, strict=True)]) < 1.722
    assert slopes.mean() == pytest.approx(1.73, abs=0.003)
    assert np.median(origins) == pytest.approx(10, abs=0.03)
    assert np.mean([line.vp_vs_error for line in lines]) == pytest.approx(slopes.std(), rel=0.1)
    assert np.mean([line.origin_error_s for line in lines]) == pytest.approx(origins.std(), rel=0.1)


def test_a_diagram_needs_a_rising_line():
    with pytest.raises(errors.UndeterminedError):
        wadati_diagram(([1, 2, 3], [5, 5.5, 6]))
    with pytest.raises(errors.InputError):
        wadati_diagram(([1], [2]))


@pytest.mark.parametrize("tails", [0.9, 0.05, 1e-5])
def test_student_quantiles_are_those_of_scipy(tails):
    degrees = np.array([1, 2, 3, 4, 7, 30, 1001, np.inf])
    np.testing.assert_allclose(
        t_quantile(1 - tails, degrees), stats.t.isf(tails / 2, degrees), rtol=1e-8
    )


def test_the_bounds_of_a_resolution_map_may_be_an_array():
    options = {"depth_km": 15, "k": 8, "error_s": 0.02}
    grid = depth_resolution(PLACES, bounds=np.array([-9, -8, 7, 6]), **options)
    assert [*grid.x_km[[0, -1]], *grid.y_km[[0, -1]]] == [-9, 7, -8, 6]
    for bounds in ([1, 2, 3], "wide", [0, 0, np.nan, 1]):
        with pytest.raises(errors.InputError, match="four numbers"):
            depth_resolution(PLACES, bounds=bounds, **options)
