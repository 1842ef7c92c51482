"""Closed forms for the distance and time of a ray across one flat layer.

Every kernel takes the ray's apparent velocity c = 1 / p (infinite for a vertical ray) and the
speeds ``slow`` <= ``fast`` <= c at the layer's boundaries, and gives (distance in km, time in s).
With i the angle from the vertical, sin i = V / c. A ray that turns in the layer has ``fast`` = c,
so the whole ray between two points on the surface is twice ``kernel(c, surface speed, c, ...)``.

The last three laws are flattened shells, whose distance is the arc at the radius R. Differences
are rearranged so that thin layers and steep or grazing rays lose no digits.
"""

import numpy as np

from wadati._core.types import FloatArray, Pair

_TINY = 1e-300
# A smaller cosine cannot be told from zero, given the sine in double precision.
_GRAZING = 5e-9


def cosine(apparent: FloatArray, speed: FloatArray) -> FloatArray:
    """cos i = √(1 - V² / c²) by Snell's law, and 0 where the ray cannot go."""
    sine = np.minimum(speed / apparent, 1.0)
    return np.asarray(np.sqrt((1 - sine) * (1 + sine)))


def uniform(apparent: FloatArray, speed: FloatArray, thickness: FloatArray) -> Pair:
    """Constant speed: X = h tan i, T = h / (V cos i)."""
    length = thickness / np.maximum(cosine(apparent, speed), _GRAZING)
    return length * speed / apparent, length / speed


def linear_gradient(
    apparent: FloatArray, slow: FloatArray, fast: FloatArray, gradient: FloatArray
) -> Pair:
    """dV/dz = g: X = c [-cos i] / g, T = [ln tan(i / 2)] / g."""
    upper, lower, cross = _cosines(apparent, slow, fast)
    distance = (fast - slow) * (fast + slow) / (apparent * (upper + lower + _TINY))
    return distance / gradient, np.log1p((fast - slow + cross) / (slow * (1 + lower))) / gradient


def square_root(apparent: FloatArray, slow: FloatArray, fast: FloatArray, rate: FloatArray) -> Pair:
    """d(V²)/dz = 2 γ, where γ is ``rate``: X = c² [i - sin i cos i] / 2γ, T = c [i] / γ."""
    apparent = np.minimum(apparent, 1e40)
    upper, lower, cross = _cosines(apparent, slow, fast)
    angle = _turn(apparent, cross, (upper, lower), (slow, fast))
    middle = np.arctan2(slow / apparent, upper) + angle / 2
    series = angle**3 / 6 * (1 - angle**2 / 20 * (1 - angle**2 / 42))
    excess = np.where(angle < 0.03, series, angle - np.sin(angle))
    area = excess + 2 * np.sin(middle) ** 2 * np.sin(angle)
    return apparent**2 * area / (2 * rate), apparent * angle / rate


def power_law(apparent: FloatArray, slow: FloatArray, fast: FloatArray, rate: FloatArray) -> Pair:
    """v ∝ r^-K, flattened to dV/dz = k V with ``rate`` k = (K + 1) / R.

    X = [i] / k, T = [-cos i / V] / k (Sagisaka and Takehana 1935). K = 0 is a uniform shell.
    """
    upper, lower, cross = _cosines(apparent, slow, fast)
    return _turn(apparent, cross, (upper, lower), (slow, fast)) / rate, cross / (slow * fast * rate)


def linear_shell(
    apparent: FloatArray, slow: FloatArray, fast: FloatArray, shift: FloatArray, radius: float
) -> Pair:
    """v = a - b r, flattened to dV/dz = (V + B) / R with ``shift`` B = b R.

    With J = ∫ di / (sin i + B / c): X = R ([i] - J B / c), T = R ([ln tan(i / 2)] - J) / B.
    """
    upper, lower, cross = _cosines(apparent, slow, fast)
    slowness = 1 / apparent
    ratio = shift * slowness
    rise = fast - slow + cross
    near, far = slow * (1 + lower), fast * (1 + upper)
    mean = shift * ((1 + upper) * (1 + lower) + slow * fast * slowness**2) + near + far
    integral = 2 * _artanh(1 - ratio**2, rise / mean)
    distance = _turn(apparent, cross, (upper, lower), (slow, fast)) - ratio * integral
    return radius * np.abs(distance), radius * np.abs((np.log1p(rise / near) - integral) / shift)


def quadratic_shell(
    apparent: FloatArray, slow: FloatArray, fast: FloatArray, bend: FloatArray, radius: float
) -> Pair:
    """v = a - b r², flattened to R |dV/dz| = G = √(V² + M) with ``bend`` M = 4 a b R².

    X = R [arctan(G / (c cos i))], T = R [-artanh(√M cos i / G)] / √M (Kawasumi and Honma 1935).
    """
    upper, lower = cosine(apparent, slow), cosine(apparent, fast)
    first, second = (np.sqrt(np.maximum(speed**2 + bend, 0)) for speed in (slow, fast))
    cross = (fast**2 - slow**2) * (1 + bend / apparent**2)
    cross = cross / (second * upper + first * lower + _TINY)
    distance = np.arctan2(cross / apparent, upper * lower + first * second / apparent**2)
    time = _artanh(bend, cross / (first * second - bend * upper * lower + _TINY))
    return radius * distance, radius * time


def _cosines(
    apparent: FloatArray, slow: FloatArray, fast: FloatArray
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """cos i at the slow and the fast boundary, and c sin[i] = V₂ cos i₁ - V₁ cos i₂."""
    upper, lower = cosine(apparent, slow), cosine(apparent, fast)
    return upper, lower, (fast - slow) * (fast + slow) / (fast * upper + slow * lower + _TINY)


def _turn(apparent: FloatArray, cross: FloatArray, cosines: Pair, speeds: Pair) -> FloatArray:
    """[i], the angle through which the ray turns between the boundaries."""
    (upper, lower), (slow, fast) = cosines, speeds
    return np.arctan2(cross / apparent, upper * lower + slow * fast / apparent**2)


def _artanh(square: FloatArray, value: FloatArray) -> FloatArray:
    """artanh(k x) / k for k² = ``square``, continued to k² <= 0."""
    root = np.sqrt(np.abs(square)) + 1e-100
    scaled = root * value
    if np.all(square >= 0):
        return np.arctanh(scaled) / root
    real = square >= 0
    return np.where(real, np.arctanh(scaled * real), np.arctan(scaled)) / root
