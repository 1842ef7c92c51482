"""The normal equations in four unknowns, solved by L D Lᵀ for every event at once."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.types import FloatArray, Pair
from wadati.hypocentre.batches import EventArrays, inner
from wadati.hypocentre.fitting.problem import DEPTH, Problem, X, Y

TRIANGLE = [(i, j) for i in range(4) for j in range(i + 1)]
"""The row and column of each stored entry of JᵀJ. The last is that of depth."""
_BELOW_DIAGONAL = [(i, j) for i, j in TRIANGLE if j < i]
XY = 4
"""In a covariance array, the unknowns' variances are followed by the covariance of x and y."""


def _inner_products(pairs: list[Pair]) -> FloatArray:
    """One row for each pair of (reading, event) arrays."""
    products = np.empty((len(pairs), pairs[0][0].shape[1]))
    for row, (a, b) in zip(products, pairs, strict=True):
        np.einsum("mn,mn->n", a, b, out=row)
    return products


def normal_matrix(jacobian: list[FloatArray]) -> FloatArray:
    return _inner_products([(jacobian[i], jacobian[j]) for i, j in TRIANGLE])


class NormalFactors:
    """L and D of a normal matrix. A vanishing pivot stays just above 0, so its variance is huge."""

    def __init__(self, normal: Iterable[FloatArray]) -> None:
        entries = dict(zip(TRIANGLE, normal, strict=True))
        floors = [1e-14 * entries[j, j] + 1e-100 for j in range(4)]
        self.lower: dict[tuple[int, int], FloatArray] = {}
        self.pivots: list[FloatArray] = []
        for j in range(4):
            self.pivots.append(np.maximum(entries[j, j], floors[j]))
            for i in range(j + 1, 4):
                self.lower[i, j] = entries[i, j] / self.pivots[j]
                for other in range(j + 1, i + 1):
                    entries[i, other] = entries[i, other] - self.lower[i, j] * entries[other, j]

    def forward(self, values: Iterable[FloatArray]) -> list[FloatArray]:
        """Solve L x = values."""
        result = list(values)
        for i, j in _BELOW_DIAGONAL:
            result[i] = result[i] - self.lower[i, j] * result[j]
        return result

    def step(self, gradient: FloatArray, least: ArrayLike, greatest: ArrayLike) -> FloatArray:
        """The Gauss-Newton step, with its change of depth held between two limits."""
        step: FloatArray = -np.array(self.forward(gradient)) / self.pivots
        step[DEPTH] = np.minimum(np.maximum(step[DEPTH], least), greatest)
        for i, j in reversed(_BELOW_DIAGONAL):
            step[j] -= self.lower[i, j] * step[i]
        return step

    def leverage(self, jacobian: list[FloatArray]) -> FloatArray:
        """The share of each reading's error that the fit absorbs, and so hides."""
        parts = zip(self.forward(jacobian), self.pivots, strict=True)
        return np.asarray(np.sum([part**2 / pivot for part, pivot in parts], axis=0))

    def unit_covariance(self) -> FloatArray:
        """The entries of the inverse that errors need: its diagonal, and then ``XY``."""
        columns, pivots = [self.forward(unit) for unit in np.eye(4)], self.pivots
        wanted = [(i, i) for i in range(4)] + [(X, Y)]
        return np.array(
            [sum(columns[a][i] * columns[b][i] / pivots[i] for i in range(b, 4)) for a, b in wanted]
        )


@dataclass
class Linearisation(EventArrays):
    """The misfit at a trial source, and the normal equations there."""

    misfit: FloatArray
    normal: FloatArray
    gradient: FloatArray
    """Jᵀr: half the gradient of the misfit."""
    depth_curvature: FloatArray

    def factors(self) -> NormalFactors:
        """Those of the normal matrix, with Newton's second-order term in depth."""
        *others, depth = self.normal
        return NormalFactors([*others, depth + self.depth_curvature])


def linearise(problem: Problem, unknowns: FloatArray) -> Linearisation:
    residual, jacobian, curvature = problem.evaluate(unknowns)
    gradient = _inner_products([(derivative, residual) for derivative in jacobian])
    return Linearisation(inner(residual, residual), normal_matrix(jacobian), gradient, curvature)
