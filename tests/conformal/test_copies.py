"""A map or a curve behaves the same after it is pickled or copied."""

import copy
import pickle

import numpy as np
import pytest

from wadati.conformal import Affine, Cosh, Curve, Exp, FormulaMap, Log, Mobius, Power, earth_map
from wadati.geometry import Line, Segment

Z = np.array([0.3 + 1j, 2 + 0.5j])
MAPS = [
    Exp(-1),
    Log(cut_deg=270),
    Power(0.7, cut_deg=200),
    Affine(2 - 1j, 3),
    Mobius(1, 2j, 0.3, 4),
    Cosh().inverse,
    earth_map(3),
    FormulaMap("z^2", anchor=-1),
    FormulaMap("z^2", anchor=-1).inverse,
    Log() @ FormulaMap("z + 0.1*i*sin(z)") @ Affine(2),
]


@pytest.fixture(params=["pickle", "deepcopy"])
def copied(request):
    return copy.deepcopy if request.param == "deepcopy" else lambda x: pickle.loads(pickle.dumps(x))


@pytest.mark.parametrize("f", MAPS, ids=repr)
def test_a_copy_of_a_map_is_the_same_map(f, copied):
    twin = copied(f)
    assert (type(twin), repr(twin), twin.branch) == (type(f), repr(f), f.branch)
    np.testing.assert_array_equal(twin(Z), f(Z))
    np.testing.assert_array_equal(twin.derivative(Z), f.derivative(Z))
    np.testing.assert_array_equal(twin.inverse(f(Z)), f.inverse(f(Z)))
    np.testing.assert_array_equal(copied(f.carry_speed(8.0))(f(Z)), f.carry_speed(8.0)(f(Z)))


@pytest.mark.parametrize(
    "shape",
    [
        Curve([[0, 1j], [2, 3, 4j]]),
        Segment((0, 0), (0, 2)),
        Line((0, 1), direction=(1, 0)),
        Line((0, 0), direction=(1, 2)),
    ],
    ids=["curve", "arc", "half-line", "spiral"],
)
def test_a_copy_of_an_image_has_the_same_points(shape, copied):
    image = Exp()(shape)
    np.testing.assert_array_equal(np.hstack(copied(image).pieces), np.hstack(image.pieces))


def test_a_copy_of_a_curve_is_read_only(copied):
    assert not copied(Curve([[0, 1j]])).pieces[0].flags.writeable
