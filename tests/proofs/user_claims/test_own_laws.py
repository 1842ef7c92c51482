import cmath

import mpmath
import pytest

from wadati.conformal import earth_map
from wadati.errors import InputError
from wadati.proofs import ray_integrals, verify_conformal


def at(value, **numbers):
    return float(value.subs({symbol: numbers[symbol.name] for symbol in value.free_symbols}))


@pytest.mark.parametrize(
    ("law", "speed", "deepest"),
    [
        ("v0*exp(z/c)", lambda z: 4 * mpmath.exp(z / 3), 3 * mpmath.log(2)),
        ("v0 + c*sqrt(z)", lambda z: 4 + 3 * mpmath.sqrt(z), mpmath.mpf(16) / 9),
        ("v0/sqrt(1 - z/c)", lambda z: 4 / mpmath.sqrt(1 - z / 3), 2.25),
    ],
)
def test_distance_and_time_against_quadrature(law, speed, deepest):
    found = ray_integrals(law)

    def whole(rate):
        root = lambda z: mpmath.sqrt(abs(1 - (speed(z) / 8) ** 2)) + 1e-9  # noqa: E731
        return float(2 * mpmath.quad(lambda z: rate(speed(z)) / root(z), [0, deepest]))

    assert found.status == "proved"
    assert at(found["Delta"], v0=4, c=3, p=1 / 8) == pytest.approx(whole(lambda v: v / 8), rel=1e-6)
    assert at(found["T"], v0=4, c=3, p=1 / 8) == pytest.approx(whole(lambda v: 1 / v), rel=1e-6)


@pytest.mark.parametrize("law", ["v0 - g*z", "g*z", "v0 + z + sin(z)/2"])
def test_laws_without_an_answer_are_undecided_and_say_why(law):
    found = ray_integrals(law)
    assert found.status == "undecided" and found.message and not found.results
    with pytest.raises(KeyError, match="undecided"):
        found["T"]


@pytest.mark.parametrize(
    ("mapping", "function"),
    [("(z - 1)/(z + 1)", lambda z: (z - 1) / (z + 1)), ("z^2", lambda z: z * z)],
)
def test_the_carried_speed_against_a_finite_difference(mapping, function):
    found, z = verify_conformal(mapping, speed="5 - x + y^2"), 0.4 + 0.7j
    speed = abs(function(z + 1e-6) - function(z - 1e-6)) / 2e-6 * (5 - z.real + z.imag**2)
    r, theta = cmath.polar(function(z))
    assert at(found["v"], x=z.real, y=z.imag) == pytest.approx(speed)
    assert at(found["v(r, theta)"], r=r, theta=theta) == pytest.approx(speed)


def test_a_map_object():
    found = verify_conformal(earth_map(), speed=8)
    assert str(found["v(r, theta)"]) == "8*r/6371"


@pytest.mark.parametrize("mapping", ["conj(z)", "x + 2*i*y", "abs(z)", "sin(z)^2 + cos(z)^2"])
def test_maps_that_are_not_conformal(mapping):
    found = verify_conformal(mapping)
    assert found.status == "refuted" and not found.results


@pytest.mark.parametrize(
    "call",
    [
        lambda: ray_integrals("6"),
        lambda: ray_integrals("r + z"),
        lambda: ray_integrals("p + z"),
        lambda: verify_conformal("exp(u)"),
        lambda: verify_conformal("exp(z)", speed="z"),
    ],
)
def test_bad_input(call):
    with pytest.raises(InputError):
        call()
