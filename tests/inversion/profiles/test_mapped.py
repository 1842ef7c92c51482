"""Mapped rays and Honma's general layers, against rays shot in the mapped medium itself."""

import numpy as np
import pytest
import shapely
from scipy.integrate import quad, solve_ivp

from wadati.conformal import Affine, Cosh, Exp, FormulaMap, Mobius
from wadati.errors import InputError
from wadati.inversion import formula_curve, invert_curve, invert_mapped, ray_curve
from wadati.rays import LinearGradient, Model, Shell

FLAT = Model.from_shells([Shell(0, LinearGradient(4, 0.1))], flat=True)


def elliptic(w):
    """The depth of the layer through w, and the speed there, written without the library."""
    u = np.arccosh(w / 100)
    depth = 100 * (1.2 - u.real)
    return depth, abs(np.sinh(u)) * (4 + 0.1 * depth)


def circular(w):
    z = 150 * (w - 100) / (w + 100)
    return -z.real, 30000 / abs(150 - z) ** 2 * (4 - 0.1 * z.real)


MEDIA = {
    "cosh": (Affine(100) @ Cosh() @ Affine(0.01, 1.2), elliptic),
    "mobius": (Mobius(100, 15000, -1, 150), circular),
}


def shoot(medium, start, takeoff_deg):
    """Integrate dw/dt = v e^(iφ), dφ/dt = -∂v/∂n from the surface back to it."""

    def across(index, w, direction):
        values = [medium(w + 0.05 * k * direction)[index] for k in (-2, -1, 1, 2)]
        return np.dot(values, [1, -8, 8, -1]) / 0.6

    def rate(_, state):
        w, heading = complex(*state[:2]), np.exp(1j * state[2])
        step = medium(w)[1] * heading
        return step.real, step.imag, -across(1, w, 1j * heading)

    def surface(time, state):
        return medium(complex(*state[:2]))[0] if time > 0 else 1

    def lowest(_, state):
        return across(0, complex(*state[:2]), np.exp(1j * state[2]))

    surface.terminal = True
    state = start.real, start.imag, np.radians(180 - takeoff_deg)
    found = solve_ivp(
        rate,
        (0, 99),
        state,
        "DOP853",
        events=[surface, lowest],
        rtol=1e-11,
        atol=1e-11,
        dense_output=True,
    )
    end, deepest = (complex(*event[0][:2]) for event in found.y_events)
    return found.t[-1], end, deepest, lambda time: [1, 1j, 0] @ found.sol(time)


@pytest.mark.parametrize("takeoff", [30, 50, 75])
@pytest.mark.parametrize("name", MEDIA)
def test_mapped_rays_match_an_ode_solver(name, takeoff):
    f, medium = MEDIA[name]
    time, end, deepest, at = shoot(medium, f(0), takeoff)
    (ray,) = FLAT.shoot("P", 0, takeoff)
    path = ray.path()
    assert ray.time_s == pytest.approx(time, abs=1e-6)
    assert f(ray).pieces[0][-1] == pytest.approx(end, abs=1e-6)
    assert f(-ray.deepest_km + 0.5j * ray.distance_km) == pytest.approx(deepest, abs=1e-6)
    assert f(-path.depth_km + 1j * path.distance_km) == pytest.approx(at(path.time_s), abs=1e-6)
    assert f.carry_speed(lambda z: 4 - 0.1 * z.real)(deepest) == pytest.approx(medium(deepest)[1])


@pytest.fixture(scope="module", params=MEDIA)
def survey(request):
    f, medium = MEDIA[request.param]
    shots = [shoot(medium, f(0), angle)[:3] for angle in np.linspace(86, 32, 28)]
    return f, medium, *map(np.array, zip(*shots, strict=True))


def test_readings_at_stations_give_the_deepest_points(survey):
    f, medium, time, stations, deepest = survey
    found = invert_mapped(f, stations=stations, time_s=time)
    assert found.stations == pytest.approx(stations)
    assert found.deepest == pytest.approx(deepest, abs=0.03)
    assert found.velocity_km_s == pytest.approx([medium(w)[1] for w in deepest], rel=1e-3)
    assert not found.layers_have_one_speed
    assert "varying along each layer" in found.medium
    assert (
        found.ray(20).to_shapely().distance(shapely.Point(deepest[20].real, deepest[20].imag))
        < 0.02
    )

    along = [quad(lambda y: f.scale(1j * y), 0, end)[0] for end in f.inverse(stations).imag]
    assert invert_mapped(f, distance_km=along, time_s=time).deepest == pytest.approx(
        deepest, abs=0.03
    )
    listed = invert_mapped(f, ray_curve(along, time), distance_km=along[5:20])
    assert listed.deepest == pytest.approx(deepest[5:20], abs=0.3)


def test_a_formula_on_the_mapped_surface_matches_the_ode_solver():
    """The Möbius surface is a circle of radius 100, on which y = 150 tan(s / 200)."""
    f, medium = MEDIA["mobius"]
    shots = [shoot(medium, f(0), angle) for angle in (70, 50, 30)]
    along = [100 * np.angle(end) for _, end, *_ in shots]
    found = invert_mapped(f, formula_curve("20*asinh(150*tan(s/200)/80)", 160), distance_km=along)
    assert found.deepest == pytest.approx([shot[2] for shot in shots], abs=1e-6)
    assert found.velocity_km_s == pytest.approx([medium(shot[2])[1] for shot in shots], abs=1e-6)


def test_the_exponential_map_gives_the_sphere():
    curve = formula_curve("x/8 - 2e-9*x^3", 3000)
    found = invert_mapped(Affine(6371) @ Exp(), curve, distance_km=[500, 2500], backwards=True)
    sphere = invert_curve(curve, distance_km=[500, 2500])
    expected = (6371 - sphere.depth_km) * np.exp(-0.5j * sphere.distance_km / 6371)
    assert found.deepest == pytest.approx(expected, rel=1e-9)
    assert found.velocity_km_s == pytest.approx(sphere.velocity_km_s, rel=1e-9)
    assert found.layers_have_one_speed


def test_a_users_map_with_stations_on_both_sides_of_the_source():
    f, offset = FormulaMap("i*(z + 300/(30 - z))"), np.linspace(-70, 90, 30)
    time, stations = 20 * np.arcsinh(np.abs(offset) / 80), f(1j * (10 + offset))
    found = invert_mapped(
        f, stations=np.c_[stations.real, stations.imag], time_s=time, source=f(10j)
    )
    expected = f(40 - np.hypot(40, offset / 2) + 1j * (10 + offset / 2))
    assert found.deepest == pytest.approx(expected, abs=0.03)
    with pytest.raises(InputError, match=r"Station 0 .* not on the surface"):
        invert_mapped(f, stations=stations - 3j, time_s=time)
    with pytest.raises(InputError, match="one of"):
        invert_mapped(f, stations=stations)
