"""Published tables, a peer, and the papers' models."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from wadati.io.models import load_model
from wadati.rays import Model, QuadraticLaw, Shell

KM_PER_DEGREE = np.pi * 6371 / 180


@pytest.mark.parametrize(("phase", "column"), [("P", 2), ("S", 3)])
def test_the_whole_jma2001_table(jma2001, phase, column):
    table = np.loadtxt(jma2001 / "times.csv", delimiter=",", skiprows=1)
    assert len(table) == 25_016
    found = load_model(jma2001 / "model.csv").first_arrival(phase, table[:, 0], table[:, 1])
    assert np.abs(found - table[:, column]).max() < 0.005


def test_interpolation_in_a_fine_table_agrees_with_shooting(jma2001):
    model, distance = load_model(jma2001 / "model.csv"), np.linspace(3, 2000, 25)
    rays = model.arrivals("S", 13.3, distance)
    shot = [min(ray.time_s for ray in rays if ray.distance_km == x) for x in distance]
    assert_allclose(model.first_arrival("S", 13.3, distance), shot, atol=5e-4, rtol=0)


@pytest.fixture(scope="module")
def taup():
    from obspy.taup import TauPyModel

    return TauPyModel("ak135")


@pytest.mark.parametrize("phase", "PS")
def test_ak135_first_arrivals_match_taup(taup, phase):
    depths, arcs = np.array([0, 10, 35, 120, 410, 555, 700]), np.linspace(0, 30, 12)
    expected = [
        [taup.get_travel_times(depth, arc, [phase.lower(), phase])[0].time for arc in arcs]
        for depth in depths
    ]
    found = load_model("ak135").first_arrival(phase, depths[:, None], arcs * KM_PER_DEGREE)
    assert_allclose(found, expected, atol=0.02, rtol=0)


@pytest.mark.parametrize("arc", [20, 24, 60])
def test_every_branch_of_ak135_matches_taup(taup, arc):
    ours = load_model("ak135").arrivals("P", 50, arc * KM_PER_DEGREE)
    for ray, peer in zip(ours, taup.get_ray_paths(50, arc, ["P"]), strict=True):
        assert ray.time_s == pytest.approx(peer.time, abs=0.02)
        assert ray.takeoff_deg == pytest.approx(peer.takeoff_angle, abs=0.05)
        assert ray.emergence_deg == pytest.approx(90 - peer.incident_angle, abs=0.05)
        assert ray.deepest_km == pytest.approx(peer.path["depth"].max(), abs=1.5)


def test_kawasumi_and_honma_triplication():
    """Their shells below the crust, with the jump at 450 km; the crust is added to each ray."""
    top, jump = 6371 - 33.9, 6371 - 450
    shells = [
        Shell(0, 5.0),
        Shell(11.3, 6.1),
        Shell(33.9, QuadraticLaw(0.002468 * top, 0.001241 * top)),
        Shell(450, QuadraticLaw(0.003572 * jump, 0.001954 * jump)),
    ]
    model = Model.from_shells(shells)
    assert_allclose([model.speed("P", 450, above=True), model.speed("P", 450)], [8.77, 9.58], 1e-3)
    (back,) = [b for b in model.branches("P", 0, 4000) if b.retrograde and b.deepest_km[0] == 450]
    assert back.kind == "reflected"
    assert_allclose(back.distance_km[[-1, 0]] / KM_PER_DEGREE, [12.8, 25.7], atol=0.1)
    vertical = model.arrivals("P", 0, 0, secondary=True)[-1]
    assert (vertical.deepest_km, vertical.time_s) == pytest.approx((450, 112.55), abs=0.02)
