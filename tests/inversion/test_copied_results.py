"""A curve, a fit or a profile behaves the same after it is pickled or copied."""

import copy
import pickle

import numpy as np
import pytest

from wadati import inversion
from wadati.conformal import FormulaMap
from wadati.inversion import invert_curve, invert_mapped
from wadati.rays import Model

X = np.arange(10, 160, 10.0)
T = (20 * np.arcsinh(X / 80)).round(2)
CRUST = Model([0, 30, 30, 200], vp=[5, 6.5, 8, 9])
CURVES = {
    "formula": lambda: inversion.formula_curve("14*x - x^3/500", 2, unit="deg", radius_km=5000),
    "cubic": lambda: inversion.cubic_curve(0.2, 1e-6, 150, errors=(1e-3, 1e-8)),
    "polynomials": lambda: inversion.fit_polynomials(X, T, {70: 2, 150: 2}, concave=True),
    "spline": lambda: inversion.fit_curve(X, T + 3 * (X == 80)),
    "rays": lambda: inversion.ray_curve(X, T),
    "branches": lambda: inversion.branch_curve(CRUST.branches("P", 0, 600)),
}
HILL = FormulaMap("z + 300/(300 - z)")


@pytest.fixture(params=["pickle", "deepcopy"])
def copied(request):
    return copy.deepcopy if request.param == "deepcopy" else lambda x: pickle.loads(pickle.dumps(x))


def facts(profile):
    columns = profile.depth_km, profile.velocity_km_s, profile.velocity_low_km_s
    warnings = [(each, each.code) for each in profile.warnings]
    return repr(profile), profile.radius_km, profile.velocity_at(0.1), columns, warnings


@pytest.mark.parametrize("make", CURVES.values(), ids=CURVES)
def test_a_copy_of_a_profile_is_the_same_and_its_curve_inverts_alike(make, copied):
    profile = invert_curve(make(), distance_km=[50, 100])
    twin = copied(profile)
    np.testing.assert_equal(facts(twin), facts(profile))
    np.testing.assert_equal(facts(invert_curve(twin.curve, distance_km=[50, 100])), facts(profile))


@pytest.mark.parametrize("name", ["formula", "cubic", "spline"])
def test_a_copy_of_a_mapped_profile_has_the_same_rays_and_curve(name, copied):
    found = invert_mapped(HILL, copied(CURVES[name]()), distance_km=[50, 100])
    twin = copied(found)
    assert twin.medium == found.medium
    np.testing.assert_equal(twin.ray(1).pieces, found.ray(1).pieces)
    assert twin.flat_profile.curve.time_s(70) == found.flat_profile.curve.time_s(70)


def test_a_copy_of_a_cubic_fit_gives_the_same_curve(copied):
    north, east = [10, 0, -20, 0, 5, 0, -8], [0, 15, 0, -25, 0, 30, 0]
    distance = np.hypot(north, east)
    time = (14 * distance - 0.002 * distance**3).round(1)
    fit = inversion.fit_epicentre_and_cubic(north, east, time, radius_km=6000)
    np.testing.assert_equal(*(facts(invert_curve(each.curve())) for each in (copied(fit), fit)))
