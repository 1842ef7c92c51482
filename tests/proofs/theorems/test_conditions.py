"""Conditions leave out the degenerate positions that assumptions allow, and no others."""

import pytest

from wadati.geometry import Line, Segment, Sketch, midpoint, perpendicular, point_on
from wadati.proofs import Statement, verify

SKETCH = Sketch()
A, B, C, D = map(SKETCH.point, "ABCD", [(0, 0), (6, 1), (2, 5), (-2, 3)])
PARALLELOGRAM = [Statement.parallel((A, B), (C, D)), Statement.parallel((A, D), (B, C))]
BISECT = Statement.equal(midpoint(A, C), midpoint(B, D))
ALTITUDES = [perpendicular(p, Line.through(q, r)) for p, q, r in ((A, B, C), (B, C, A), (C, A, B))]


@pytest.mark.parametrize(
    ("claim", "assume"),
    [
        (BISECT, PARALLELOGRAM),
        (Statement.concurrent(*ALTITUDES), Statement.equal_lengths((A, B), (A, C))),
        (Statement.equal_lengths((A, B), (A, C)), Statement.equal_angles((A, B, C), (A, C, B))),
        (
            Statement.perpendicular((A, C), (B, D)),
            Statement.equal_lengths((A, B), (B, C), (C, D), (D, A)),
        ),
    ],
    ids=["parallelogram", "altitudes", "isosceles", "rhombus"],
)
def test_a_flat_figure_is_left_out_by_a_condition(claim, assume):
    proof = verify(claim, assume=assume, time_limit_s=300)
    assert proof.status == "proved", proof.message
    assert "A, B and C are not collinear" in map(str, proof.conditions)


@pytest.mark.parametrize(
    ("claim", "assume"),
    [
        (BISECT, [*PARALLELOGRAM, Statement.collinear(A, B, C)]),
        (BISECT, [PARALLELOGRAM[0], Statement.equal_lengths((A, B), (C, D))]),
        (Statement.collinear(A, B, C), PARALLELOGRAM),
        (
            Statement.collinear(A, B, C),
            Statement.equal((B - A).cross(C - A) * (B - A).cross(D - A), 0),
        ),
    ],
    ids=["only flat", "crossed", "true only if flat", "either of two"],
)
def test_no_other_way_to_meet_the_assumptions_is_left_out(claim, assume):
    assert verify(claim, assume=assume).status == "refuted"


def test_a_condition_from_solving_is_in_the_coordinates_of_the_sketch():
    """The proof turns AB on to the x axis, and the formula must not depend on that."""
    claim = Statement.equal_lengths(*((midpoint(p, C), midpoint(p, D)) for p in (A, B)))
    conditions = verify(
        claim, assume=Statement.equal(C.distance(D), 2), time_limit_s=300
    ).conditions
    assert any("in the coordinates of the proof" in str(one) for one in conditions)

    def value(condition, motion):
        places = {p.name: motion(complex(*p.value)) for p in (A, B, C, D)}
        values = {f"x_{n}": z.real for n, z in places.items()}
        values |= {f"y_{n}": z.imag for n, z in places.items()}
        return float(condition.left.subs({s: values[s.name] for s in condition.left.free_symbols}))

    for one in conditions:
        assert value(one, lambda z: z * (0.6 + 0.8j) + 3) == pytest.approx(value(one, lambda z: z))


def test_the_converse_of_ceva_holds_for_points_within_the_sides():
    sketch = Sketch()
    a, b, c = map(sketch.point, "ABC", [(0, 0), (6, 1), (2, 5)])
    for name, side in zip("DEF", ((b, c), (c, a), (a, b)), strict=True):
        sketch[name] = point_on(Segment(*side), 0.4)
    d, e, f = (sketch[name] for name in "DEF")
    one = b.distance(d) * c.distance(e) * a.distance(f)
    other = d.distance(c) * e.distance(a) * f.distance(b)
    proof = verify(Statement.concurrent((a, d), (b, e), (c, f)), assume=Statement.equal(one, other))
    assert proof.status == "proved"
    assert {"D is within BC", "A and D are different"} <= set(map(str, proof.conditions))
