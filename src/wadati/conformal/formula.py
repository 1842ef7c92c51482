"""A user's own map, given as a formula."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from wadati._core.types import Array
from wadati._symbolic.parser import as_expression, as_function, sole_symbol
from wadati.conformal.base import ConformalMap, brief
from wadati.conformal.curves import constant
from wadati.errors import InputError

_MOST_STEPS = 400


class FormulaMap(ConformalMap):
    """Any holomorphic map, from text or a sympy expression in one variable.

    Text is parsed as mathematics and never run; ``i`` and ``e`` have their usual meanings. The
    inverse is the branch through ``anchor``, a point of the z plane: by default the first of 0, 1
    and -1 + i/2 at which the map is conformal.

    >>> hill = FormulaMap("z + 0.2/(1 - z)")
    >>> print(hill(0), hill.scale(0), hill.inverse(hill(-1 + 2j)).round(9))
    (0.2+0j) 1.2 (-1+2j)
    """

    def __init__(self, formula: Any, *, anchor: complex | None = None) -> None:
        import sympy

        self._expression = as_expression(formula, {"i": sympy.I, "e": sympy.E})
        given = sole_symbol(self._expression, "z + 0.1*z^2")
        self._variable = sympy.Dummy("z")  # Free of any assumption that it is real.
        self._general = self._expression.xreplace({given: self._variable})
        slope = self._general.diff(self._variable)
        rough = (sympy.Abs, sympy.re, sympy.im, sympy.arg, sympy.conjugate, sympy.sign, sympy.atan2)
        parts = self._general.atoms(*rough, sympy.Piecewise, sympy.core.function.AppliedUndef)
        if any(part.has(self._variable) for part in parts) or slope.has(sympy.Derivative):
            raise InputError(
                f"{self._expression} is not holomorphic as written, so it need not keep angles. "
                "Write it without abs, re, im, arg or conjugate."
            )
        self._function = as_function(self._general, self._variable)
        self._derivative = as_function(slope, self._variable)
        tried = np.array([0, 1, -1 + 0.5j] if anchor is None else [constant(anchor, "anchor")])
        with np.errstate(all="ignore"):
            usable = np.isfinite(self._value(tried) / self._slope(tried) + self._slope(tried))
        if not usable.any():
            raise InputError(
                f"{self._expression} is not conformal at {brief(tried[0])}: its derivative is 0 or "
                "infinite there. Give another anchor."
            )
        self._anchor = complex(tried[usable][0])

    def __repr__(self) -> str:
        return f"FormulaMap({str(self._expression)!r})"

    def _value(self, z: Array) -> Array:
        return self._function(z)

    def _slope(self, z: Array) -> Array:
        return self._derivative(z)

    def _formula(self, z: Any) -> Any:
        return self._general.xreplace({self._variable: z})

    @property
    def branch(self) -> str:
        """Which value is taken, where the function has several."""
        return "the principal value of each function in the formula"

    @property
    def inverse(self) -> ConformalMap:
        """The inverse through the anchor, continued along straight lines from its image."""
        return Continuation(self, self._anchor)


@dataclass(frozen=True, repr=False)
class Continuation(ConformalMap):
    """The inverse of a map, followed by Newton's method from one known point."""

    forward: ConformalMap
    anchor: complex

    def __repr__(self) -> str:
        return f"{self.forward!r}.inverse"

    def _value(self, z: Array) -> Array:
        value, slope = self.forward._value, self.forward._slope
        target = np.ravel(z)
        root = np.full(target.shape, self.anchor)
        origin = value(np.asarray(self.anchor))
        done, stride = np.zeros(target.shape), np.full(target.shape, 0.25)
        for _ in range(_MOST_STEPS):
            going = np.flatnonzero((done < 1) & (stride > 1e-13))
            if not len(going):
                break
            share = np.minimum(done[going] + stride[going], 1)
            aim, trial = origin * (1 - share) + target[going] * share, root[going]
            moves = []
            for _ in range(6):
                moves.append((aim - value(trial)) / slope(trial))
                trial = trial + moves[-1]
            # A stride is safe from changing branch if its first Newton step did most of the work.
            reach = np.abs(root[going]) + np.abs(moves[0]) + 1e-3 * np.abs(aim / slope(root[going]))
            noise = 1e-11 * reach
            safe = np.abs(trial - root[going] - moves[0]) <= 0.2 * np.abs(moves[0]) + noise
            safe &= np.abs(moves[-1]) <= noise
            root[going[safe]], done[going[safe]] = trial[safe], share[safe]
            stride[going] *= np.where(safe, 1.6, 0.3)
        return np.where(done == 1, root, np.nan).reshape(np.shape(z))

    def _slope(self, z: Array) -> Array:
        return 1 / self.forward._slope(self._value(z))

    def _formula(self, z: Any) -> Any:
        raise InputError(f"{self!r} is found numerically, and has no formula. Use sympy.solve.")

    @property
    def inverse(self) -> ConformalMap:
        return self.forward

    @property
    def branch(self) -> str:
        return f"through z = {brief(self.anchor)}, continued along straight lines from its image"
