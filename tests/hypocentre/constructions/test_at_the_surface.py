"""Sources at the surface, whose times are rounded, so that the circles all but touch."""

import numpy as np
import pytest

from wadati import Station, construct
from wadati.hypocentre.constructions.closed_form import solve


@pytest.mark.parametrize("k", [None, 8.0])
def test_the_construction_calls_the_same_depths_zero_as_the_closed_form(k):
    random, zeros = np.random.default_rng(1), 0
    for _ in range(15):
        x, y = random.uniform(-50, 50, (2, 3 if k else 4))
        times = (np.hypot(x - x[0] - 3, y - y[0] - 4) / 8).round(8)
        if solve(x, y, times, k).depth_squared == 0:
            found = construct(map(Station, "ABCD", x, y, times), k=k)
            assert found.depth_km == 0 and found.depth_chord.length == 0
            zeros += 1
    assert zeros >= 8


def test_k_is_found_from_a_source_just_under_the_first_station():
    x, y = np.array([(0, 30, 0, -50), (0, 0, 40, -10)])
    times = np.hypot(np.hypot(x, y), 0.001) / 8
    assert construct(map(Station, "ABCD", x, y, times)).k_km_s == pytest.approx(8)
