"""The warnings, the standard error and the interval of a depth agree with each other."""

import re

import numpy as np
import pytest

import wadati
from wadati.hypocentre import Catalogue, Event, Station
from wadati.rays import Model

SPEEDS = np.array([4.8, 5.9, 6.5, 7.9])
CRUST = Model.from_layers([0, 4, 15, 32], SPEEDS, SPEEDS / 1.73)
OPTIONS = {"model": {"model": CRUST}, "stated": {"model": CRUST, "error_s": 0.05}, "uniform": {}}


@pytest.fixture(scope="module", params=OPTIONS)
def fits(request):
    """Random events in a layered crust, each at four to seven stations at sea level."""
    random, events = np.random.default_rng(0), []
    for _ in range(150):
        places = random.uniform(-50, 50, (random.integers(4, 8), 2))
        *epicentre, depth = random.uniform((-20, -20, 0.5), (20, 20, 20))
        times = CRUST.sp_time(depth, np.hypot(*(places - epicentre).T))
        times += random.normal(0, 0.05, len(times))
        events.append(Event(map(Station, "ABCDEFG", *places.T, times)))
    located = wadati.locate_catalogue(Catalogue(events), **OPTIONS[request.param])
    return [fit for fit in located if fit.depth_error_km is not None]


@pytest.mark.parametrize("fits", ["model", "stated"], indirect=True)
def test_with_a_model_an_interval_that_reaches_the_surface_has_an_error_to_match(fits):
    reaching = [fit for fit in fits if fit.depth_interval_km[0] < 0.05 * fit.depth_km]
    assert len(reaching) > 10
    for fit in reaching:
        assert fit.depth_km - 1.96 * fit.depth_error_km <= fit.depth_interval_km[0]


def test_a_small_misfit_with_one_degree_of_freedom_does_not_hide_the_surface():
    places = np.array([(3, -2), (45, 5), (-12, 50), (-44, 20), (-30, -38)])
    times = np.hypot(np.hypot(*places.T), 12) / 8 + [0, 0.05, -0.05, 0.05, 0]
    linear = wadati.locate_many(places, times)
    fit = wadati.locate(map(Station, "ABCDE", *places.T, times))
    assert fit.depth_interval_km[0] == 0 and linear.depth_error_km[0] < fit.depth_km / 8
    assert fit.depth_error_km == pytest.approx(linear.depth_error_km[0])
    assert [warning.code for warning in fit.warnings] == ["depth-unresolved"]


def test_an_error_is_called_over_half_the_depth_only_if_it_is(fits):
    called = [fit for fit in fits if "over half" in " ".join(fit.warnings)]
    assert called and all(fit.depth_error_km > fit.depth_km / 2 for fit in called)


def test_exact_times_do_not_resolve_a_depth_that_usual_errors_would_not():
    places = np.array([(45, 5), (28, 38), (-12, 50), (-44, 20), (-38, -30), (5, -48)])
    fit = wadati.locate(
        map(Station, "ABCDEF", *places.T, np.hypot(np.hypot(*places.T), 2) / 8), k=8
    )
    (warning,) = fit.warnings
    assert fit.depth_error_km < 0.01 and warning.code == "depth-unresolved"
    assert "small errors in the times" in warning


def test_warnings_print_no_rounding_error(fits):
    stations = map(Station, "ABC", (0, 30, 0), (0, 0, 40), np.array([25, 25, 24.99999]) / 8)
    touching = wadati.locate(stations, k=8)
    assert "miss by under 0.001 km" in touching.warnings[-1]
    for fit in (*fits, touching):
        assert not re.search(r"\de-\d|0\.000|-0 ", " ".join(fit.warnings))
