import pytest
import sympy
from sympy import sqrt

from wadati._symbolic.cancelling import cancel

a, b, c = sympy.symbols("a b c", positive=True)


def test_a_common_factor_of_long_polynomials_cancels():
    common = (a + b + c + 1) ** 4 + a
    value = sympy.expand(common * (a - b)) / sympy.expand(common * (a + c))
    assert cancel(value) == (a - b) / (a + c)


def test_conjugates_are_multiplied_out():
    assert cancel((sqrt(a) - sqrt(b)) * (sqrt(a) + sqrt(b))) == a - b


@pytest.mark.parametrize(
    "value",
    [a ** (10**9) + 1, (a + b) ** 90 + 1, (1 + sqrt(2)) ** (10**6) + a, (a + b + c) ** 39 + 1],
)
def test_what_would_grow_too_large_is_left_as_it_is(value):
    assert cancel(value) == value
