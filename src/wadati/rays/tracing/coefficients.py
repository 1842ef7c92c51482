"""How much of a plane wave crosses a welded boundary, and how much is reflected.

Each function takes the horizontal slowness and the medium that the wave comes from (``near``) and
the other (``far``). It gives the moduli (reflected, transmitted) for the wave's own type, scaled so
that their squares are fractions of the energy. The transmitted one is then the same in both
directions.
"""

from typing import NamedTuple

import numpy as np

from wadati._core.types import ComplexArray, FloatArray
from wadati.rays.kernels import Pair

# A solid this soft slips like a fluid, and keeps the formulas finite.
_SOFTEST_KM_S = 1e-9


class Medium(NamedTuple):
    """The rock on one side of some boundaries. A fluid has no S speed."""

    vp: FloatArray
    vs: FloatArray
    density: FloatArray


def p_wave(slowness: float, near: Medium, far: Medium) -> Pair:
    """P to P, from Zoeppritz's equations."""
    (vp1, vs1, density1), (vp2, vs2, density2) = near, far
    vs1, vs2 = np.maximum(vs1, _SOFTEST_KM_S), np.maximum(vs2, _SOFTEST_KM_S)
    p1, p2, s1, s2 = (_vertical_slowness(slowness, speed) for speed in (vp1, vp2, vs1, vs2))
    square = slowness**2
    d = 2 * (density2 * vs2**2 - density1 * vs1**2)
    a, b, c = density2 - density1 - d * square, density2 - d * square, density1 + d * square
    shear, mixed = b * s1 + c * s2, a - d * p2 * s1
    determinant = (b * p1 + c * p2) * shear + (a - d * p1 * s2) * mixed * square + 1e-300
    reflected = ((b * p1 - c * p2) * shear - (a + d * p1 * s2) * mixed * square) / determinant
    flux = np.sqrt(density1 * p1.real * density2 * p2.real)
    return np.abs(reflected), 2 * flux * np.abs(shear / determinant)


def sh_wave(slowness: float, near: Medium, far: Medium) -> Pair:
    """SH, from the impedances Z = ρ vs cos j: (Z₁ - Z₂) / (Z₁ + Z₂) and 2 √(Z₁ Z₂) / (Z₁ + Z₂)."""
    z1, z2 = (density * vs**2 * _vertical_slowness(slowness, vs) for _, vs, density in (near, far))
    total = np.abs(z1 + z2) + 1e-300
    return np.abs(z1 - z2) / total, 2 * np.sqrt(z1.real * z2.real) / total


def _vertical_slowness(slowness: float, speed: FloatArray) -> ComplexArray:
    return np.sqrt((1 / speed**2 - slowness**2).astype(np.complex128))
