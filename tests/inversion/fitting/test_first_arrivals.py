import numpy as np
import pytest

from wadati.errors import InputError, InputWarning, UndeterminedError
from wadati.inversion import fit_curve, invert_curve
from wadati.rays import Model


def readings(seed, count=80, noise=0.1):
    """From v = 4 + 0.05 z in flat ground."""
    random = np.random.default_rng(seed)
    distance = random.uniform(2, 300, count)
    return distance, 40 * np.arcsinh(distance / 160) + random.normal(0, noise, count)


@pytest.mark.parametrize("column", [1, 2])
def test_the_jma2001_table_returns_its_model(jma2001, column):
    model, table = (
        np.loadtxt(jma2001 / n, delimiter=",", skiprows=1) for n in ("model.csv", "times.csv")
    )
    table, depth = table[table[:, 0] == 0], np.arange(2, 250.1, 0.5)
    profile = invert_curve(fit_curve(table[:, 1], table[:, 1 + column]))
    truth = np.interp(depth, model[:, 0], model[:, column])
    assert profile.velocity_at(depth) == pytest.approx(truth, rel=0.003)
    assert (profile.status, profile.warnings) == ("ok", ())


def test_the_band_covers_the_truth_and_is_narrow():
    inside, widths = [], []
    for seed in range(8):
        profile = invert_curve(fit_curve(*readings(seed)), flat=True)
        truth = 4 + 0.05 * profile.depth_km
        inside += [*(profile.velocity_low_km_s <= truth) & (truth <= profile.velocity_high_km_s)]
        widths += [*(profile.velocity_high_km_s - profile.velocity_low_km_s) / truth]
        assert (np.diff(profile.slowness_s_km) <= 1e-15).all()
    assert np.mean(inside) > 0.85
    assert np.median(widths) < 0.03


def test_outliers_are_set_aside():
    distance, time = readings(0)
    clean = fit_curve(distance, time)
    wrong = [3, 11, 20, 41, 57, int(distance.argmax())]
    time[wrong] += [3, -2, 60, 1.5, 5, 4]
    curve = fit_curve(distance, time)
    assert np.flatnonzero(~curve.readings.used).tolist() == sorted(wrong)
    assert curve.time_s([50, 150, 250]) == pytest.approx(clean.time_s([50, 150, 250]), abs=0.03)
    assert curve.readings.scatter_s == pytest.approx(0.1, rel=0.25)
    assert curve.end_km < distance.max()


def test_order_repeats_and_weights():
    distance, time = readings(1)
    forward, back = fit_curve(distance, time), fit_curve(distance[::-1], time[::-1])
    assert forward.time_s(100) == back.time_s(100)
    errors, rough = np.repeat([0.1, 5], 80), time + np.random.default_rng(9).normal(0, 5, 80)
    doubled = fit_curve(np.tile(distance, 2), np.r_[time, rough], error_s=errors)
    assert doubled.time_s(100) == pytest.approx(forward.time_s(100), abs=0.03)


def test_an_unknown_origin_time():
    distance, time = readings(2, noise=0.02)
    with pytest.raises(InputError, match="free_origin"):
        fit_curve(distance, time + 3600)
    curve = fit_curve(distance, time + 3600, free_origin=True)
    assert curve.time_s(0) == pytest.approx(3600, abs=0.1)
    assert invert_curve(curve, flat=True).velocity_at(30) == pytest.approx(5.5, rel=0.01)


@pytest.mark.parametrize(("step", "noise"), [(2, 0), (10, 0), (2, 0.02)])
def test_readings_stop_at_a_low_velocity_zone(step, noise):
    distance = np.arange(step, 600.0, step)
    time = Model([0, 20, 30, 60, 200], [5, 6, 5.5, 6.5, 9]).first_arrival("P", 0, distance)
    time = (time + np.random.default_rng(0).normal(0, noise, len(time))).round(3)
    with pytest.warns(InputWarning, match="low-velocity zone"):
        profile = invert_curve(fit_curve(distance[time > 0], time[time > 0]))
    assert profile.stopped_at_km == 130
    assert profile.depth_km[-1] == pytest.approx(20, abs=1.5)


@pytest.mark.parametrize("seed", range(3))
def test_a_lasting_delay_without_a_gap(seed):
    distance, time = readings(seed, 120)
    with pytest.warns(InputWarning, match="late"):
        profile = invert_curve(fit_curve(distance, time + 2 * (distance > 170)))
    assert profile.stopped_at_km in np.sort(distance[distance <= 170])[-2:]


def test_first_arrivals_warn_of_a_hidden_triplication():
    model, distance = Model([0, 30, 30, 200], [5, 6.5, 8, 9]), np.arange(5, 600.0, 5)
    profile = invert_curve(fit_curve(distance, model.first_arrival("P", 0, distance)))
    assert ["too deep" in note for note in profile.warnings] == [True]
    assert profile.velocity_at(5) == pytest.approx(5.25, rel=1e-3)
    assert profile.velocity_at(45) < model.speed("P", 45)


def test_a_straight_line_gives_one_speed():
    distance = np.arange(10, 100.0, 10)
    profile = invert_curve(fit_curve(distance, distance / 5), flat=True)
    assert profile.velocity_km_s == pytest.approx(5, rel=1e-5)
    assert profile.depth_km.max() < 0.05


def test_a_buried_source_is_refused():
    distance = np.linspace(4, 80, 25)
    with pytest.raises(UndeterminedError, match="buried source"):
        fit_curve(distance, (np.hypot(distance, 15) / 6).round(2))


@pytest.mark.parametrize("count", [6, 12, 60])
def test_a_curve_that_bends_upwards_is_refused(count):
    distance = np.linspace(10, 100, count)
    with pytest.raises(UndeterminedError, match="rises"):
        fit_curve(distance, distance / 8 + distance**2 / 1000)


@pytest.mark.parametrize(
    ("distance", "time"),
    [
        ([1, 2, 3], [1, 2, 3]),
        ([1, 2, 3, 4], [1, 2, 3]),
        ([1, 2, 3, -4], [1, 2, 3, 4]),
        ([1, 2, 3, 4], [1, 2, 3, np.nan]),
        ([1, 2, 3, 4], [4, 3, 2, 1]),
        ([5, 5, 5, 5], [1, 2, 3, 4]),
    ],
)
def test_bad_readings(distance, time):
    with pytest.raises(InputError):
        fit_curve(distance, time)
