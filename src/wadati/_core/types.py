"""The types that every package shares."""

import os
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from shapely import Geometry as Geometry
    from sympy import Expr as Expr
    from sympy.geometry.entity import GeometryEntity as SympyShape
else:  # These libraries are slow to load, and are imported only by the code that uses them.

    class Expr:
        """Stands for ``sympy.Expr`` in annotations."""

    class Geometry:
        """Stands for ``shapely.Geometry`` in annotations."""

    class SympyShape:
        """Stands for a shape of ``sympy.geometry`` in annotations."""


Scalar = float | Expr
"""A float, or an exact number or formula as a sympy expression."""

FloatArray = NDArray[np.float64]
ComplexArray = NDArray[np.complex128]
IntArray = NDArray[np.intp]
BoolArray = NDArray[np.bool_]
Array = NDArray[Any]
"""An array whose elements depend on the input, such as floats or sympy expressions, or are text."""
Pair = tuple[FloatArray, FloatArray]

ScalarOrArray = Scalar | Array
"""What a broadcasting kernel gives: one number for one row of input, and an array for many."""
Mask = np.bool_ | BoolArray
"""Likewise, one truth value for each row."""

PathLike = str | os.PathLike[str]
