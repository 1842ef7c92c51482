import numpy as np
import pytest

from wadati.errors import InputError, InputWarning
from wadati.inversion import branch_curve, invert_curve, ray_curve
from wadati.io.models import load_model
from wadati.rays import Model

STEEP = [0, 20, 25, 200], [5, 6, 7.5, 9]
JUMP = [0, 30, 30, 200], [5, 6.5, 8, 9]
SLOW_ZONES = [
    ([0, 20, 30, 60, 200], [5, 6, 5.5, 6.5, 9]),
    ([0, 20, 20, 40, 40, 200], [5, 6, 5.5, 5.6, 7, 9]),
]


def in_order(model, reach):
    branches = model.branches("P", 0, reach)
    names = "distance_km", "time_s", "slowness_s_km"
    return [np.concatenate([getattr(branch, name) for branch in branches]) for name in names]


@pytest.mark.parametrize("flat", [True, False])
@pytest.mark.parametrize("secondary", [True, False])
@pytest.mark.parametrize("rows", [STEEP, JUMP])
def test_forward_then_inverse_returns_the_model(rows, secondary, flat):
    model = Model(*rows, flat=flat)
    branches = model.branches("P", 0, 600, secondary=secondary)
    assert any(branch.retrograde for branch in branches)
    profile = invert_curve(branch_curve(branches), flat=flat)
    assert (profile.status, profile.warnings) == ("ok", ())
    depth, speed = profile.depth_km, profile.velocity_km_s
    assert depth[-1] > 50
    # Each point lies on the model's graph, which is upright at a jump, to within a metre.
    assert (speed >= model.speed("P", depth - 1e-3)).all()
    assert (speed <= model.speed("P", depth + 1e-3)).all()


def test_the_mantle_of_ak135():
    model, depth = load_model("ak135"), np.arange(2.5, 2300, 5)
    profile = invert_curve(branch_curve(model.branches("P", 0, 9000)))
    assert profile.velocity_at(depth) == pytest.approx(model.speed("P", depth), rel=1e-5)


def test_a_distance_in_the_loop_has_three_rays():
    model = Model(*STEEP)
    curve = branch_curve(model.branches("P", 0, 400))
    profile, rays = invert_curve(curve, distance_km=[100]), model.arrivals("P", 0, 100)
    assert profile.depth_km == pytest.approx(sorted(ray.deepest_km for ray in rays), abs=0.01)
    assert len(rays) == 3
    assert curve.time_s(100) == pytest.approx(rays[0].time_s, abs=1e-5)


@pytest.mark.parametrize(("columns", "limit"), [(3, 1e-4), (2, 5e-3)])
def test_rays_in_order_with_and_without_slopes(columns, limit):
    model, depth = Model(*STEEP), np.array([5, 15, 22, 24, 30, 50])
    distance, time, slowness = in_order(model, 600)
    profile = invert_curve(
        ray_curve(*([distance, time, slowness] if columns == 3 else [distance, time.round(4)]))
    )
    assert profile.velocity_at(depth) == pytest.approx(model.speed("P", depth), rel=limit)


@pytest.mark.parametrize("flat", [True, False])
def test_constant_layers(flat):
    model = Model.from_layers([0, 10, 30], [5, 6.2, 8], flat=flat)
    profile = invert_curve(branch_curve(model.branches("P", 0, 600 if flat else 1300)), flat=flat)
    depth, speed = profile.depth_km, profile.velocity_km_s
    assert (speed >= model.speed("P", depth - 0.05) * (1 - 1e-5)).all()
    assert (speed <= model.speed("P", depth + 0.05) * (1 + 1e-5)).all()
    assert np.interp(7.9, profile.velocity_km_s, profile.depth_km) == pytest.approx(30, abs=0.02)
    assert any("closed from its times" in note for note in profile.warnings) == flat


@pytest.mark.parametrize("route", ["branches", "slopes", "times"])
@pytest.mark.parametrize("rows", SLOW_ZONES)
def test_a_low_velocity_zone_stops_at_its_top(rows, route):
    model = Model(*rows)
    columns = in_order(model, 900)[: 3 if route == "slopes" else 2]
    curve = (
        branch_curve(model.branches("P", 0, 900)) if route == "branches" else ray_curve(*columns)
    )
    with pytest.warns(InputWarning, match="low-velocity zone"):
        profile = invert_curve(curve)
    assert profile.status == "low-velocity-zone"
    assert profile.depth_km[-1] == pytest.approx(20, abs=0.05)


def test_speed_may_fall_slowly_with_depth():
    model = Model([0, 1000], [8, 7.5])
    profile = invert_curve(branch_curve(model.branches("P", 0, 6000)))
    assert profile.status == "ok"
    assert profile.velocity_at([100, 300]) == pytest.approx([7.95, 7.85], rel=1e-6)


def test_a_buried_source_is_refused():
    with pytest.raises(InputError, match="on the surface"):
        branch_curve(Model(*STEEP).branches("P", 10, 300))
