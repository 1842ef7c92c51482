"""Measure a numeric function of the library against a derived formula."""

import random
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import sympy

from wadati.errors import WadatiError
from wadati.proofs.checker.counterexamples import DIGITS
from wadati.proofs.derivation import KernelCheck
from wadati.proofs.relations import Expr

SAMPLES = 12
TOLERANCE = 1e-10

Ranges = Mapping[Any, tuple[float, float]]


def measure(
    name: str,
    kernel: Callable[..., Any],
    inputs: Sequence[Expr],
    outputs: Sequence[Expr],
    ranges: Ranges,
) -> KernelCheck:
    """The worst relative error of ``kernel(*inputs)`` against ``outputs``, over seeded values."""
    source, errors = random.Random(name), []
    for _ in range(SAMPLES):
        point = {s: sympy.Float(source.uniform(*span), DIGITS) for s, span in ranges.items()}
        given, exact = (
            [sympy.S(value).xreplace(point).evalf(DIGITS) for value in values]
            for values in (inputs, outputs)
        )
        try:
            found = np.hstack([*np.atleast_1d(kernel(*map(float, given)))])
        except WadatiError:
            found = np.full(len(exact), np.nan)
        for number, truth in zip(found, exact, strict=True):
            if not np.isfinite(number):
                errors.append(np.inf)
            else:
                miss = abs(sympy.Float(float(number), DIGITS) - truth)
                errors.append(float(miss / (abs(truth) or 1)))
    return KernelCheck(name, SAMPLES, max(errors), TOLERANCE)
