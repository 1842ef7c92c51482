"""Find out from a region's outline whether a function has a pole or a cut inside it.

By Cauchy's theorem, the integral of f(z) z^k round the outline is 0 for every k if it has none.
A pole of order n shows by k = n - 1.
"""

import numpy as np

from wadati._core.types import ComplexArray
from wadati.conformal.complex_numbers import evaluate
from wadati.geometry.shapes.complex_points import ComplexFunction

_POWERS = 12
"""Poles show among so many powers of z, unless their orders add up to more."""
_GAUSS_POINTS = 4, 7, 10
"""The spread among three rules of integration estimates the error of the last."""
_TIMES_THE_ERROR = 30
"""An integral counts if it is so many times its estimated error, which is rough beside a pole."""
_NOISE = 1e-9
"""The relative error that is allowed in f, which may itself be found by iteration."""


def has_singularity_within(function: ComplexFunction, rings: list[ComplexArray]) -> bool:
    """Each ring is closed, has short edges, and runs with the region on its left."""
    starts = np.concatenate([ring[:-1] for ring in rings])
    edges = np.concatenate([np.diff(ring) for ring in rings])
    middle = starts.mean()
    size, powers = np.abs(starts - middle).max(), np.arange(_POWERS)[:, None, None]
    by_rule = []
    for count in _GAUSS_POINTS:
        nodes, weights = np.polynomial.legendre.leggauss(count)
        z = starts[:, None] + edges[:, None] * (nodes + 1) / 2
        values = evaluate(function, z)
        if not np.isfinite(values).all():
            return False
        by_rule.append((values * ((z - middle) / size) ** powers) @ weights * edges / 2)
    *rough, best = by_rule
    error = sum(np.abs(one - best).sum(axis=1) for one in rough)
    noise = _NOISE * np.abs(best[0]).sum()
    return bool((np.abs(best.sum(axis=1)) > _TIMES_THE_ERROR * error + noise).any())
