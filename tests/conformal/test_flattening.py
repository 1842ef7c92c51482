import numpy as np
from numpy.testing import assert_allclose

from wadati.conformal import flattening

DEPTHS = np.array([-8.0, 0.0, 1e-9, 35.0, 2891.0, 6000.0])


def test_flattening_is_the_complex_logarithm():
    w = (6371 - DEPTHS) / 6371 * np.exp(0.3j)
    assert_allclose(flattening.flatten_depth(DEPTHS), -6371 * np.log(w).real, atol=1e-11)
    assert_allclose(flattening.flatten_speed(8.0, DEPTHS), 8.0 / abs(w))


def test_unflattening_undoes_it_on_any_sphere():
    flat = flattening.flatten_depth(DEPTHS, 6337.1)
    speed = flattening.flatten_speed(8.0, DEPTHS, 6337.1)
    assert_allclose(flattening.unflatten_depth(flat, 6337.1), DEPTHS, rtol=1e-14)
    assert_allclose(flattening.unflatten_speed(speed, flat, 6337.1), 8.0, rtol=1e-14)
