"""The page's script against the library."""

from collections import Counter

import numpy as np
import pytest

from wadati import Station, construct
from wadati.conformal import EARTH_RADIUS_KM, earth_map
from wadati.geometry import Segment
from wadati.hypocentre.observations.network_shape import COLLINEAR_TOLERANCE, CONCYCLIC_TOLERANCE
from wadati.teaching.lesson import scenes

# Puts a case on the page, draws it, and gives what the page made of it.
SHOW = """(cases) => cases.map(({ stations, k }) => {
  state.worlds.data = { stations, k, source: null };
  go(STEPS.findIndex((step) => step.id === (k ? "depth" : "k")));
  const { answer, chords } = currentScene();
  const lengths = chords.filter((c) => c.half).map((c) => 2 * c.half);
  return { ...answer, note: byId("note").textContent, chords: lengths };
})"""


def case(places, source, k, noise=0.0):
    places = np.array(places, float)
    times = np.hypot(np.hypot(*(places - source[:2]).T), source[2]) / k + noise
    rows = zip("ABCD", places, np.abs(times), strict=False)
    return [Station(name, *place, time) for name, place, time in rows], k if len(
        places
    ) == 3 else None


def compare(page, cases):
    sent = [scenes.world(stations, 1) | {"k": k} for stations, k in cases]
    statuses, worst = Counter(), 0.0
    for (stations, k), got in zip(cases, page.evaluate(SHOW, sent), strict=True):
        expected = construct(stations, k=k, check=False)
        statuses[expected.status] += 1
        assert got["status"] == expected.status
        if expected.status == "ok":
            wanted = [*expected.hypocentre, expected.k_km_s]
            worst = max(worst, *(abs(got[key] - v) for key, v in zip("xyzk", wanted, strict=True)))
        else:
            cause = {"coincident": "same place"}.get(got["status"], got["status"].replace("-", " "))
            assert cause in got["note"]
        if expected.status == "ok" and expected.depth_km:
            lengths = [c.length for c in expected.chords if isinstance(c, Segment)]
            assert got["chords"] == pytest.approx(lengths, abs=1e-6)
    assert worst < 1e-6
    return statuses


def test_seeded_cases_agree_to_a_millimetre(visit):
    random = np.random.default_rng(1925)
    cases = [
        case(
            random.uniform(-60, 60, (size, 2)),
            random.uniform([-50, -50, 1], [50, 50, 45]),
            random.uniform(6, 10),
            random.normal(0, 0.15, size),
        )
        for size in (3, 4) * 65
    ]
    statuses = compare(visit(), cases)
    assert statuses["ok"] >= 100 and statuses["no-common-point"] >= 5


def test_degenerate_cases_get_the_same_names(visit):
    source, cases = np.array([12.0, 9, 10]), []
    for share in (0, *np.geomspace(0.2, 20, 7)):  # Through each threshold.
        cases += [
            case([(0, 0), (20, 30 * COLLINEAR_TOLERANCE * share), (60, 0)], source, 8),
            case([(0, 0), (20, 30 * COLLINEAR_TOLERANCE * share), (40, 0), (60, 0)], source, 8),
            case(
                [(0, 0), (40, 0), (40, 30), (0, 30 + 40 * CONCYCLIC_TOLERANCE * share)], source, 8
            ),
        ]
    cases += [
        case([(0, 0), (0, 0), (30, 40)], source, 8),
        case([(0, 0), (50, 0), (0, 0), (30, 40)], source, 8),
        case([(0, 0), (24, 0), (30, 40), (-20, 30)], source, 8),  # Two equal times.
        case([(0, 0), (60, 0), (30, 40)], np.array([30.0, 0, 0]), 8),  # Two circles touch.
        (
            [
                Station(n, x, y, 5)
                for n, x, y in zip("ABCD", (0, 30, 0, 50), (0, 0, 40, 60), strict=True)
            ],
            None,
        ),
        ([Station("A", 0, 0, 25), Station("B", 30, 0, 25), Station("C", 0, 40, 24.999)], 1),
        ([Station("A", 0, 0, 10), Station("B", 30, 0, 12), Station("C", 0, 40, 9)], 1),
    ]
    statuses = compare(visit(), cases)
    assert set(statuses) == {"ok", "collinear", "concyclic", "coincident", "no-common-point"}


@pytest.mark.parametrize("percent", [30, 100])
def test_the_slider_applies_honmas_map(visit, percent):
    page, bend = visit("honma"), percent / 100
    page.fill("#bend", str(percent))
    flat = np.array(scenes.honma()["rays"][-1]["points"])
    got = page.evaluate("DATA.honma.rays.at(-1).points.map((p) => bent(p, state.bend))")
    z, mapping = 1j * flat[:, 0] - flat[:, 1], earth_map(1 / bend)
    assert [1 / bend - p["y"] + 1j * p["x"] for p in got] == pytest.approx(mapping(z), abs=1e-12)
    speed = 10 * np.exp(2.25) * mapping.scale(-2.25)
    assert page.locator("#results dd").nth(1).inner_text() == f"{speed:.1f} km/s"


def test_the_flat_rays_obey_snells_law_and_take_the_times_shown():
    scene = scenes.honma()
    for ray in scene["rays"]:
        points = np.array(ray["points"])[::2] * EARTH_RADIUS_KM
        steps, depth = np.diff(points, axis=0), (points[1:, 1] + points[:-1, 1]) / 2
        speed, length = scene["speed"] * np.exp(depth / EARTH_RADIUS_KM), np.hypot(*steps.T)
        slowness = steps[:, 0] / length / speed
        assert slowness == pytest.approx(slowness.mean(), rel=0.01)
        assert (length / speed).sum() / 60 == pytest.approx(ray["minutes"], rel=0.003)
