"""What every shape can do: show itself, and convert to shapely and sympy."""

from typing import Any


class Shape:
    """Base of the immutable shapes. Coordinates are floats or sympy expressions."""

    def to_shapely(self, *, tolerance: float | None = None, bounds: Any = None) -> Any:
        """The shape as a shapely geometry; a circle becomes its disc.

        ``tolerance`` is the greatest distance between a circle and its polygon, by default
        1e-5 of the radius. A line is cut to ``bounds``: (left, bottom, right, top).
        """
        from wadati.geometry.operations.regions import to_shapely

        return to_shapely(self, tolerance, bounds)

    def to_sympy(self) -> Any:
        """The same object in ``sympy.geometry``, which has no sphere."""
        from wadati.geometry.symbolic import to_sympy

        return to_sympy(self)

    def _repr_svg_(self) -> str | None:
        from wadati.geometry.thumbnail import thumbnail

        return thumbnail(self)
