"""A user's own map, given as a formula."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from wadati._core.types import ComplexArray, Expr
from wadati._symbolic.parser import as_expression, as_function, sole_symbol
from wadati.conformal.complex_numbers import coefficient, show_complex
from wadati.conformal.maps.base import ConformalMap, InverseMap, Stage
from wadati.errors import InputError
from wadati.geometry.shapes.complex_points import ComplexFunction

_MOST_STEPS = 400
"""A point that the continuation has not reached after so many steps has no inverse: NaN."""


class FormulaMap(ConformalMap):
    """Any holomorphic map, from a formula.

    Parameters
    ----------
    formula : str or sympy.Expr
        f, in one variable of any name. Text is parsed as mathematics and never run; ``i`` and ``e``
        have their usual meanings.
    anchor : complex, optional
        The point of the z plane through which the inverse's branch passes. By default it is the
        first of 0, 1 and -1 + i/2 at which the map is conformal.

    Raises
    ------
    InputError
        If the formula is not holomorphic as written, or is not conformal at the anchor.

    Examples
    --------
    >>> hill = FormulaMap("z + 0.2/(1 - z)")
    >>> print(hill(0), hill.scale(0), hill.inverse(hill(-1 + 2j)).round(9))
    (0.2+0j) 1.2 (-1+2j)
    """

    def __init__(self, formula: str | Expr, *, anchor: complex | None = None) -> None:
        import sympy

        self._expression = as_expression(formula, {"i": sympy.I, "e": sympy.E})
        given = sole_symbol(self._expression, "z + 0.1*z^2")
        self._variable = sympy.Dummy("z")  # Free of any assumption that it is real.
        self._general = self._expression.xreplace({given: self._variable})
        derivative = self._general.diff(self._variable)
        refused = sympy.Abs, sympy.re, sympy.im, sympy.arg, sympy.conjugate, sympy.sign, sympy.atan2
        parts = self._general.atoms(*refused, sympy.Piecewise, sympy.core.function.AppliedUndef)
        if any(part.has(self._variable) for part in parts) or derivative.has(sympy.Derivative):
            raise InputError(
                f"{self._expression} is not holomorphic as written, so it need not keep angles. "
                "Write it without abs, re, im, arg or conjugate."
            )
        self._function: ComplexFunction = as_function(self._general, self._variable)
        self._derivative_function: ComplexFunction = as_function(derivative, self._variable)
        anchors = np.array([0, 1, -1 + 0.5j] if anchor is None else [coefficient(anchor, "anchor")])
        with np.errstate(all="ignore"):
            slopes = self._derivative(anchors)
            usable = np.isfinite(self._value(anchors) / slopes + slopes)
        if not usable.any():
            raise InputError(
                f"{self._expression} is not conformal at {show_complex(anchors[0])}: its "
                "derivative is 0 or infinite there. Give another anchor."
            )
        self._anchor = complex(anchors[usable][0])

    def __repr__(self) -> str:
        return f"FormulaMap({str(self._expression)!r})"

    def __reduce__(self) -> tuple[object, ...]:
        """Compiled formulas cannot be pickled, so a copy compiles them again."""
        return partial(type(self), anchor=self._anchor), (self._expression,)

    def _value(self, z: ComplexArray) -> ComplexArray:
        return self._function(z)

    def _derivative(self, z: ComplexArray) -> ComplexArray:
        return self._derivative_function(z)

    def _formula(self, z: Expr) -> Expr:
        return self._general.xreplace({self._variable: z})

    def _as_data(self) -> tuple[Stage, ...]:
        return (("formula", str(self.to_sympy()), self._anchor.real, self._anchor.imag),)

    @property
    def branch(self) -> str:
        """Which value is taken, where the function has several."""
        return "the principal value of each function in the formula"

    @property
    def inverse(self) -> ConformalMap:
        """The inverse through the anchor, continued along straight lines from its image."""
        return Continuation(self, self._anchor)


@dataclass(frozen=True, repr=False)
class Continuation(InverseMap):
    """The inverse of a map, followed by Newton's method from one known point."""

    anchor: complex

    def _value(self, z: ComplexArray) -> ComplexArray:
        value, derivative = self.forward._value, self.forward._derivative
        target = np.ravel(z)
        root = np.full(target.shape, self.anchor)
        origin = value(np.asarray(self.anchor))
        progress, step_length = np.zeros(target.shape), np.full(target.shape, 0.25)
        for _ in range(_MOST_STEPS):
            active = np.flatnonzero((progress < 1) & (step_length > 1e-13))
            if not len(active):
                break
            fraction = np.minimum(progress[active] + step_length[active], 1)
            goal = origin * (1 - fraction) + target[active] * fraction
            start = trial = root[active]
            corrections = []
            for _ in range(6):
                corrections.append((goal - value(trial)) / derivative(trial))
                trial = trial + corrections[-1]
            # A step keeps to its branch if its first Newton correction did most of the work.
            first = corrections[0]
            noise = 1e-11 * (abs(start) + abs(first) + 1e-3 * abs(goal / derivative(start)))
            safe = np.abs(trial - start - first) <= 0.2 * np.abs(first) + noise
            safe &= np.abs(corrections[-1]) <= noise
            root[active[safe]], progress[active[safe]] = trial[safe], fraction[safe]
            step_length[active] *= np.where(safe, 1.6, 0.3)
        return np.where(progress == 1, root, np.nan).reshape(np.shape(z))

    def _formula(self, z: Expr) -> Expr:
        raise InputError(f"{self!r} is found numerically, and has no formula. Use sympy.solve.")

    def _as_data(self) -> tuple[Stage, ...]:
        return (("inverse formula", *self.forward._as_data()[0][1:]),)

    @property
    def branch(self) -> str:
        anchor = show_complex(self.anchor)
        return f"through z = {anchor}, continued along straight lines from its image"
