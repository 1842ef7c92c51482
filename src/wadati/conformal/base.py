"""What every conformal map can do, and the maps made of other maps."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from wadati._core.types import Array
from wadati.conformal.curves import complex_array, holds_points, is_point, paths_of
from wadati.conformal.regions import map_geometry
from wadati.conformal.sampling import Bounds, sample_image
from wadati.errors import GeometryError, InputError
from wadati.geometry import Point


class ConformalMap(ABC):
    """A holomorphic map w = f(z). Call it on a thing to get the image; ``g @ f`` is f, then g."""

    @abstractmethod
    def _value(self, z: Array) -> Array: ...

    @abstractmethod
    def _slope(self, z: Array) -> Array: ...

    @abstractmethod
    def _formula(self, z: Any) -> Any: ...

    @property
    @abstractmethod
    def inverse(self) -> "ConformalMap":
        """The inverse map, on the branch that its ``branch`` states."""

    @property
    def branch(self) -> str:
        """Which value is taken, where the function has several."""
        return "single-valued"

    def _exact(self, shape: Any) -> Any:
        """The image of a curve as an exact object, or ``None`` if there is none."""
        return None

    def _cuts(self) -> list[tuple[complex, complex]]:
        """The start and direction of each branch cut that is known to be a half-line."""
        return []

    def _stages(self) -> "tuple[ConformalMap, ConformalMap] | None":
        """The two maps that this one applies in turn, if it is a composition."""
        return None

    def _one_turn(self, shape: Any) -> Any:
        """The part of a curve that gives its whole image."""
        return shape

    def __call__(
        self, thing: Any, *, tolerance: float | None = None, bounds: Bounds | None = None
    ) -> Any:
        """The image of numbers, points, a curve, a ray or a shapely geometry.

        Parameters
        ----------
        thing : object
            What to map. A tuple (x, y) is a point, and so is any pair of real numbers in a list.
            A numpy array of any shape holds numbers: for rows of x and y, give ``xy @ [1, 1j]``.
        tolerance : float, optional
            How far a sampled image may be from the truth; by default 1e-4 of its size.
        bounds : (left, bottom, right, top), optional
            How far to follow an endless image.

        Returns
        -------
        object
            Complex numbers for numbers; in an array, the image of a pole is not finite. A
            ``Point`` for a point, and a list of them for a list. For a curve, an exact object
            where one exists, and otherwise a :class:`Curve` split at poles and branch cuts.

        Examples
        --------
        >>> from wadati.conformal import Affine
        >>> Affine(1j)([(1, 0), Point(0, 2)])
        [Point(0, 1), Point(-2, 0)]
        """
        if hasattr(thing, "geom_type"):
            return map_geometry(self, thing, tolerance, bounds)
        if (exact := self._exact(thing)) is not None:
            return exact
        if (paths := paths_of(self._one_turn(thing))) is not None:
            return sample_image(self._value, paths, tolerance, bounds)
        image, as_points = _quietly(self._value, thing), is_point(thing) or holds_points(thing)
        if (as_points or np.ndim(image) == 0) and not np.isfinite(image).all():
            z = complex_array(thing)[~np.isfinite(image)][0]
            where = thing if np.ndim(image) == 0 else Point(z.real, z.imag)
            raise GeometryError(f"{self!r} has no finite value at {where!r}.")
        return _points(image) if as_points else image

    def derivative(self, z: Any) -> Array:
        """f'(z), at complex numbers, a point or a list of points."""
        return _quietly(self._slope, z)

    def scale(self, z: Any) -> Array:
        """|f'(z)|: the factor by which short lengths, and speeds, grow at z."""
        return np.abs(self.derivative(z))

    def rotation_deg(self, z: Any) -> Array:
        """arg f'(z): the angle through which every direction at z turns, anticlockwise."""
        return np.angle(self.derivative(z), deg=True)

    def carry_speed(self, speed: Callable[[Array], Any] | float) -> Callable[[Any], Array]:
        """The speed v(w) = |f'(z)| V(z) in which the images of rays are rays, with equal times.

        ``speed`` is V: a number, or a function of complex z.

        >>> from wadati.conformal import earth_map
        >>> print(earth_map(6000).carry_speed(8.0)(3000))
        4.0
        """
        inverse = self.inverse

        def carried(w: Any) -> Array:
            z = inverse(complex_array(w))
            return self.scale(z) * (speed(z) if callable(speed) else speed)

        return carried

    def to_sympy(self, z: Any = None) -> Any:
        """f as a sympy expression in ``z``, by default a symbol of that name."""
        import sympy

        return self._formula(sympy.Symbol("z") if z is None else z)

    def __matmul__(self, first: "ConformalMap") -> "ConformalMap":
        if not isinstance(first, ConformalMap):
            raise InputError(f"@ joins two maps, but {first!r} is not one. To map it, call f(...).")
        return Composition(self, first)


def _points(z: Array) -> Point | list[Any]:
    """Complex numbers as points, in lists nested as the array is."""
    return [_points(row) for row in z] if np.ndim(z) else Point(float(z.real), float(z.imag))


def _quietly(function: Callable[[Array], Array], z: Any) -> Any:
    with np.errstate(all="ignore"):
        return np.asarray(function(complex_array(z)))[()]


def exactly(number: complex) -> Any:
    """A coefficient as a sympy number: 0.1 is 1/10, and the float nearest 1/6371 is 1/6371."""
    from fractions import Fraction

    import sympy

    def simplest(part: float) -> Fraction:
        """A short decimal, its reciprocal or a small fraction, if one is within rounding."""
        typed = Fraction(repr(part))
        if abs(part) < 1e-300:
            return typed
        decimals = Fraction(f"{part:.10g}"), 1 / Fraction(f"{1 / part:.10g}")
        tried = *decimals, typed.limit_denominator(10**4)
        return next((each for each in tried if abs(each / typed - 1) < 4e-16), typed)

    real, imaginary = complex(number).real, complex(number).imag
    return sympy.Rational(simplest(real)) + sympy.I * sympy.Rational(simplest(imaginary))


def brief(number: complex) -> str:
    """A coefficient as it appears in a repr."""
    return f"{number.real + 0:.8g}" if number.imag == 0 else f"{number + 0:.8g}"


@dataclass(frozen=True, repr=False)
class Composition(ConformalMap):
    """``first``, then ``second``."""

    second: ConformalMap
    first: ConformalMap

    def __repr__(self) -> str:
        return f"{self.second!r} @ {self.first!r}"

    def _value(self, z: Array) -> Array:
        return self.second._value(self.first._value(z))

    def _slope(self, z: Array) -> Array:
        return self.second._slope(self.first._value(z)) * self.first._slope(z)

    def _formula(self, z: Any) -> Any:
        return self.second._formula(self.first._formula(z))

    def _exact(self, shape: Any) -> Any:
        between = self.first._exact(shape)
        return None if between is None else self.second._exact(between)

    def _cuts(self) -> list[tuple[complex, complex]]:
        return self.first._cuts()

    def _stages(self) -> tuple[ConformalMap, ConformalMap]:
        return self.first, self.second

    def _one_turn(self, shape: Any) -> Any:
        between = self.first._exact(shape)
        if between is not None and (part := self.second._one_turn(between)) is not between:
            return self.first.inverse._exact(part) or shape
        return self.first._one_turn(shape)

    @property
    def inverse(self) -> ConformalMap:
        return self.first.inverse @ self.second.inverse

    @property
    def branch(self) -> str:
        stated = [m.branch for m in (self.first, self.second) if m.branch != "single-valued"]
        return "; then ".join(stated) or "single-valued"
