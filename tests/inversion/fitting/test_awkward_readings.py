"""Two-column curves as they come from the field."""

import tracemalloc

import numpy as np
import pytest

from wadati import read_curve
from wadati.errors import InputError, InputWarning
from wadati.inversion import fit_curve, invert_curve
from wadati.rays import Model

BENT = Model([0, 10, 40, 300], [4.8, 5.9, 7.4, 9.5])
MOHO = Model([0, 30, 30, 200], [5, 6.5, 8, 9])


def gradient(distance):
    """Times for v = 4 + 0.05 z in flat ground."""
    return 40 * np.arcsinh(distance / 160)


def through_a_file(tmp_path, distance, time):
    path = tmp_path / "curve.csv"
    np.savetxt(path, np.c_[distance, time], "%.9f", ",", header="distance_km,time_s", comments="")
    return read_curve(path)


@pytest.mark.parametrize(
    ("depth", "speed", "step", "decimals"),
    [
        ([0, 10, 10, 14, 60], [4, 6, 5.6, 6.2, 8], 2, 9),
        ([0, 20, 30, 40, 200], [5, 6.5, 6.2, 6.6, 9], 5, 2),
        ([0, 20, 20, 40, 200], [5, 6.5, 5.5, 6.6, 9], 5, 1),
    ],
)
def test_a_shadow_with_a_small_delay_stops_the_profile(depth, speed, step, decimals):
    distance = step * np.arange(1.0, 121)
    time = Model(depth, speed).first_arrival("P", 0, distance).round(decimals)
    with pytest.warns(InputWarning, match="low-velocity zone"):
        profile = invert_curve(fit_curve(distance[time > 0], time[time > 0]))
    assert profile.stopped_at_km == distance[np.isnan(time).argmax() - 1]
    assert profile.depth_km[-1] == pytest.approx(depth[1], rel=0.15)


@pytest.mark.parametrize("decimals", [1, 2, 9])
def test_a_hole_that_is_no_shadow_is_only_noted(decimals):
    distance = np.r_[4:100:4, 130:300:4].astype(float)
    profile = invert_curve(fit_curve(distance, gradient(distance).round(decimals)), flat=True)
    assert profile.status == "ok"
    assert ["no readings from 96 to 130 km" in note for note in profile.warnings] == [True]


@pytest.mark.parametrize("apart", [1e-10, 1e-6, 1e-3])
def test_two_readings_at_almost_one_distance(apart):
    distance = np.array([10, 10 + apart, 20, 30, 40, 50, 60])
    time = gradient(distance) + np.array([0, 0.01, 0, 0, 0, 0, 0])
    profile = invert_curve(fit_curve(distance, time), flat=True)
    assert profile.status == "ok"
    assert profile.velocity_km_s == pytest.approx(4 + 0.05 * profile.depth_km, rel=0.02)


@pytest.mark.parametrize("shift", [5, -2])
def test_a_wrong_origin_time_is_noted(shift):
    distance = np.arange(10.0 if shift > 0 else 20.0, 301, 5)
    time = gradient(distance) + shift
    assert "free_origin" in invert_curve(fit_curve(distance, time), flat=True).warnings[0]
    assert not invert_curve(fit_curve(distance, time, free_origin=True), flat=True).warnings


@pytest.mark.parametrize("seed", [0, 1])
def test_all_branches_in_any_order(tmp_path, seed):
    model = Model([0, 30, 40, 200], [5, 6, 7.8, 9], flat=True)
    rays = model.arrivals("P", 0, np.arange(2.0, 500, 2))
    rows = np.random.default_rng(seed).permutation([(r.distance_km, r.time_s) for r in rays])
    rows[:, 1] = rows[:, 1].round(9 - 5 * seed)
    profile = invert_curve(through_a_file(tmp_path, *rows.T), flat=True)
    depth = np.arange(1.0, 55)
    assert (profile.status, profile.warnings) == ("ok", ())
    assert profile.velocity_at(depth) == pytest.approx(model.speed("P", depth), rel=0.01)


def test_noisy_repeats_are_no_triplication(tmp_path):
    distance = np.r_[10:300:10, 100:200:10, 100:200:10].astype(float)
    time = gradient(distance) + np.random.default_rng(0).normal(0, 0.05, len(distance))
    assert through_a_file(tmp_path, distance, time).readings is not None


def test_a_survey_out_and_back_is_no_triplication(tmp_path):
    distance = np.r_[5:301:15, 295:5:-15, 15:301:15].astype(float)
    profile = invert_curve(through_a_file(tmp_path, distance, gradient(distance)), flat=True)
    assert profile.velocity_km_s == pytest.approx(4 + 0.05 * profile.depth_km, rel=1e-4)


@pytest.mark.parametrize(("model", "reach", "warned"), [(BENT, 800, False), (MOHO, 600, True)])
@pytest.mark.parametrize("seed", [1002, 1003])
def test_many_precise_readings_tell_a_bend_from_a_corner(model, reach, warned, seed):
    random = np.random.default_rng(seed)
    distance = random.uniform(2, reach, 300)
    time = model.first_arrival("P", 0, distance) + random.normal(0, 0.05, 300)
    notes = invert_curve(fit_curve(distance, time)).warnings
    assert any("triplication" in note for note in notes) == warned


def test_many_readings_need_no_matrix_of_readings_by_knots():
    distance = np.linspace(1, 300, 40_000)
    time = gradient(distance) + np.random.default_rng(0).normal(0, 0.1, len(distance))
    fit_curve(distance[::4000], time[::4000])  # Imports are not counted.
    tracemalloc.start()
    curve = fit_curve(distance, time)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8 * 120 * len(distance)
    assert curve.time_s(distance[:-9]) == pytest.approx(gradient(distance[:-9]), abs=0.01)


def test_absurd_readings_are_refused():
    with pytest.raises(InputError, match="too large"):
        fit_curve(1e300 * np.arange(1, 5), [1, 2, 2.9, 3.7])


def test_speeds_unlike_rock_are_remarked_on():
    distance = np.arange(10.0, 200, 10)
    for factor, remarked in (1, False), (0.1, True), (111, True):
        profile = invert_curve(
            fit_curve(distance, factor * 20 * np.arcsinh(distance / 80)), flat=True
        )
        assert any("unlike rock" in text for text in profile.warnings) == remarked
