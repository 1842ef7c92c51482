import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import ellipe, ellipk

from wadati.errors import InputError, InputWarning, UndeterminedError
from wadati.inversion import (
    comrie_correction,
    cubic_curve,
    fit_epicentre_and_cubic,
    fit_polynomials,
    formula_curve,
    invert_curve,
    kernels,
    polynomial_curve,
)

MASATSUKA_P = {
    140: [0, 0.2701, -0.000988, 0.00000252],
    620: [6.13, 0.1382, -0.0000104],
    2180: [9.70, 0.12754, -0.00000244],
}
MASATSUKA_S = {
    120: [0, 0.4383, -0.001521, 0.00000424],
    620: [7.44, 0.2588, -0.0000263],
    2180: [16.54, 0.22946, -0.00000253],
}


def test_a_linear_gradient():
    profile = invert_curve(formula_curve("20*asinh(x/80)", 400), flat=True)
    assert profile.depth_km == pytest.approx(np.hypot(40, profile.distance_km / 2) - 40, rel=1e-9)
    assert profile.velocity_at([0, 50]) == pytest.approx([4, 9])
    assert (profile.status, profile.depth_error_km) == ("ok", None)
    assert [text.partition(",")[0] for text in profile.warnings] == ["The speed reaches 20.4 km/s"]
    assert profile.to_model().first_arrival("P", 0, 200) == pytest.approx(
        20 * np.arcsinh(2.5), 1e-7
    )


@pytest.mark.parametrize("power", [2, 0, -0.6])
def test_power_laws_on_a_sphere_even_if_speed_falls_with_depth(power):
    text = f"2*6371/(({power} + 1)*8) * sin(({power} + 1)*d*pi/360)"
    profile = invert_curve(formula_curve(text, 50, unit="deg"))
    radius = 1 - profile.depth_km / 6371
    angle = (power + 1) * profile.distance_km / 6371 / 2
    assert radius ** (power + 1) == pytest.approx(np.cos(angle), rel=1e-9)
    assert profile.velocity_km_s == pytest.approx(8 * radius**-power, rel=1e-9)


def test_an_atmosphere():
    """With v = v0 (r/R)^3, the map u = (r/R)^-2 makes rays straight."""
    profile = invert_curve(formula_curve("6371/0.34*sin(x/6371)", 3000), atmosphere=True)
    radius = 1 + profile.height_km / 6371
    assert radius**-2 == pytest.approx(np.cos(profile.distance_km / 6371), rel=1e-9)
    assert profile.velocity_km_s == pytest.approx(0.34 * radius**3, rel=1e-9)
    assert profile.velocity_at(-100) == pytest.approx(0.34 * (6471 / 6371) ** 3, rel=1e-6)


def test_a_curve_on_a_buried_level():
    """Straight chords through a uniform ball of radius 6000 km."""
    curve = formula_curve("1500*sin(x/12000)", 3000)
    profile = invert_curve(curve, surface_depth_km=371, distance_deg=[20])
    assert profile.depth_km == pytest.approx(6371 - 6000 * np.cos(np.radians(10)))
    assert profile.velocity_km_s == pytest.approx(8)


def test_the_cubic_by_three_routes():
    alpha, beta, theta = 14.337, 0.00217, 20
    gamma = 3 * beta / alpha
    m = gamma * theta**2 / (2 - gamma * theta**2)
    legendre = 2 / np.pi * np.sqrt(2 / gamma) * (ellipk(m) - ellipe(m)) / np.sqrt(1 + m)
    rate = lambda x: np.arccosh((1 - gamma * x**2) / (1 - gamma * theta**2)) / np.pi  # noqa: E731
    assert kernels.cubic_depth(alpha, beta, theta) == pytest.approx(legendre, rel=1e-12)
    assert legendre == pytest.approx(quad(rate, 0, theta)[0])
    closed = invert_curve(cubic_curve(alpha, beta, 28, unit="deg"))
    summed = invert_curve(polynomial_curve({28: [0, alpha, 0, -beta]}, unit="deg"))
    assert closed.depth_km == pytest.approx(summed.depth_km, rel=1e-8)


def test_errors_of_the_cubic_match_random_trials():
    def at_20(alpha, beta, **errors):
        curve = cubic_curve(alpha, beta, 28, unit="deg", **errors)
        return invert_curve(curve, surface_depth_km=33.9, distance_deg=[20])

    covariance = np.outer(*[[0.13, 0.00033]] * 2) * [[1, 0.8], [0.8, 1]]
    profile = at_20(14.337, 0.00217, errors=(0.13, 0.00033), correlation=0.8)
    draws = np.random.default_rng(0).multivariate_normal([14.337, 0.00217], covariance, 300)
    trials = [at_20(*draw) for draw in draws]
    speeds = np.array([trial.velocity_at(profile.depth_km) for trial in trials])
    assert profile.depth_error_km == pytest.approx(np.std([t.depth_km for t in trials]), rel=0.12)
    assert profile.velocity_error_km_s == pytest.approx(
        np.std([t.velocity_km_s for t in trials]), rel=0.12
    )
    inside = (speeds > profile.velocity_low_km_s) & (speeds < profile.velocity_high_km_s)
    assert inside.mean() == pytest.approx(0.95, abs=0.035)


def test_masatsukas_pieces_against_plain_quadrature():
    curve = polynomial_curve(MASATSUKA_P)
    profile = invert_curve(curve, radius_km=6367, distance_km=[100, 1000])
    for distance, depth in zip(profile.distance_km, profile.depth_km, strict=True):
        least = curve.slowness_s_km(distance)
        rate = lambda x, p=least: np.arccosh(curve.slowness_s_km(x) / p)  # noqa: E731
        integral = quad(rate, 0, distance, points=[140, 620])[0] / np.pi
        assert depth == pytest.approx(6367 * (1 - np.exp(-integral / 6367)), abs=0.02)
    shear = invert_curve(polynomial_curve(MASATSUKA_S), radius_km=6367)
    assert shear.status == "ok"
    assert any("rises by 0.06% at 620 km" in note for note in shear.warnings)
    assert (np.diff(shear.depth_km) > -1e-3).all()


@pytest.mark.parametrize(
    ("curve", "status", "distance"),
    [
        (polynomial_curve({300: [0, 0.27, -9e-4, 2e-6]}), "not-concave", 150),
        (polynomial_curve({100: [0, 0.2, -1e-4], 200: [4, 0.17]}), "low-velocity-zone", 100),
        (polynomial_curve({100: [0, 0.2, -1e-4], 200: [0, 0.17]}), "broken", 100),
        (cubic_curve(0.3, 1e-5, 200), "not-rising", 100),
    ],
)
def test_the_failing_distance_is_named(curve, status, distance):
    with pytest.warns(InputWarning, match="stops at a distance"):
        profile = invert_curve(curve, flat=True)
    assert profile.status == status
    assert profile.stopped_at_km == profile.distance_km[-1] == pytest.approx(distance, abs=0.2)


@pytest.mark.parametrize("text", ["sqrt(100 + x^2)/6", "sqrt(x)", "-x"])
def test_a_curve_that_fails_at_once(text):
    with pytest.raises(UndeterminedError, match="from distance 0"):
        invert_curve(formula_curve(text, 100))


@pytest.mark.parametrize("smooth", [False, True])
def test_fitted_pieces_meet_and_are_least_squares(smooth):
    distance = np.linspace(5, 700, 120)
    time = 20 * np.arcsinh(distance / 80) + np.random.default_rng(1).normal(0, 0.2, 120)
    curve = fit_polynomials(distance, time, {140: 3, 620: 2}, smooth=smooth)
    near, far = map(np.polynomial.Polynomial, curve.coefficients.values())
    assert (near(0), near(140)) == pytest.approx((0, far(140)))
    assert (abs(near.deriv()(140) - far.deriv()(140)) < 1e-12) == smooth
    used, residual = curve.readings.used, curve.readings.residual_s
    assert used.tolist() == (distance <= 620).tolist()
    assert residual[used] @ distance[used] ** 2 == pytest.approx(0, abs=1e-5)
    assert invert_curve(curve, distance_km=[100], tolerance=1).depth_error_km > 0
    with pytest.raises(UndeterminedError):
        fit_polynomials(distance, time, {6: 3, 620: 2})


def test_concave_pieces_are_the_best_that_can_be_inverted():
    distance = np.linspace(5, 100, 20)
    bent_up, bent_down = (distance / 6 + sign * 1e-4 * distance**2 for sign in (1, -1))
    line = fit_polynomials(distance, bent_up, {100: 2}, concave=True).coefficients[100]
    assert line == pytest.approx([0, distance @ bent_up / (distance @ distance), 0])
    kept = fit_polynomials(distance, bent_down, {50: 3, 100: 2}, concave=True, smooth=True)
    assert kept.time_s(distance) == pytest.approx(bent_down)


def test_comries_correction_is_the_five_point_cubic():
    values = np.random.default_rng(2).normal(size=9)
    fitted = [np.polyfit(range(-2, 3), values[at - 2 : at + 3], 3)[-1] for at in range(2, 7)]
    assert (values + comrie_correction(values))[2:-2] == pytest.approx(fitted)


def arrivals(north, east, seed, noise):
    random = np.random.default_rng(seed)
    latitude, longitude = north + random.uniform(-4, 12, 40), east + random.uniform(-6, 12, 40)
    a, b, turn = np.radians(north), np.radians(latitude), np.radians(longitude - east)
    angle = np.degrees(np.arccos(np.sin(a) * np.sin(b) + np.cos(a) * np.cos(b) * np.cos(turn)))
    time = 1.5e9 + 14.3 * angle - 0.002 * angle**3 + random.normal(0, noise, 40)
    return latitude, (longitude + 180) % 360 - 180, time


@pytest.mark.parametrize(("north", "east"), [(24.3, 120.6), (-20, 178), (75, -30)])
def test_epicentre_and_cubic(north, east):
    fit = fit_epicentre_and_cubic(*arrivals(north, east, 0, 0))
    found = fit.latitude, fit.longitude, fit.intercept_s - 1.5e9, fit.alpha, 1e3 * fit.beta
    assert found == pytest.approx((north, east, 0, 14.3, 2), abs=1e-4)
    assert invert_curve(fit.curve()).velocity_at(0) == pytest.approx(111.19493 / 14.3)


def test_errors_of_the_joint_fit_are_calibrated():
    truth = {"latitude": 50, "longitude": 10, "intercept_s": 1.5e9, "alpha": 14.3, "beta": 0.002}
    fits = [fit_epicentre_and_cubic(*arrivals(50, 10, seed, 1)) for seed in range(30)]
    for name, value in truth.items():
        scores = [(getattr(fit, name) - value) / fit.errors[name] for fit in fits]
        assert np.std(scores) == pytest.approx(1, abs=0.3)


def test_stations_on_one_line_fix_nothing():
    north = np.arange(1.0, 9)
    with pytest.raises(UndeterminedError):
        fit_epicentre_and_cubic(north, 0 * north, 14 * north - 0.002 * north**3)


@pytest.mark.parametrize(
    "call",
    [
        lambda: formula_curve("a*x", 10),
        lambda: formula_curve("x", 10, unit="miles"),
        lambda: cubic_curve(14, -0.002, 20),
        lambda: cubic_curve(14, 0.002, 20, errors=0.1),
        lambda: polynomial_curve({20: [0, 1], 10: [0, 1]}),
        lambda: comrie_correction([1, 2, 3]),
        lambda: invert_curve([1, 2]),
        lambda: invert_curve(cubic_curve(14, 0.002, 20), confidence=95),
        lambda: invert_curve(cubic_curve(14, 0.002, 20), distance_km=[21]),
        lambda: invert_curve(cubic_curve(14, 0.002, 20), radius_km=1),
        lambda: invert_curve(cubic_curve(14, 0.002, 20)).velocity_at(500),
        lambda: fit_epicentre_and_cubic([1] * 5, [1] * 5, [1] * 5),
    ],
)
def test_bad_input(call):
    with pytest.raises(InputError):
        call()
