"""What every shape can do: show itself, and convert to shapely and sympy."""

from collections.abc import Iterable, Sequence
from functools import singledispatch
from typing import Any, ClassVar, Self

import numpy as np

from wadati._core.checks import scalar
from wadati._core.scalars import is_exact, tidy
from wadati._core.types import Geometry, Scalar, SympyShape
from wadati.errors import InputError
from wadati.geometry.formulas.calculator import Calculator
from wadati.geometry.formulas.forms import Form
from wadati.geometry.formulas.terms import Term
from wadati.geometry.shapes import thumbnail
from wadati.geometry.shapes.recording import arguments_in_order, item_among

Bounds = Sequence[float]
"""The left, bottom, right and top of a rectangle."""


class Shape:
    """Base of the immutable shapes. Coordinates are floats or sympy expressions.

    A shape draws itself in ``_thumbnail``, and converts itself in ``_shapely`` and ``_sympy``.
    Formulas take its ``_form``, and :func:`shape_of` makes a shape of what they give.
    """

    _operation: ClassVar[str | None] = None
    """The operation that the constructor records, if it is given a sketch's items."""

    def __new__(cls, *args: object, **kwargs: object) -> Self:
        if (item := item_among((*args, *kwargs.values()))) is None:
            return super().__new__(cls)
        if cls._operation is None:
            raise InputError(
                f"A {cls.__name__} cannot be made of a sketch's items. Use item.value."
            )
        _, *given = arguments_in_order(cls.__init__, None, *args, **kwargs)
        stand_in: Self = item._record(cls._operation, cls._step_arguments(*given))
        return stand_in

    @classmethod
    def _step_arguments(cls, *given: Any) -> tuple[object, ...]:
        """The operation's arguments, from the constructor's."""
        return tuple(argument for argument in given if argument is not None)

    def _definition(self) -> tuple[str, tuple[object, ...]]:
        """The operation and arguments by which a sketch holds this shape as a fixed step."""
        if self._operation is None:
            raise InputError(f"A sketch lies in the plane, so it cannot hold {self!r}.")
        given = [value for name, value in vars(self).items() if not name.startswith("_")]
        return self._operation, self._step_arguments(*given)

    def _form(self) -> Form | None:
        """The shape in terms, or None if only numerical rules take it."""
        return None

    def _is_same(self, other: "Shape") -> bool:
        """Whether two solutions of one problem differ by no more than rounding."""
        return self == other

    def to_shapely(
        self, *, tolerance: float | None = None, bounds: Bounds | None = None
    ) -> Geometry:
        """The shape as a shapely geometry; a circle, ellipse or polygon becomes its region.

        Parameters
        ----------
        tolerance : float, optional
            The greatest distance between a curve and its chords, in the unit of the
            coordinates. By default it is 1e-5 of a circle's radius, or of another curve's size.
        bounds : sequence of float, optional
            Left, bottom, right and top of a rectangle to cut the shape to. An endless one
            needs them.

        Returns
        -------
        shapely.Geometry
            A point, a line string or a polygon.

        Raises
        ------
        InputError
            For a plane or a sphere, and for a shape with symbols.
        """
        box = None if bounds is None else _box(bounds)
        whole = self._shapely(tolerance, bounds)
        return whole if box is None else whole.intersection(box)

    def to_sympy(self) -> SympyShape:
        """The same object in ``sympy.geometry``.

        Returns
        -------
        sympy.geometry.entity.GeometryEntity
            With exact coordinates: 4.4 becomes 22/5.

        Raises
        ------
        InputError
            For a sphere, which sympy lacks.
        """
        return self._sympy()

    def __setstate__(self, state: dict[str, object]) -> None:
        """Factor exact values again: sympy multiplies out 2 (a + 1) as it loads or copies it."""
        for name, value in state.items():
            vars(self)[name] = tuple(map(tidy, value)) if isinstance(value, tuple) else tidy(value)

    def _repr_svg_(self) -> str | None:
        try:
            return thumbnail.picture(self._thumbnail(), repr(self))
        except InputError:  # A shape with symbols has no picture.
            return None

    def _thumbnail(self) -> str:
        raise NotImplementedError

    def _shapely(self, tolerance: float | None, bounds: Bounds | None) -> Geometry:
        raise InputError(f"shapely is planar: to_shapely takes shapes of the plane, not {self!r}.")

    def _sympy(self) -> SympyShape:
        raise InputError(f"sympy.geometry has no counterpart of {self!r}. Convert its centre.")


def _box(bounds: Bounds) -> Geometry:
    import shapely

    try:
        if (box := shapely.box(*np.asarray(bounds, dtype=float).reshape(4))) is not None:
            return box
    except (TypeError, ValueError):
        pass
    raise InputError(f"bounds is {bounds!r}, but must be four numbers: left, bottom, right, top.")


@singledispatch
def shape_of(form: Form | Term, number: Calculator) -> Shape | Scalar:
    """The shape or number that a form comes to. Each shape registers the form that it takes."""
    assert isinstance(form, Term), f"No shape is registered for {type(form).__name__}."
    return scalar(number(form), "The result")


def holds_exact(value: object) -> bool:
    """Whether there is an exact number anywhere in a number, a shape or a sequence of them."""
    if isinstance(value, float) or value is None:
        return False
    if isinstance(value, Shape):
        return any(map(holds_exact, vars(value).values()))
    return any(map(holds_exact, value)) if isinstance(value, tuple | list) else is_exact(value)


def require_kinds(shapes: Iterable[object], kinds: tuple[type[Shape], ...], purpose: str) -> None:
    """Refuse any shape that is not of these classes."""
    for shape in shapes:
        if not isinstance(shape, kinds):
            names = " or ".join(kind.__name__ for kind in kinds)
            raise InputError(f"{purpose} takes a {names}, not {shape!r}.")
