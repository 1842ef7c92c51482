"""Compare a numeric function of the library with a derived formula."""

import random
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import sympy
from sympy import Expr

from wadati.errors import WadatiError
from wadati.proofs.derivation import KernelCheck

SAMPLES = 12
TOLERANCE = 1e-10
"""Rounding and quadrature stay below this relative error, and a wrong term does not."""
_DIGITS = 50

Kernel = Callable[..., Any]
"""A function of floats that gives a number, or a sequence of numbers and arrays."""
Ranges = Mapping[Expr, tuple[float, float]]
"""The interval from which each symbol is drawn."""


def measure(
    name: str, kernel: Kernel, inputs: Sequence[Expr], outputs: Sequence[Expr], ranges: Ranges
) -> KernelCheck:
    """The worst relative error of ``kernel(*inputs)`` against ``outputs``, over seeded values."""
    source, errors = random.Random(name), []
    for _ in range(SAMPLES):
        point = {s: sympy.Float(source.uniform(*span), _DIGITS) for s, span in ranges.items()}
        given, exact = (
            [sympy.S(value).xreplace(point).evalf(_DIGITS) for value in values]
            for values in (inputs, outputs)
        )
        try:
            found = np.hstack([*np.atleast_1d(kernel(*map(float, given)))])
        except WadatiError:
            found = np.full(len(exact), np.nan)
        for number, truth in zip(found, exact, strict=True):
            error = abs(sympy.Float(float(number), _DIGITS) - truth) / (abs(truth) or 1)
            errors.append(float(error) if np.isfinite(number) else np.inf)
    return KernelCheck(name, SAMPLES, max(errors), TOLERANCE)
