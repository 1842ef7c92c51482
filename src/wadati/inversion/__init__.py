"""From a travel-time curve to speed against depth, by the Herglotz-Wiechert integral.

There is one integral, for flat ground. The sphere, the atmosphere and Honma's general layers
reach it through a conformal map.
"""

from wadati.inversion.curves.base import TravelTimeCurve
from wadati.inversion.curves.branches import branch_curve
from wadati.inversion.curves.formulas import (
    PolynomialCurve,
    cubic_curve,
    formula_curve,
    polynomial_curve,
)
from wadati.inversion.curves.ray_tables import ray_curve
from wadati.inversion.curves.readings import Readings
from wadati.inversion.fitting.epicentre import CubicFit, fit_epicentre_and_cubic
from wadati.inversion.fitting.first_arrivals import fit_curve
from wadati.inversion.fitting.polynomials import fit_polynomials
from wadati.inversion.kernels import comrie_correction
from wadati.inversion.profiles.mapped import MappedProfile, invert_mapped
from wadati.inversion.profiles.velocity import VelocityProfile, invert_curve

__all__ = [
    "CubicFit",
    "MappedProfile",
    "PolynomialCurve",
    "Readings",
    "TravelTimeCurve",
    "VelocityProfile",
    "branch_curve",
    "comrie_correction",
    "cubic_curve",
    "fit_curve",
    "fit_epicentre_and_cubic",
    "fit_polynomials",
    "formula_curve",
    "invert_curve",
    "invert_mapped",
    "polynomial_curve",
    "ray_curve",
]
