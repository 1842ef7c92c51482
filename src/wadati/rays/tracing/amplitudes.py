"""What sets a ray's amplitude: geometrical spreading, and losses at discontinuities.

The plane-wave coefficients take the horizontal slowness, the medium that the wave comes from
(``near``) and the other (``far``). They give the moduli (reflected, transmitted) for the wave's own
type, scaled so that their squares are fractions of the energy. The transmitted one is then the same
in both directions.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from wadati._core.types import ComplexArray, FloatArray, Pair
from wadati.rays.flat.layers import FlatLaw
from wadati.rays.flat.tau_table import from_angle, to_angle
from wadati.rays.flat.traced_rays import RayKind, TracedRays
from wadati.rays.tracing.families import RayFamily

_SHORT_RAY_KM = 2.0
"""A ray shorter than this spreads as a straight one. Differences along it would be rounding."""
_SOFTEST_KM_S = 1e-9
"""A solid with this S speed slips like a fluid, and keeps the formulas finite."""


class Medium(NamedTuple):
    """The rock on one side of some boundaries. A fluid has no S speed."""

    vp: FloatArray
    vs: FloatArray
    density: FloatArray


MediumAt = Callable[[FloatArray, bool], Medium]
"""The medium at some depths: just above them if the flag is set, else just below."""


def geometrical_spreading(family: RayFamily, rays: TracedRays) -> FloatArray:
    """Spreading in km: from the ray tube, or the distance between the ends of a straight ray."""
    upper, lower = family.ends.upper.layer, family.ends.lower.layer
    radius = family.part.radius
    along = rays.distance * (1 - family.source / radius if radius else 1)
    spreading = np.hypot(along, family.source - family.receiver)
    uniform = (rays.turning_layer < 0) & (family.layers.law[lower] == FlatLaw.UNIFORM)
    short = (rays.turning_layer <= lower + 1) & (rays.time * rays.reference < _SHORT_RAY_KM)
    straight = (upper == lower) & (uniform | (short & (rays.kind != RayKind.REFLECTED)))
    bent = ~straight & (rays.kind != RayKind.HEAD)
    spreading[bent] = _ray_tube(family, rays.take(bent))
    return spreading


def _ray_tube(family: RayFamily, rays: TracedRays) -> FloatArray:
    """L = √(cross-section of the ray tube at the receiver / its solid angle at the source).

    L² = (r / R)² R sin Δ |dX/dp| cos i₁ cos i₂ / (p V₁²), with flattened X and V. The limits of
    horizontal and vertical rays are taken by tilting them a little and scaling back by the time.
    """
    layer, radius = rays.turning_layer, family.part.radius
    steepest = np.where(rays.kind == RayKind.TURNING, family.layers.bottom_speed[layer], np.inf)
    span = to_angle(steepest, rays.reference)
    margin = np.minimum(2e-5, span / 4)
    angle = np.clip(to_angle(rays.apparent, rays.reference), margin, span - margin)
    step = np.minimum(np.maximum(1e-5 * angle, 1e-10 / angle), margin / 2)
    flatter, central, steeper = (from_angle(angle + by, rays.reference) for by in (-step, 0, step))
    distance, delay = family.trace(central, layer)
    change = family.trace(steeper, layer)[0] - family.trace(flatter, layer)[0]
    dx_dp = np.abs(change / (1 / steeper - 1 / flatter))
    (takeoff, incidence), (speed, _) = family.directions(central, rays.kind)
    width = np.abs(radius * np.sin(distance / radius)) if radius else distance
    area = width * dx_dp * np.abs(np.cos(takeoff) * np.cos(incidence)) * central
    scale = 1 - family.receiver / radius if radius else 1
    untilt = rays.time / (delay + distance / central)
    flat_speed = family.part.flat_speed(speed, np.array(family.source))
    return np.asarray(np.sqrt(area) * scale * untilt / flat_speed)


def transmission(
    family: RayFamily, apparent: float, turning_depth: float, kind: RayKind, medium: MediumAt
) -> float:
    """The product of the plane-wave coefficients at the discontinuities that one ray meets."""
    depth = family.part.discontinuities
    crossings = np.zeros(len(depth))
    for end in (family.source, family.receiver):
        crossings += (depth > min(end, turning_depth)) & (depth < max(end, turning_depth))
    sides = medium(depth, not family.mirrored), medium(depth, family.mirrored)
    flattening = family.part.flat_speed(np.array(1.0), depth)
    near, far = (Medium(vp * flattening, vs * flattening, density) for vp, vs, density in sides)
    formula = p_wave if family.phase == "P" else sh_wave
    reflected, transmitted = formula(1 / apparent, near, far)
    reflection = reflected[depth == turning_depth] if kind == RayKind.REFLECTED else 1.0
    return float(np.prod(transmitted**crossings) * np.prod(reflection))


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
