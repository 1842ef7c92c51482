"""Forms, which are shapes made of terms, and the first of them, the vector."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields, replace
from functools import reduce
from typing import Any, ClassVar, Self, TypeVar

from wadati.errors import CoincidentError, InputError
from wadati.geometry.formulas import terms
from wadati.geometry.formulas.failures import fail_if
from wadati.geometry.formulas.terms import Term, TermLike, as_term

_MIXED = "The shapes mix the plane and space. Give every point the same number of coordinates."


@dataclass(frozen=True, eq=False)
class Form:
    """A shape as formulas see it. Its fields hold terms, forms, tuples of them, or fixed flags."""

    noun: ClassVar[str] = "a shape"
    """What an error message calls it."""

    def transformed(self, similarity: "Similarity") -> Self:
        """The image under a translation, rotation, reflection or homothety."""
        raise NotImplementedError

    def columns(self) -> dict[str, "Term | Vector"]:
        """The numbers that describe it to a user, under the names that its shape gives them."""
        return {field.name: getattr(self, field.name) for field in fields(self)}


@dataclass(frozen=True, eq=False)
class Path(Form):
    """A form along which a point can run."""

    noun = "a line or curve"

    def point_at(self, position: Term) -> "Vector":
        """The point at a position, which is measured as ``point_on`` says."""
        raise NotImplementedError

    def position_of(self, point: "Vector") -> Term:
        """The position of a point of the path. For another point, that of one near it."""
        raise NotImplementedError


AnyForm = TypeVar("AnyForm", bound=Form | Term)


def combine(function: Callable[..., Term], first: AnyForm, *others: AnyForm) -> AnyForm:
    """The form whose every term is a function of the matching terms of forms of one kind."""

    def walk(*parts: Any) -> Any:
        if isinstance(parts[0], Term):
            return function(*parts)
        if isinstance(parts[0], tuple):
            return tuple(walk(*matching) for matching in zip(*parts, strict=True))
        if isinstance(parts[0], Vector) and len({len(p.coordinates) for p in parts}) > 1:
            raise InputError(_MIXED)
        if isinstance(parts[0], Form):
            names = vars(parts[0])
            return replace(parts[0], **{n: walk(*(vars(p)[n] for p in parts)) for n in names})
        return parts[0]

    combined: AnyForm = walk(first, *others)
    return combined


def terms_of(part: object) -> Iterator[Term]:
    """Every term of a form, in the order of its fields."""
    if isinstance(part, Term):
        yield part
    elif isinstance(part, Form | tuple):
        for inner in vars(part).values() if isinstance(part, Form) else part:
            yield from terms_of(inner)


def choose(condition: Term, then: AnyForm, otherwise: AnyForm) -> AnyForm:
    """``where``, for whole forms."""
    return combine(lambda one, other: terms.where(condition, one, other), then, otherwise)


@dataclass(frozen=True, eq=False)
class Vector(Form):
    """A point or a direction, in the plane or in space. Write ``vector * number`` in that order."""

    noun = "a point"
    coordinates: tuple[Term, ...]

    def __iter__(self) -> Iterator[Term]:
        return iter(self.coordinates)

    @property
    def x(self) -> Term:
        return self.coordinates[0]

    @property
    def y(self) -> Term:
        return self.coordinates[1]

    def _paired(self, join: Callable[[Term, Term], Term], other: "Vector") -> Iterator[Term]:
        if len(self.coordinates) != len(other.coordinates):
            raise InputError(_MIXED)
        return map(join, self.coordinates, other.coordinates)

    def __add__(self, other: "Vector") -> "Vector":
        return Vector(tuple(self._paired(Term.__add__, other)))

    def __sub__(self, other: "Vector") -> "Vector":
        return Vector(tuple(self._paired(Term.__sub__, other)))

    def __neg__(self) -> "Vector":
        return Vector(tuple(-a for a in self))

    def __mul__(self, factor: TermLike) -> "Vector":
        return Vector(tuple([a * factor for a in self.coordinates]))

    def __truediv__(self, divisor: TermLike) -> "Vector":
        return Vector(tuple([a / divisor for a in self.coordinates]))

    def dot(self, other: "Vector") -> Term:
        return reduce(Term.__add__, self._paired(Term.__mul__, other))

    def cross(self, other: "Vector") -> Term:
        """Positive if the other lies anticlockwise of this one."""
        return self.turned().dot(other)

    def turned(self) -> "Vector":
        """Turned anticlockwise by a right angle."""
        if len(self.coordinates) != 2:
            raise InputError("This is done only in the plane. Give points with two coordinates.")
        return vector(-self.y, self.x)

    def rotated(self, angle_deg: Term) -> "Vector":
        return self * terms.cos_deg(angle_deg) + self.turned() * terms.sin_deg(angle_deg)

    @property
    def squared(self) -> Term:
        """The square of the length, which needs no root."""
        return self.dot(self)

    @property
    def length(self) -> Term:
        return terms.sqrt(self.squared)

    @property
    def angle_deg(self) -> Term:
        """Its direction, anticlockwise from the x axis."""
        return terms.atan2_deg(self.y, self.x)

    def is_zero(self, tolerance: TermLike = 0) -> Term:
        return terms.is_zero(self.squared, as_term(tolerance) * tolerance)

    def transformed(self, similarity: "Similarity") -> "Vector":
        return similarity.image + similarity.linear(self - similarity.origin)

    def columns(self) -> dict[str, "Term | Vector"]:
        return {"value": self, "x": self.x, "y": self.y}


def vector(*coordinates: TermLike) -> Vector:
    return Vector(tuple(map(as_term, coordinates)))


def unit_vector_at(angle_deg: Term) -> Vector:
    return vector(terms.cos_deg(angle_deg), terms.sin_deg(angle_deg))


def tolerance_near(size: TermLike, *points: Vector) -> Term:
    """The length that counts as zero in a figure of this size about these points."""
    return terms.length_tolerance(size, *(coordinate for point in points for coordinate in point))


def coincide(first: Vector, second: Vector) -> Term:
    """Whether two points differ by no more than rounding."""
    return (second - first).is_zero(tolerance_near(0, first, second))


def require_apart(first: Vector, second: Vector, purpose: str) -> None:
    message = f"The points coincide, but {purpose} needs two different points."
    fail_if(coincide(first, second), CoincidentError, message)


@dataclass(frozen=True)
class Similarity:
    """A map that keeps shapes: X goes to ``image + linear(X - origin)``."""

    origin: Vector
    image: Vector
    linear: Callable[[Vector], Vector]
    ratio: Term
    """The factor, above 0, by which lengths grow."""
    mirrors: bool = False
    """Whether it turns anticlockwise into clockwise."""
