"""From a travel-time curve to speed against depth, by the Herglotz-Wiechert integral.

There is one integral, for flat ground. The sphere, the atmosphere and Honma's general layers
reach it through a conformal map.
"""

from wadati.inversion.curve import Readings, TravelTimeCurve
from wadati.inversion.epicentre import CubicFit, fit_epicentre_and_cubic
from wadati.inversion.fitting import fit_curve
from wadati.inversion.formulas import cubic_curve, formula_curve
from wadati.inversion.kernels import comrie_correction
from wadati.inversion.layers import MappedProfile, invert_mapped
from wadati.inversion.polynomials import PolynomialCurve, fit_polynomials, polynomial_curve
from wadati.inversion.profile import VelocityProfile, invert_curve
from wadati.inversion.triplications import branch_curve, ray_curve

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
