import numpy as np
import pytest

from wadati import errors
from wadati.hypocentre import wadati_diagram


@pytest.mark.parametrize("ratio", [1, 2])
def test_the_wadati_diagram_is_unbiased(ratio):
    random, travel = np.random.default_rng(0), np.linspace(2, 8, 30)
    p = 10 + travel + random.normal(0, 0.15, (1000, 30))
    s = 10 + 1.73 * travel + random.normal(0, 0.15 * ratio, (1000, 30))
    lines = [wadati_diagram(pair, error_ratio=ratio) for pair in zip(p, s, strict=True)]
    slopes, origins = np.array([(line.vp_vs, line.origin_s) for line in lines]).T
    assert np.mean([np.polyfit(a, b, 1)[0] for a, b in zip(p, s, strict=True)]) < 1.722
    assert slopes.mean() == pytest.approx(1.73, abs=0.003)
    assert np.median(origins) == pytest.approx(10, abs=0.03)
    assert np.mean([line.vp_vs_error for line in lines]) == pytest.approx(slopes.std(), rel=0.1)
    assert np.mean([line.origin_error_s for line in lines]) == pytest.approx(origins.std(), rel=0.1)


def test_a_diagram_needs_a_rising_line():
    with pytest.raises(errors.UndeterminedError):
        wadati_diagram(([1, 2, 3], [5, 5.5, 6]))
    with pytest.raises(errors.InputError):
        wadati_diagram(([1], [2]))
