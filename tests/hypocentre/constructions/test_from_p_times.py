"""The hyperbola and tangent-circle methods, against the source that made the times."""

import ast
import inspect
import warnings
from fractions import Fraction

import numpy as np
import pytest
import sympy

import wadati
from wadati import geometry
from wadati.errors import (
    CoincidentError,
    InputError,
    InputWarning,
    NoCommonPointError,
    UndeterminedError,
)
from wadati.hypocentre import construct_hyperbolas, construct_tangent_circle

pytestmark = pytest.mark.parametrize("method", [construct_hyperbolas, construct_tangent_circle])
VP = 6.0


def arrivals_from(source, places, origin_s=10.0):
    times = origin_s + np.hypot(*(np.array(places) - source).T) / VP
    return {name: (*place, time) for name, place, time in zip("ABC", places, times, strict=True)}


def answers(sketch):
    pairs = ("epicentre", "origin time"), ("other epicentre", "other origin time")
    found = [(sketch[point].value, sketch[time].value) for point, time in pairs]
    return [(np.array(point), time) for point, time in found if point]


def count_by_quadratic(arrivals):
    """The epicentre is linear in the first station's distance r, and r solves a quadratic."""
    rows = np.array(sorted(arrivals.values(), key=lambda row: row[2]))
    offsets, lead = rows[1:, :2] - rows[0, :2], VP * (rows[1:, 2] - rows[0, 2])
    base = np.linalg.solve(2 * offsets, (offsets**2).sum(axis=1) - lead**2)
    slope = np.linalg.solve(offsets, -lead)
    return int((np.roots([slope @ slope - 1, 2 * base @ slope, base @ base]) > 0).sum())


def test_every_answer_fits_the_times_and_one_is_the_source(method):
    random, counts = np.random.default_rng(3), []
    for _ in range(40):
        places, source = random.uniform(-50, 50, (3, 2)), random.uniform(-120, 120, 2)
        arrivals = arrivals_from(source, places)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            found = answers(method(arrivals, vp=VP))
        counts.append(len(found))
        assert len(found) == count_by_quadratic(arrivals) == 1 + len(caught)
        assert min(np.hypot(*(point - source)) for point, _ in found) < 1e-6
        for point, origin in found:
            fitted = arrivals_from(point, places, origin)
            np.testing.assert_allclose(list(fitted.values()), list(arrivals.values()), atol=1e-8)
    assert set(counts) == {1, 2}


def test_stations_in_a_line_give_the_source_and_its_mirror_image(method):
    arrivals = arrivals_from((5, 20), [(-30, 0), (0, 0), (40, 0)])
    with pytest.warns(InputWarning, match="Two epicentres fit"):
        sketch = method(arrivals, vp=VP)
    points = sorted((tuple(point) for point, _ in answers(sketch)), key=lambda point: point[1])
    np.testing.assert_allclose(points, [(5, -20), (5, 20)], atol=1e-9)
    assert sketch.conclusion().startswith("Two epicentres fit: (5, ")


@pytest.mark.parametrize("places", [[(0, 30), (-30, 0), (18, -24)], [(0, 30), (-30, 0), (9, -40)]])
def test_equal_times(method, places):
    sketch = method(arrivals_from((0, 0), places), vp=VP)
    ((point, origin),) = answers(sketch)
    np.testing.assert_allclose([*point, origin], [0, 0, 10], atol=1e-9)
    assert sketch.conclusion() == "Epicentre at (0, 0) km"
    assert "?" not in "".join(sketch.instructions() + sketch.instructions("ja"))


@pytest.mark.parametrize(
    ("source", "places"),
    [
        ((10, 10), [(20, 0), (10, -10), (10, 0)]),  # In line with two stations.
        ((0, -20), [(20, 0), (20, -10), (0, -20)]),  # At a station.
        ((0, 0), [(-30, 0), (0, 0), (40, 0)]),
        ((7, 0), [(-30, 0), (0, 0), (40, 0)]),
    ],
)
def test_a_source_on_a_line_of_stations(method, source, places):
    arrivals = arrivals_from(source, places)
    sketch = method(arrivals, vp=VP)
    ((point, origin),) = answers(sketch)
    np.testing.assert_allclose([*point, origin], [*source, 10], atol=1e-6)
    assert "?" not in "".join(sketch.instructions() + sketch.instructions("ja"))
    for point, origin in answers(sketch.moved({"vp": 5})):  # None may be left over from before.
        np.testing.assert_allclose(origin + np.hypot(*(point - places[0])) / 5, arrivals["A"][2])
        np.testing.assert_allclose(origin + np.hypot(*(point - places[2])) / 5, arrivals["C"][2])


def test_a_wave_that_runs_along_the_stations_fixes_no_source(method):
    with pytest.raises(UndeterminedError, match="anywhere on it beyond C"):
        method(arrivals_from((70, 0), [(-30, 0), (0, 0), (40, 0)]), vp=VP)


def test_equal_times_may_be_moved_apart(method):
    arrivals = {"A": (0, 30, 15), "B": (-36, 0, 16), "C": (24, -18, 15)}
    fresh = method(arrivals | {"C": (24, -18, 16)}, vp=VP)["epicentre"].value
    assert method(arrivals, vp=VP).moved({"time C": 16})["epicentre"].value.distance(fresh) < 1e-9
    exact = method(arrivals, vp=Fraction(6))
    assert tuple(exact["epicentre"].value) == (0, 0)
    moved = exact.moved({"time C": 16})["epicentre"]
    assert not moved.exists or moved.value.distance(fresh) < 1e-9


def test_dated_picks_count_from_the_first(method, tmp_path):
    picks, stations = tmp_path / "picks.csv", tmp_path / "stations.csv"
    rows = zip("ABCD", (15, 16, 15, 12), strict=True)
    picks.write_text(
        "station,phase,time\n" + "".join(f"{n},P,2016-10-14T00:00:{t}Z\n" for n, t in rows)
    )
    stations.write_text("station,x_km,y_km\nA,0,30\nB,-36,0\nC,24,-18\nD,12,0\n")
    event = wadati.read_events(picks, stations=stations)[0].select("A", "B", "C")
    assert method(event, vp=VP)["origin time"].value == pytest.approx(-5)


def test_fractions_give_the_exact_source(method):
    arrivals = {
        "A": (4, 31, Fraction(15)),
        "B": (-32, 1, 16),
        "C": (4 + 9, 1 - 40, Fraction(101, 6)),
    }
    sketch = method(arrivals, vp=6)
    assert (*sketch["epicentre"].value, sketch["origin time"].value) == (4, 1, 10)
    assert isinstance(sketch["origin time"].value, sympy.Integer)


def test_an_event_with_p_picks_alone(method, tmp_path):
    arrivals = arrivals_from((4, -3), [(0, 30), (-36, 0), (24, -18)])
    picks, stations = tmp_path / "picks.csv", tmp_path / "stations.csv"
    picks.write_text(
        "station,phase,time\n" + "".join(f"{n},P,{r[2]}\n" for n, r in arrivals.items())
    )
    stations.write_text(
        "station,x_km,y_km\n" + "".join(f"{n},{r[0]},{r[1]}\n" for n, r in arrivals.items())
    )
    sketch = method(wadati.read_events(picks, stations=stations)[0], vp=VP)
    np.testing.assert_allclose(
        [*sketch["epicentre"].value, sketch["origin time"].value], [4, -3, 10]
    )


def test_times_that_no_source_fits(method):
    arrivals = {"A": (0, 0, 0), "B": (30, 0, 9), "C": (0, 30, 1)}
    with pytest.raises(NoCommonPointError, match="No source at the surface fits"):
        method(arrivals, vp=VP)
    sketch = method(arrivals, vp=VP, check=False)
    assert not sketch["epicentre"].exists and sketch.conclusion() == "No solution."
    assert "Draw the hyperbola" not in sketch.instructions()[1]
    assert answers(sketch.moved({"time B": 2}))
    with pytest.raises(CoincidentError):
        method({"A": (0, 0, 0), "B": (0, 0, 1), "C": (0, 30, 1)}, vp=VP)


def test_bad_input(method):
    with pytest.raises(InputError, match="0 stations with a P time"):
        method(wadati.load_example("gifu-1925")[0], vp=VP)
    with pytest.raises(InputError, match="Give a dict"):
        method({"A": (0, 0), "B": (1, 0), "C": (0, 1)}, vp=VP)
    with pytest.raises(InputError, match="Give a dict"):
        method({"A": ((0, 0), 1), "B": ((1, 0), 1), "C": ((0, 1), 1)}, vp=VP)
    with pytest.raises(InputError, match="vp is -6"):
        method(arrivals_from((0, 0), [(0, 1), (2, 0), (3, 3)]), vp=-6)


def test_it_is_written_in_the_public_vocabulary(method):
    tree = ast.parse(inspect.getsource(inspect.getmodule(method)))
    imports = [
        n for n in ast.walk(tree) if isinstance(n, ast.ImportFrom) and "geometry" in n.module
    ]
    assert [node.module for node in imports] == ["wadati.geometry"]
    assert {alias.name for alias in imports[0].names} <= set(geometry.__all__)
