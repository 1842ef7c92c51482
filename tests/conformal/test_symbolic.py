"""Möbius maps with symbols, against substitution in the formula and against floats."""

import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy

from wadati.conformal import Affine, Exp, Mobius
from wadati.errors import GeometryError, InputError, UndeterminedError
from wadati.geometry import Circle, Line, Point, Segment, Sketch
from wadati.proofs import verify

a, b, c, d, z = sympy.symbols("a b c d z")
p, q, x, y = sympy.symbols("p q x y", real=True)
r = sympy.Symbol("r", positive=True)
GENERAL = Mobius(a, b, c, d)
VALUES = {p: sympy.Rational(3, 2), q: -2, x: 4, y: sympy.Rational(1, 3), r: 2}


def at_values(value):
    return complex(sympy.sympify(value).subs(VALUES))


def test_claims_about_a_general_map_are_verified():
    other = Mobius(1, p, 2j, 0.5)
    assert verify(GENERAL.inverse(GENERAL(z)), z)
    assert verify((GENERAL @ other)(z), GENERAL(other(z)))
    assert not verify((GENERAL @ other)(z), other(GENERAL(z)))
    assert verify(GENERAL.derivative(z), (a * d - b * c) / (c * z + d) ** 2)


def test_the_cross_ratio_is_kept():
    def cross_ratio(one, two, three, four):
        return (one - three) * (two - four) / ((one - four) * (two - three))

    points = sympy.symbols("z1:5")
    assert verify(cross_ratio(*map(GENERAL, points)), cross_ratio(*points))


@pytest.mark.parametrize(
    ("mapping", "count"),
    [
        (GENERAL, 2),
        (Mobius(p + q, -p * q, 1, 0), 2),
        (Mobius(1, 0, c, 1), 1),
        (Affine(a, b), 1),
        (Affine(1, b), 0),
        (Mobius(Fraction(1, 2), 1, 1, 3), 2),
    ],
)
def test_exact_fixed_points(mapping, count):
    assert len(set(mapping.fixed_points)) == count
    assert all(sympy.simplify(mapping(point) - point) == 0 for point in mapping.fixed_points)


def test_fixed_points_in_floats():
    random = np.random.default_rng(0)
    for row in random.normal(size=(50, 4, 2)) @ [1, 1j] * [1, 1, 1e-9, 1]:
        points = np.array((mapping := Mobius(*row)).fixed_points)
        assert len(points) == 2
        np.testing.assert_allclose(mapping(points), points, rtol=1e-9)
    assert Mobius(0.3, -0.01, 1, 0.1).fixed_points == pytest.approx([0.1])
    assert Affine(1, 2).fixed_points == ()
    for identity in (Affine(1), Mobius(a, 0, 0, a)):
        with pytest.raises(UndeterminedError, match="identity"):
            _ = identity.fixed_points


def test_images_agree_with_floats():
    mapping = Mobius(p, 1j, 1, q + sympy.I)
    numeric = Mobius(*map(at_values, (mapping.a, mapping.b, mapping.c, mapping.d)))
    assert list(map(at_values, mapping((x, y)))) == pytest.approx(list(numeric((4, 1 / 3))))
    for shape, plain in (
        (Circle((x, 0), r), Circle((4, 0), 2)),
        (Line((x, 0), direction=(1, 1)), Line((4, 0), direction=(1, 1))),
    ):
        image, expected = mapping(shape), numeric(plain)
        found = [*map(at_values, image.centre), at_values(image.radius)]
        assert found == pytest.approx([*expected.centre, expected.radius])
    assert at_values(mapping.scale((x, y))) == pytest.approx(numeric.scale((4, 1 / 3)))
    assert at_values(mapping.rotation_deg(2)) == pytest.approx(numeric.rotation_deg(2))


def test_a_circle_through_the_pole_becomes_a_line():
    image = Mobius(0, 1, 1, 0)(Circle((r, 0), r))
    assert isinstance(image, Line)
    assert verify(image.point.x, 1 / (2 * r))


def test_exact_numbers_stay_exact_and_floats_stay_floats():
    mapping = Mobius(Fraction(1, 3), sympy.sqrt(2), 1, 0)
    assert mapping(Point(Fraction(1), 0)).x == sympy.sqrt(2) + Fraction(1, 3)
    assert mapping.inverse(mapping(sympy.Integer(2))).simplify() == 2
    assert mapping(np.array([1.0])) == pytest.approx(2**0.5 + 1 / 3)
    assert isinstance(mapping.a, complex)


def test_it_composes_with_other_maps_and_can_be_pickled():
    assert (Exp() @ Affine(a, b)).to_sympy(z) == sympy.exp(a * z + b)
    assert pickle.loads(pickle.dumps(GENERAL))(z) == GENERAL(z)
    assert repr(GENERAL) == "Mobius(a, b, c, d)"


@pytest.mark.parametrize(
    ("action", "error", "words"),
    [
        (lambda: Mobius(a, a * b, 1, b), InputError, "one place"),
        (lambda: Mobius(a, "b", 1, 0), InputError, "finite"),
        (lambda: Mobius(a, sympy.oo, 1, 0), InputError, "finite"),
        (lambda: GENERAL(-d / c), GeometryError, "pole"),
        (lambda: Mobius(0, 1, 1, -p)((p, 0)), GeometryError, "no finite value"),
        (lambda: GENERAL(Segment((0, 0), (1, 1))), InputError, "in place of the symbols"),
        (lambda: GENERAL(np.arange(3)), InputError, "in place of the symbols"),
        (lambda: GENERAL(Sketch().point("A", 0, 0)), InputError, "needs numbers"),
        (lambda: (Exp() @ GENERAL)(1), InputError, "needs numbers"),
    ],
)
def test_what_cannot_be_done_is_named(action, error, words):
    with pytest.raises(error, match=words):
        action()


def test_the_derivative_takes_a_list_as_the_map_does():
    assert Mobius(0, 1, 1, 0).derivative([z, a]) == [-1 / z**2, -1 / a**2]


def test_a_coefficient_is_not_taken_for_the_variable():
    with pytest.raises(InputError, match="another variable"):
        Affine(z, 1).to_sympy()
    assert Affine(z, 1).to_sympy(a) == z * a + 1
