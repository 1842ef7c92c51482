import numpy as np
import pytest
from scipy.optimize import least_squares

from wadati import errors, locate_many

NETWORK = np.array(
    [(3, -2), (45, 5), (28, 38), (-12, 50), (-44, 20), (-38, -30), (5, -48), (36, -33)], float
)


def simulate(count, noise, stations=NETWORK, seed=0, depths=(5, 25)):
    random = np.random.default_rng(seed)
    sources = random.uniform((-20, -20, depths[0]), (20, 20, depths[1]), (count, 3))
    places = np.pad(stations, ((0, 0), (0, 3 - stations.shape[1])))
    times = np.linalg.norm(sources[:, None] - places, axis=-1) / 8
    return sources, times + random.normal(0, noise, times.shape)


def found(fit):
    return np.c_[fit.x_km, fit.y_km, fit.depth_km]


@pytest.mark.parametrize("k", [None, 8])
@pytest.mark.parametrize("shift", [0, 4e6])
def test_exact_times_give_the_source(k, shift):
    sources, times = simulate(3000, 0)
    times[::3, 2] = times[::5, 6] = np.nan
    fit = locate_many(NETWORK + shift, times, k)
    assert fit.ok.all()
    np.testing.assert_allclose(found(fit) - (shift, shift, 0), sources, atol=1e-6)
    np.testing.assert_allclose(fit.k_km_s, 8, rtol=1e-7)


def test_answers_and_errors_are_those_of_scipy():
    sources, times = simulate(40, 0.05)
    fit = locate_many(NETWORK, times)
    for row, (source, observed) in enumerate(zip(sources, times, strict=True)):

        def residual(p, observed=observed):
            return np.hypot(np.hypot(*(NETWORK - p[:2]).T), p[2]) / p[3] - observed

        peer = least_squares(residual, [*source, 8], method="lm", xtol=1e-14, ftol=1e-14)
        assert [*found(fit)[row], fit.k_km_s[row]] == pytest.approx(peer.x, abs=1e-3)
        variance = np.diag(np.linalg.inv(peer.jac.T @ peer.jac)) * 2 * peer.cost / 4
        found_errors = fit.x_error_km, fit.y_error_km, fit.depth_error_km, fit.k_error_km_s
        assert np.array(found_errors)[:, row] == pytest.approx(np.sqrt(variance), rel=1e-3)
        assert fit.rms_s[row] == pytest.approx(np.sqrt(2 * peer.cost / 8), rel=1e-6)


def test_shallow_sources_are_never_mirrored_or_stuck():
    sources, times = simulate(2000, 0.1, depths=(0, 4))
    fit = locate_many(NETWORK, times)
    assert fit.ok.all()
    assert fit.depth_km.min() == 0
    for row in range(0, 2000, 50):
        peer = least_squares(
            lambda p, row=row: np.sqrt(((NETWORK - p[:2]) ** 2).sum(1) + p[2]) / p[3] - times[row],
            [*sources[row, :2], 9, 8],
            bounds=([-99, -99, 0, 1], np.inf),
        )
        assert fit.rms_s[row] <= np.sqrt(2 * peer.cost / 8) + 1e-6


def test_sources_among_hills_and_boreholes():
    stations = np.c_[NETWORK / 8, [-2, 0.3, -0.5, -1.1, 0, -0.2, -0.8, -0.1]]
    sources = np.random.default_rng(0).uniform((-2, -2, -1.8), (2, 2, 3), (1000, 3))
    times = np.linalg.norm(sources[:, None] - stations, axis=-1) / 5
    np.testing.assert_allclose(found(locate_many(stations, times)), sources, atol=1e-5)


def test_each_row_has_its_own_status():
    stations = np.array([(0, 0), (40, 0), (40, 30), (0, 30), (20, 0), (60, 0)])
    times = np.tile(np.hypot(np.hypot(*(stations - (12, 9)).T), 10) / 8, (7, 1))
    times[1, 4:] = times[2, 2:4] = times[3, 3:] = times[4] = np.nan
    times[5, 0], times[6, 1] = -1, np.inf
    fit = locate_many(stations, times)
    few, bad = ["too-few-stations"] * 2, ["bad-input"] * 2
    assert fit.status.tolist() == ["ok", "concyclic", "collinear", *few, *bad]
    assert (np.isnan(fit.depth_km) == ~fit.ok).all()
    assert np.isnan(fit.ellipses()[1:]).all()
    assert fit.gap_deg[0] < 180
    assert len(locate_many(stations, np.empty((0, 6))).ok) == 0


def test_nearly_degenerate_layouts_get_no_confident_answer():
    stations = np.array([(0, 0), (40, 0), (40, 30.2), (0, 30)])
    _, times = simulate(300, 0.05, stations)
    assert not locate_many(stations, times).ok.any()
    assert not locate_many(NETWORK, np.full((1, 8), 5.0)).ok.any()


@pytest.mark.parametrize("noise", [0.05, 0.1, 0.25])
@pytest.mark.parametrize("stated", [False, True])
def test_95_percent_regions_hold_the_truth_95_percent_of_the_time(noise, stated):
    sources, times = simulate(3000, noise, seed=3)
    fit = locate_many(NETWORK, times, error_s=noise if stated else None, robust=True)
    major, minor, azimuth = fit.ellipses().T
    miss = sources - found(fit)
    turned = (miss[:, 1] + 1j * miss[:, 0]) * np.exp(-1j * np.radians(azimuth))
    least, most = fit.depth_intervals().T
    assert 0.93 <= np.mean((turned.real / major) ** 2 + (turned.imag / minor) ** 2 <= 1) <= 0.97
    assert 0.93 <= np.mean((least <= sources[:, 2]) & (sources[:, 2] <= most)) <= 0.97
    assert fit.bad_picks.any(axis=1).mean() < 0.02


@pytest.mark.parametrize(("k", "error_s"), [(None, None), (None, 0.1), (8, None)])
def test_a_pick_wrong_by_three_seconds_is_named(k, error_s):
    named, misses, rows = [], [], np.arange(80)
    for seed in range(25):
        stations = np.random.default_rng([seed, 1]).uniform(-50, 50, (8, 2))
        sources, times = simulate(80, 0.1, stations, seed)
        times[rows, rows % 8] += np.where((rows % 16 < 8) & (times[rows, rows % 8] > 3.2), -3, 3)
        fit = locate_many(stations, times, k, error_s=error_s, robust=True)
        named.append(fit.bad_picks[rows, rows % 8] & (fit.bad_picks.sum(axis=1) == 1))
        misses.append(np.linalg.norm(found(fit) - sources, axis=1))
    assert np.mean(named) >= 0.95
    assert np.nanmedian(misses) < 3


@pytest.mark.parametrize(
    "arguments",
    [
        ([0, 1], [[1]]),
        (NETWORK, [[1, 2]]),
        ([(0, np.nan)], [[1]]),
        (NETWORK, [[1] * 8], -1),
        ("a", "b"),
    ],
)
def test_bad_arguments_are_refused(arguments):
    with pytest.raises(errors.InputError):
        locate_many(*arguments)
