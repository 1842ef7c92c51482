"""Conformal maps, and what they do to shapes and velocities (Honma 1941).

If w = f(z) and v(w) = |f'(z)| V(z), rays map to rays and travel times are unchanged. In the z
plane the ground is the y axis and x < 0 is below it, so a point is z = -depth + i distance.

``Arc``, ``Curve``, ``HalfLine`` and ``Spiral`` are the shapes of :mod:`wadati.geometry`.
"""

from wadati.conformal import sketch_rules  # noqa: F401  # It registers its rules.
from wadati.conformal.flattening import (
    EARTH_RADIUS_KM,
    flatten_depth,
    flatten_speed,
    unflatten_depth,
    unflatten_speed,
)
from wadati.conformal.maps.base import ConformalMap
from wadati.conformal.maps.elementary import Cosh, Exp, Log, Power, atmosphere_map, earth_map
from wadati.conformal.maps.formula import FormulaMap
from wadati.conformal.maps.mobius import Affine, Mobius
from wadati.geometry import Arc, Curve, HalfLine, Spiral

__all__ = [
    "EARTH_RADIUS_KM",
    "Affine",
    "Arc",
    "ConformalMap",
    "Cosh",
    "Curve",
    "Exp",
    "FormulaMap",
    "HalfLine",
    "Log",
    "Mobius",
    "Power",
    "Spiral",
    "atmosphere_map",
    "earth_map",
    "flatten_depth",
    "flatten_speed",
    "unflatten_depth",
    "unflatten_speed",
]
