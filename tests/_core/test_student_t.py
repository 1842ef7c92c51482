import numpy as np
import pytest
from scipy import stats

from wadati._core.student_t import t_quantile


@pytest.mark.parametrize("tails", [0.9, 0.05, 1e-5])
def test_student_quantiles_are_those_of_scipy(tails):
    degrees = np.array([1, 2, 3, 4, 7, 30, 1001, np.inf])
    np.testing.assert_allclose(
        t_quantile(1 - tails, degrees), stats.t.isf(tails / 2, degrees), rtol=1e-8
    )
