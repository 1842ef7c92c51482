"""Arithmetic on a sketch's numbers, and on its points as vectors."""

from wadati.errors import GeometryError
from wadati.geometry.formulas import terms
from wadati.geometry.formulas.failures import fail_if
from wadati.geometry.formulas.forms import Vector, vector
from wadati.geometry.formulas.registry import rule
from wadati.geometry.formulas.terms import ONE, Term, is_negative, is_zero

_HIGHEST_WHOLE_POWER = 8
"""Up to this, a whole power is multiplied out, so that a negative number has one too."""


@rule()
def number(value: Term) -> Term:
    return value


@rule()
def point(x: Term, y: Term) -> Vector:
    return vector(x, y)


@rule(member=True)
def x(point: Vector) -> Term:
    return point.x


@rule(member=True)
def y(point: Vector) -> Term:
    return point.y


@rule()
def add(first: Term, second: Term) -> Term:
    return first + second


@rule("add")
def add_vectors(first: Vector, second: Vector) -> Vector:
    return first + second


@rule()
def subtract(first: Term, second: Term) -> Term:
    return first - second


@rule("subtract")
def subtract_vectors(first: Vector, second: Vector) -> Vector:
    return first - second


@rule()
def multiply(first: Term, second: Term) -> Term:
    return first * second


@rule("multiply")
def vector_times_number(first: Vector, second: Term) -> Vector:
    return first * second


@rule("multiply")
def number_times_vector(first: Term, second: Vector) -> Vector:
    return second * first


@rule()
def quotient(first: Term | Vector, second: Term) -> Term | Vector:
    fail_if(is_zero(second), GeometryError, "It divides by zero.")
    return first / second


@rule()
def negative(value: Term | Vector) -> Term | Vector:
    return -value


@rule()
def modulus(value: Term | Vector) -> Term:
    return value.length if isinstance(value, Vector) else abs(value)


@rule(member=True)
def dot(first: Vector, second: Vector) -> Term:
    return first.dot(second)


@rule(member=True)
def cross(first: Vector, second: Vector) -> Term:
    return first.cross(second)


@rule()
def sqrt(value: Term) -> Term:
    fail_if(is_negative(value), GeometryError, "{value} has no real square root.", value=value)
    return terms.sqrt(value)


@rule()
def raised(base: Term, exponent: Term) -> Term:
    for whole in range(_HIGHEST_WHOLE_POWER + 1):
        if exponent.is_literally(whole):
            product = ONE
            for _ in range(whole):
                product *= base
            return product
    is_fraction = ~is_zero(exponent - terms.floor(exponent))
    message = "{base} has no real power {exponent}."
    undefined = (is_negative(base) & is_fraction) | (is_zero(base) & is_negative(exponent))
    fail_if(undefined, GeometryError, message, base=base, exponent=exponent)
    return Term("power", base, exponent)


@rule()
def sinh(value: Term) -> Term:
    return Term("sinh", value)


@rule()
def exp(value: Term) -> Term:
    return Term("exp", value)


@rule()
def log(value: Term) -> Term:
    not_positive = is_zero(value) | is_negative(value)
    fail_if(not_positive, GeometryError, "{value} has no real logarithm.", value=value)
    return Term("log", value)


@rule()
def positive(value: Term) -> Term:
    """The number itself, which exists only while it is above 0."""
    not_positive = is_zero(value) | is_negative(value)
    fail_if(not_positive, GeometryError, "{value} is not above 0.", value=value)
    return value
