"""The shortest chord through a point that was found from a network of other points.

Rounding in such a point grows with the network's width, however small the circle is. So these
rules take the point to be on the circle while its power is within a share of that width squared.
"""

from functools import reduce
from itertools import combinations

from wadati.errors import InputError, NoCommonPointError
from wadati.geometry.formulas.circles import power
from wadati.geometry.formulas.cycles import Cycle
from wadati.geometry.formulas.failures import fail_if
from wadati.geometry.formulas.forms import Vector, choose, tolerance_near, vector
from wadati.geometry.formulas.registry import rule
from wadati.geometry.formulas.segments import SegmentForm
from wadati.geometry.formulas.terms import Term, is_negative, is_zero, maximum, sqrt, where


def _squared_half_chord(circle: Cycle, point: Vector, share: Term, *network: Vector) -> Term:
    if len(network) not in (3, 4):
        raise InputError(f"The network has {len(network)} points, but must have three or four.")
    tolerance = share * reduce(maximum, ((a - b).squared for a, b in combinations(network, 2)))
    inside, gap = -power(circle, point), abs(circle.offset_of(point))
    message = "The point lies {gap} outside the circle, so no chord passes through it."
    fail_if(is_negative(inside, tolerance), NoCommonPointError, message, gap=gap)
    return where(~is_zero(inside, tolerance) & ~is_negative(inside), inside, 0)


@rule("half_chord")
def half_chord_in_network(circle: Cycle, point: Vector, share: Term, *network: Vector) -> Term:
    return sqrt(_squared_half_chord(circle, point, share, *network))


@rule("shortest_chord")
def shortest_chord_in_network(
    circle: Cycle, point: Vector, share: Term, *network: Vector
) -> SegmentForm:
    outward = circle.normal_at(point) / -circle.bend
    at_centre = outward.is_zero(tolerance_near(circle.radius, point))
    along = choose(at_centre, vector(1, 0), outward.turned())
    half = along * sqrt(_squared_half_chord(circle, point, share, *network) / along.squared)
    return SegmentForm(point - half, point + half)
