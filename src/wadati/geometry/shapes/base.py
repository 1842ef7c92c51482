"""What every shape can do: show itself, and convert to shapely and sympy."""

from collections.abc import Iterable, Sequence

from wadati._core.scalars import tidy
from wadati._core.types import Geometry, SympyShape
from wadati.errors import InputError
from wadati.geometry.shapes import thumbnail

Bounds = Sequence[float]
"""The left, bottom, right and top of a rectangle."""


class Shape:
    """Base of the immutable shapes. Coordinates are floats or sympy expressions.

    A shape draws itself in ``_thumbnail``, and converts itself in ``_shapely`` and ``_sympy``.
    """

    def to_shapely(
        self, *, tolerance: float | None = None, bounds: Bounds | None = None
    ) -> Geometry:
        """The shape as a shapely geometry; a circle becomes its disc.

        Parameters
        ----------
        tolerance : float, optional
            The greatest distance between a circle and its polygon, in the unit of the
            coordinates. By default it is 1e-5 of the radius.
        bounds : sequence of float, optional
            Left, bottom, right and top of a rectangle to cut the shape to. A line needs them.

        Returns
        -------
        shapely.Geometry
            A point, a line string or a polygon.

        Raises
        ------
        InputError
            For a plane or a sphere, and for a shape with symbols.
        """
        import shapely

        whole = self._shapely(tolerance, bounds)
        return whole if bounds is None else whole.intersection(shapely.box(*bounds))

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
        raise InputError(
            f"shapely is planar: to_shapely takes a Point, Segment, Line or Circle, not {self!r}."
        )

    def _sympy(self) -> SympyShape:
        raise InputError(f"sympy.geometry has no counterpart of {self!r}. Convert its centre.")


def require_kinds(shapes: Iterable[object], kinds: tuple[type[Shape], ...], purpose: str) -> None:
    """Refuse any shape that is not of these classes."""
    for shape in shapes:
        if not isinstance(shape, kinds):
            names = " or ".join(kind.__name__ for kind in kinds)
            raise InputError(f"{purpose} takes a {names}, not {shape!r}.")
