from fractions import Fraction

import numpy as np
import pytest
import sympy
from sympy import Rational, pi, sqrt

from wadati import Station, construct
from wadati.errors import InputError
from wadati.geometry import Line, Point
from wadati.hypocentre import construct_ushiyama, omori_coefficient, ushiyama_error

k, h, a, b, g, v0 = sympy.symbols("k h a b g v0", positive=True)
x, y = sympy.symbols("x y", real=True)
PLACES = (0, 0), (40, 0), (0, 30), (-20, -25)
RECTANGLE = (0, 0), (40, 0), (40, 30), (0, 30)
TIMES = Fraction(5, 2), Fraction(9, 2), Fraction(7, 2), Fraction(6)


def stations(times, places=PLACES):
    return [Station(n, *place, t) for n, place, t in zip("ABCDE", places, times, strict=False)]


def times_from(source, speed, places=PLACES):
    east, north, depth = source
    return [sqrt((u - east) ** 2 + (v - north) ** 2 + depth**2) / speed for u, v in places]


@pytest.mark.parametrize(
    ("source", "speed", "places"),
    [
        ((Rational(37, 3), sqrt(2), pi), Rational(413, 50), PLACES),
        ((x, y, h), k, PLACES),
        ((x, y, h), k, ((0, 0), (a, 0), (0, b), (-a, -b))),
        ((20, y, h), k, PLACES),
        ((x, y, 0), k, PLACES),
        ((3, 4, 10), 8, ((30, 0), (-15, 15 * sqrt(3)), (-15, -15 * sqrt(3)), (0, 0))),
    ],
)
def test_the_source_comes_back_exactly(source, speed, places):
    given = stations(times_from(source, speed, places), places)
    for found in (construct(given), construct(given[:3], k=speed)):
        assert (*found.hypocentre, found.k_km_s) == (*source, speed)


def test_equal_symbolic_times_give_a_bisector():
    assert isinstance(construct(stations(times_from((20, y, h), k))).circles[0], Line)


def test_symbolic_times_give_the_float_construction_on_substitution():
    unknown = sympy.symbols("t0:4", positive=True)
    exact, rough = construct(stations(unknown)), construct(stations(map(float, TIMES)))
    values = {t: sympy.Float(float(value), 30) for t, value in zip(unknown, TIMES, strict=True)}

    def numbers(parts):
        return [float(sympy.S(part).xreplace(values)) for part in parts]

    assert numbers([*exact.hypocentre, exact.k_km_s]) == pytest.approx(
        [*rough.hypocentre, rough.k_km_s]
    )
    for ours, theirs in zip(exact.chords, rough.chords, strict=True):
        ends = sorted(numbers(end) for end in (ours.start, ours.end))
        assert np.allclose(ends, sorted(list(end) for end in (theirs.start, theirs.end)))
    chord = numbers([*exact.depth_chord.start, *exact.depth_chord.end])
    assert np.hypot(chord[0] - chord[2], chord[1] - chord[3]) == pytest.approx(2 * rough.depth_km)


def test_gradient_construction_with_symbols():
    mean = sqrt(v0 * (v0 + g * h))
    times = [(sqrt(3) - 1) * 2 / g * sympy.asinh(g * t / 2) for t in times_from((12, 9, h), mean)]
    found = construct(stations(times), gradient_per_s=g, vp_vs=sqrt(3))
    assert (*found.hypocentre, found.surface_vp_km_s) == (12, 9, h, v0)


def test_gradient_construction_with_fractions():
    exact = construct(stations(TIMES), gradient_per_s=0.05, vp_vs=1.75)
    rough = construct(stations(map(float, TIMES)), gradient_per_s=0.05, vp_vs=1.75)
    assert not exact.surface_vp_km_s.atoms(sympy.Float)
    assert float(exact.surface_vp_km_s) == pytest.approx(rough.surface_vp_km_s, rel=1e-12)


@pytest.mark.parametrize(
    ("places", "status"),
    [
        (RECTANGLE, "concyclic"),
        (((0, 0), (a, 0), (2 * a, 0), (5 * a, 0)), "collinear"),
        (((0, 0), (0, 0), (0, 30), (9, 9)), "coincident"),
    ],
)
def test_degenerate_networks_with_a_symbolic_source(places, status):
    given = stations(times_from((x, y, h), k, places), places)
    assert construct(given, check=False).status == status


@pytest.mark.parametrize("epicentre", [(12, 9), (100, 90)])
def test_the_plane_method_takes_the_inner_meeting_with_symbols(epicentre):
    exact = construct_ushiyama(stations(times_from((*epicentre, h), k)[:3])).epicentre
    times = map(float, times_from((*epicentre, 10), 8)[:3])
    rough = construct_ushiyama(stations(times)).epicentre
    assert Point(*(float(part.subs(h, 10)) for part in exact)).distance(rough) < 1e-9
    error = ushiyama_error(stations(TIMES[:3]), (*epicentre, h))
    assert float(error.subs(h, 10)) == pytest.approx(rough.distance(epicentre))


def test_exact_input_that_cannot_serve_is_refused():
    five = (*PLACES, (50, 50))
    with pytest.raises(InputError, match="Give exactly 4"):
        construct(stations(times_from((x, y, h), k, five), five))
    with pytest.raises(InputError, match="vp > vs"):
        omori_coefficient(a, a)
