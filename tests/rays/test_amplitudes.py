import numpy as np
import pytest
from numpy.testing import assert_allclose

from wadati.rays import LinearGradient, Model, Shell
from wadati.rays.tracing import amplitudes


@pytest.mark.parametrize("flat", [False, True])
@pytest.mark.parametrize("depth", [0, 1e-7, 10, 900])
def test_spreading_in_a_uniform_medium_is_the_distance(flat, depth):
    rays = Model([0], [6], flat=flat).arrivals("P", depth, [0, 0.1, 3, 50, 357, 3000, 15000])
    assert_allclose([r.spreading_km for r in rays], [6 * r.time_s for r in rays], 1e-4, 1e-9)


def test_spreading_in_a_gradient():
    """The medium is a hyperbolic space, where L = v(receiver) sinh(g T) / g."""
    model = Model.from_shells([Shell(0, LinearGradient(4, 0.1))], flat=True)
    for ray in model.arrivals("P", 10, [0, 5, 30, 200]):
        assert ray.spreading_km == pytest.approx(40 * np.sinh(0.1 * ray.time_s), rel=1e-4)


def test_vertical_rays_follow_the_impedances():
    model = Model.from_layers([0, 10], [4, 8], [2, 4], density_g_cm3=[2, 3], flat=True)
    for phase in "PS":
        (through,) = model.arrivals(phase, 30, 0)
        assert through.spreading_km == pytest.approx(20 + 10 * 4 / 8, rel=1e-4)
        assert through.transmission == pytest.approx(2 * np.sqrt(8 * 24) / 32)
        assert through.amplitude == pytest.approx(2 * 24 / 32 / 25, rel=1e-4)
        _, echo = model.arrivals(phase, 5, 0, secondary=True)
        assert echo.amplitude == pytest.approx(16 / 32 / 15, rel=1e-4)


def test_total_reflection_of_sh_and_no_amplitude_for_a_head_wave():
    head, _, wide = Model.from_layers([0, 10], [4, 8], [2, 4], flat=True).arrivals("S", 5, 100)
    assert wide.transmission == pytest.approx(1)
    assert head.amplitude is head.spreading_km is head.transmission is None


@pytest.mark.parametrize("slowness", [0.02, 0.09, 0.12, 0.15])
def test_p_coefficients_solve_the_boundary_conditions(slowness):
    near, far = np.array([6, 3.5, 2.7]), np.array([8, 4.6, 3.3])

    def waves(vp, vs, density, sense):
        """Displacement and traction of a P and an SV wave that travel down (1) or up (-1)."""
        rigidity, columns = density * vs**2, []
        for speed in (vp, vs):
            q = sense * np.sqrt(complex(1 / speed**2 - slowness**2))
            x, z = speed * np.array([slowness, q] if speed == vp else [q, -slowness])
            normal = (density * vp**2 - 2 * rigidity) * (slowness * x + q * z)
            columns.append([x, z, rigidity * (q * x + slowness * z), normal + 2 * rigidity * q * z])
        return np.array(columns).T

    matrix = np.hstack([-waves(*near, -1), waves(*far, 1)])
    reflected, _, transmitted, _ = np.abs(np.linalg.solve(matrix, waves(*near, 1)[:, 0]))
    flux = [rho * vp * np.sqrt(max(1 - (slowness * vp) ** 2, 0)) for vp, _, rho in (near, far)]
    expected = reflected, transmitted * np.sqrt(flux[1] / flux[0])
    assert_allclose(amplitudes.p_wave(slowness, near, far), expected, atol=1e-12)
    assert_allclose(amplitudes.p_wave(slowness, far, near)[1], expected[1], atol=1e-12)


def test_without_s_speeds_energy_is_shared_as_in_a_fluid():
    reflected, transmitted = amplitudes.p_wave(0.1, np.array([6, 0, 2.7]), np.array([8, 0, 3.3]))
    assert reflected**2 + transmitted**2 == pytest.approx(1)
