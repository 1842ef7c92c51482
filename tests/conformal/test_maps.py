import numpy as np
import pytest
import sympy

from wadati import conformal
from wadati.conformal import Affine, Cosh, Exp, FormulaMap, Log, Mobius, Power
from wadati.errors import GeometryError, InputError
from wadati.geometry import Point

MAPS = [
    Exp(),
    Exp(-1),
    Log(),
    Log(cut_deg=270),
    Power(1.5),
    Power(-0.7, cut_deg=200),
    Power(2),
    Affine(2 - 1j, 3),
    Mobius(1, 2j, 0.3, 4),
    Cosh(),
    Cosh().inverse,
    Cosh() @ Affine(0.5, 1),
    FormulaMap("z + 0.1*z^2 + i*sin(z)/9"),
    conformal.earth_map(3),
    conformal.atmosphere_map(3),
]
Z = np.random.default_rng(0).uniform([0.2, -1], [1.5, 1], (40, 2)) @ [1, 1j]


@pytest.mark.parametrize("f", MAPS, ids=repr)
def test_derivative_inverse_and_formula(f):
    for step in (1e-6, 1e-6j):
        assert (f(Z + step) - f(Z - step)) / (2 * step) == pytest.approx(f.derivative(Z), rel=1e-7)
    assert f.inverse(f(Z)) == pytest.approx(Z, abs=1e-12)
    assert f.inverse.derivative(f(Z)) * f.derivative(Z) == pytest.approx(1)
    assert complex(f.to_sympy().subs("z", Z[0])) == pytest.approx(f(Z[0]))
    assert f.scale(Z) * np.exp(1j * np.radians(f.rotation_deg(Z))) == pytest.approx(f.derivative(Z))


def test_composition_applies_the_right_hand_map_first():
    assert (Exp() @ Affine(2, 1))(Z) == pytest.approx(np.exp(2 * Z + 1))
    joined = Mobius(0, 1, 1, 0) @ Affine(2, 1)
    assert isinstance(joined, Mobius)
    assert joined(Z) == pytest.approx(1 / (2 * Z + 1))


def test_points_stay_points_and_poles_are_named():
    assert Affine(1j)(Point(1, 0)) == Affine(1j)((1, 0)) == Point(0, 1)
    with pytest.raises(GeometryError, match="no finite value"):
        Log()(Point(0, 0))
    assert np.isfinite(Mobius(0, 1, 1, 0)([0, 1])).tolist() == [False, True]
    assert Power(2)(0) == 0


def test_branches_are_as_stated():
    assert Log()(complex(-1, -0.0)).imag == pytest.approx(np.pi)
    assert Log(cut_deg=360)(-1j).imag == pytest.approx(1.5 * np.pi)
    assert Exp().inverse.branch == "-180° < arg ≤ 180°"
    assert FormulaMap("z^2", anchor=-1).inverse(4) == pytest.approx(-2)
    w = 40 * np.exp(1j * np.linspace(-3.1, 3.1, 50))
    assert FormulaMap("e^z").inverse(w) == pytest.approx(np.log(w))


def test_the_earth_map_agrees_with_the_flattening_kernels():
    depth, earth = np.array([0, 35, 700, 2800]), conformal.earth_map()
    w = (6371 - depth) * np.exp(0.3j)
    z = earth.inverse(w)
    assert z == pytest.approx(-conformal.flatten_depth(depth) + 0.3j * 6371)
    assert earth.carry_speed(8)(w) == pytest.approx(conformal.unflatten_speed(8, -z.real))
    assert earth.inverse.carry_speed(8)(z) == pytest.approx(conformal.flatten_speed(8, depth))
    assert abs(conformal.atmosphere_map()(-50)) > 6371


def test_a_mobius_map_turns_a_gradient_into_a_quadratic_law():
    speed = Mobius(1, 1, -1, 1).carry_speed(lambda z: -z.real)
    w = 0.6 * Z / np.abs(Z).max()
    assert speed(w) == pytest.approx((1 - np.abs(w) ** 2) / 2)


def test_a_sympy_expression_is_a_map():
    u = sympy.Symbol("u", real=True)
    assert FormulaMap(sympy.tanh(u))(Z) == pytest.approx(np.tanh(Z))


@pytest.mark.parametrize(
    "make",
    [
        lambda: Mobius(1, 2, 2, 4),
        lambda: Affine(0),
        lambda: Affine(float("nan")),
        lambda: Exp(0),
        lambda: Power(0),
        lambda: FormulaMap("conj(z)"),
        lambda: FormulaMap("z*abs(z)"),
        lambda: FormulaMap("a*z"),
        lambda: FormulaMap("3"),
        lambda: FormulaMap("z^2", anchor=0),
        lambda: Exp()("1"),
        lambda: Exp()(Point(1, 2, 3)),
        lambda: Exp() @ 3,
        lambda: conformal.earth_map(-1),
    ],
)
def test_bad_input(make):
    with pytest.raises(InputError):
        make()


@pytest.mark.parametrize("radius", ["6371", "3389.5", "6378.137", "49"])
def test_the_earth_maps_have_exact_formulas(radius):
    z, exact = sympy.Symbol("z"), sympy.Rational(radius)
    earth, air = conformal.earth_map(float(radius)), conformal.atmosphere_map(float(radius))
    assert earth.to_sympy() == exact * sympy.exp(z / exact)
    assert earth.inverse.to_sympy() == exact * sympy.log(z / exact)
    assert air.to_sympy() == exact * sympy.exp(-z / exact)
