"""Fits that could rest in the wrong minimum, or never reach the right one."""

import numpy as np
import pytest

import wadati
from wadati.hypocentre import Station

LAYERS = (
    "depth_km,vp,vs\n0,4.5,2.6\n3,4.5,2.6\n3,5.9,3.4\n18,5.9,3.4\n18,6.6,3.8\n32,6.6,3.8\n32,8,4.6"
)


def times(stations, sources):
    return np.linalg.norm(np.atleast_2d(sources)[:, None] - stations, axis=2) / 8


@pytest.mark.parametrize("k", [None, 8])
@pytest.mark.parametrize("seed", [0, 13, 16, 51, 54])
def test_exact_times_among_steep_hills_give_the_true_source(seed, k):
    random = np.random.default_rng(seed)
    stations = random.uniform((-5, -5, -3), (5, 5, 0), (6, 3))
    sources = random.uniform((-4, -4, 0), (4, 4, 1), (500, 3))
    fit = wadati.locate_many(stations, times(stations, sources), k)
    assert fit.ok.mean() > 0.9
    found = np.c_[fit.x_km, fit.y_km, fit.depth_km]
    assert found[fit.ok] == pytest.approx(sources[fit.ok], abs=1e-4)


def test_a_source_many_network_widths_deep_converges():
    random = np.random.default_rng(0)
    stations = random.uniform((-40, -40, 0), (40, 40, 0), (7, 3))
    sources = random.uniform((-20, -20, 300), (20, 20, 600), (100, 3))
    fit = wadati.locate_many(stations, times(stations, sources), error_s=0.001)
    assert fit.depth_km == pytest.approx(sources[:, 2], abs=1e-3)


def located(places, source, **options):
    rows = zip(places, times(np.array(places), source)[0], strict=True)
    stations = [Station(f"S{i}", x, y, sp, -1e3 * z) for i, ((x, y, z), sp) in enumerate(rows)]
    return wadati.locate(stations, **options)


def test_a_source_above_a_mine_network_is_warned_of():
    places = [(0, 0, 2), (3, 1, 2.1), (-3, 2, 1.9), (-2, -3, 2.5), (2, -2, 1.5), (1, 3, 2.2)]
    fit = located(places, (0.5, 0.5, 0.8))
    assert any("second source, at depth 0.8 km" in text for text in fit.warnings)
    assert not any("second source" in text for text in located(places, (0.5, 0.5, 3.3)).warnings)


def test_three_stations_on_a_slope_admit_two_sources():
    # The plane is z = x - 3, and (1, 0, -1) and (2, 0, -2) are mirror images in it.
    fit = located([(0, 0, -3), (3, 2, 0), (3, -2, 0)], (1, 0, -1), k=8, error_s=0.001)
    assert fit.depth_interval_km[0] <= -1.999 < -1.001 <= fit.depth_interval_km[1]
    assert any("second source" in text for text in fit.warnings)


def in_layers(folder, sources, clock_s=0):
    (folder / "model.csv").write_text(LAYERS)
    model = wadati.load_model(folder / "model.csv")
    places = np.random.default_rng(3).uniform(-60, 60, (8, 2))
    rows = ["event,station,x_km,y_km,p_time,s_time"]
    for event, (*epicentre, depth) in enumerate(sources):
        distance = np.hypot(*(places - epicentre).T)
        p, s = (model.first_arrival(phase, depth, distance) for phase in "PS")
        p[2], s[2] = p[2] + clock_s, s[2] + clock_s
        rows += [
            f"{event},S{i},{x:.6f},{y:.6f},{p[i]:.6f},{s[i]:.6f}" for i, (x, y) in enumerate(places)
        ]
    (folder / "picks.csv").write_text("\n".join(rows))
    catalogue = wadati.read_events(folder / "picks.csv")
    return list(wadati.hypocentre.locate_catalogue(catalogue, model=model))


def test_the_fit_finds_the_right_layer(tmp_path):
    sources = np.random.default_rng(4).uniform((-50, -50, 0.2), (50, 50, 2.5), (60, 3))
    depths = [fit.depth_km for fit in in_layers(tmp_path, sources)]
    assert depths == pytest.approx(sources[:, 2], abs=0.05)


@pytest.mark.parametrize("clock_s", [3, -10, 60])
def test_a_station_with_a_wrong_clock_is_named(tmp_path, clock_s):
    sources = np.random.default_rng(5).uniform((-20, -20, 5), (20, 20, 15), (10, 3))
    fits = in_layers(tmp_path, sources, clock_s)
    assert [fit.bad_picks for fit in fits] == [("S2",)] * 10
    assert [fit.depth_km for fit in fits] == pytest.approx(sources[:, 2], abs=0.05)
