"""A construction's sketch, moved, against the closed form and against a new construction."""

from itertools import combinations

import numpy as np
import pytest

import wadati
from wadati import Station, construct
from wadati.geometry import Segment, common_chord, radical_axis
from wadati.hypocentre import construct_omori, construct_ushiyama
from wadati.hypocentre.constructions.closed_form import solve
from wadati.hypocentre.status import STATUS_WORDS

GIFU = wadati.load_example("gifu-1925")[0].select("Gifu", "Nagoya", "Hikone", "Takayama").stations


@pytest.mark.parametrize("k", [None, 8.0])
def test_arrays_of_networks_agree_with_the_closed_form(k):
    stations, random = GIFU[: 3 if k else 4], np.random.default_rng(0)
    places = random.uniform(-50, 50, (len(stations), 5000, 2))
    places[:, :500] = 10 * random.integers(-2, 3, (len(stations), 500, 2))  # Often degenerate.
    across = np.hypot(*(places - random.uniform(-30, 30, (5000, 2))).T).T
    times = np.hypot(across, random.uniform(0, 30, 5000)) / 8 + random.uniform(0, 0.2, across.shape)
    given = {f"station {s.name}": place for s, place in zip(stations, places, strict=True)}
    given |= {f"time {s.name}": time for s, time in zip(stations, times, strict=True)}
    found = construct(stations, k=k).sketch.evaluate(given)
    expected = solve(places[..., 0], places[..., 1], times, k)
    assert list(found["depth"].status) == list(STATUS_WORDS[expected.status])
    assert len(set(found["depth"].status)) == (4 if k else 5)
    solved = found["depth"].exists
    for ours, theirs in [
        (found["epicentre"].x, expected.x_km),
        (found["epicentre"].y, expected.y_km),
        (found["depth"].value ** 2, expected.depth_squared),
        (found["k"].value ** 2, expected.k_squared),
    ]:
        np.testing.assert_allclose(ours[solved], theirs[solved], rtol=1e-7, atol=1e-6)


@pytest.mark.parametrize(
    ("method", "count"),
    [
        (construct, 4),
        (lambda stations: construct(stations, k=8), 3),
        (lambda stations: construct(stations, gradient_per_s=0.02, vp_vs=1.73), 4),
        (construct_ushiyama, 3),
        (construct_omori, 3),
    ],
)
def test_a_moved_sketch_is_the_construction_of_the_new_data(method, count):
    """Here the first station is no longer the nearest, so the instructions change their sense."""
    places = [(0, 0), (40, 5), (-5, 38), (-30, -25)][:count]
    times = [np.hypot(np.hypot(x - 25, y - 12), 15) / 8 for x, y in places]
    others = [Station(s.name, *place, t) for s, place, t in zip(GIFU, places, times, strict=False)]
    inputs = {f"station {s.name}": s.point for s in others}
    moved = method(GIFU[:count]).sketch.moved(inputs | {f"time {s.name}": s.sp_s for s in others})
    fresh = method(others)
    assert moved["epicentre"].value == fresh.epicentre
    for lang in "en", "ja":
        said = [step.instruction for step in moved.steps(lang)]
        assert said == [step.instruction(lang) for step in fresh.steps]


def test_the_sketch_names_the_parts_and_states_the_result():
    result = construct(GIFU)
    for name, part in result.parts.items():
        value = result.sketch[name].value
        if name.startswith("chord"):  # A sketch has its own order for the ends.
            ends = [sorted([tuple(chord.start), tuple(chord.end)]) for chord in (value, part)]
            np.testing.assert_allclose(*ends, rtol=1e-12)
        else:
            assert value == part
    assert result.sketch.conclusion() == "Depth 33.3 km, k = 7.97 km/s"
    assert result.sketch.moved({"time Gifu": 0.1}).conclusion() == "No solution."


@pytest.mark.parametrize("k", [None, 8.0, 2.0])
def test_chords_are_directed_as_for_plain_circles(k):
    for turn in range(4):
        result = construct((GIFU[turn:] + GIFU[:turn])[: 3 if k else 4], k=k, check=False)
        for chord, pair in zip(result.chords, combinations(result.circles, 2), strict=True):
            if isinstance(chord, Segment):
                assert chord == common_chord(*pair)
            else:
                assert chord.direction == radical_axis(*pair).direction


def test_ushiyamas_method_draws_no_circles_about_stations_in_a_line():
    stations = [Station("A", 0, 0, 2), Station("B", 10, 0, 3), Station("C", 30, 0, 5)]
    result = construct_ushiyama(stations, check=False)
    assert [step.kind for step in result.steps] == ["stations"] and not result.circles


def test_equal_times_turn_a_circles_step_into_a_bisectors():
    moved = construct(GIFU).sketch.moved({"time Nagoya": GIFU[0].sp_s})
    assert moved.instructions()[1] == "2. Draw the perpendicular bisector of Gifu and Nagoya."


def test_a_stations_name_may_be_that_of_any_other_item():
    names = "k", "epicentre", "{radius}", "depth"
    stations = [Station(n, s.x_km, s.y_km, s.sp_s) for n, s in zip(names, GIFU, strict=True)]
    result = construct(stations)
    assert result.depth_km == construct(GIFU).depth_km
    assert "from {radius} through k" in result.steps[2].instruction()
