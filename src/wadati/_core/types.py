"""The types that every package shares."""

import os
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from shapely import Geometry as Geometry
    from sympy import Expr as Expr
else:  # These libraries are slow to load, and are imported only by the code that uses them.

    class Expr:
        """Stands for ``sympy.Expr`` in annotations."""

    class Geometry:
        """Stands for ``shapely.Geometry`` in annotations."""


Scalar = float | Expr
"""A float, or an exact number or formula as a sympy expression."""

FloatArray = NDArray[np.float64]
ComplexArray = NDArray[np.complex128]
IntArray = NDArray[np.intp]
BoolArray = NDArray[np.bool_]
Array = NDArray[Any]
"""An array whose elements depend on the input, such as floats or sympy expressions, or are text."""

PathLike = str | os.PathLike[str]
