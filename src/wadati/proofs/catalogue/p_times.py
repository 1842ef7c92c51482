"""The two constructions of an epicentre from three P times."""

from collections.abc import Callable
from functools import partial

import sympy
from sympy import Expr, Matrix, Symbol, sqrt, symbols

from wadati.geometry import Point, Sketch
from wadati.hypocentre import construct_hyperbolas, construct_tangent_circle
from wadati.proofs.catalogue.registry import entry
from wadati.proofs.checker.builder import ProofBuilder, unique_solution
from wadati.proofs.relations import Relation, greater, substitute

x, y, b, origin, *TIMES = symbols("x y b t_0 t_A t_B t_C", real=True)
a, c, v, R, *LEADS = symbols("a c v R l_B l_C", positive=True)
PLACES = (0, 0), (a, 0), (b, c)


def _distance(place: tuple[Expr, Expr]) -> Expr:
    return sqrt((x - place[0]) ** 2 + (y - place[1]) ** 2)


def _differences(proof: ProofBuilder) -> list[Relation]:
    """That the source is R from the first station, and further by a known lead from each other."""
    travel = proof.premise(
        "P leaves (x, y) on the ground at the time t₀. It reaches A at the origin, and later "
        "B at (a, 0) and C at (b, c).",
        *(Relation(_distance(p), v * (t - origin)) for p, t in zip(PLACES, TIMES, strict=True)),
    )
    leads = proof.premise(
        "The lead is the way that P has still to go when it reaches A, which is R from the source.",
        *(Relation(lead, v * (t - TIMES[0])) for lead, t in zip(LEADS, TIMES[1:], strict=True)),
        Relation(R, travel[0].right),
    )
    meanings = {one.left: one.right for one in (*leads, *travel)}
    found = [Relation(_distance(p), R + lead) for p, lead in zip(PLACES, [0, *LEADS], strict=True)]
    proof.step(
        "So the unknown t₀ drops out.",
        found,
        lambda *stated: [substitute(one, meanings) for one in stated],
        result=False,
    )
    return found


def _crossing(
    proof: ProofBuilder, distances: list[Relation], method: Callable[..., Sketch]
) -> None:
    """Solve for the source, and compare a construction with it."""
    first, *others = (Relation(one.left**2, one.right**2) for one in distances)
    lines = [Relation(one.left - first.left, one.right - first.right) for one in others]
    solved = unique_solution([Relation(sympy.expand(e.left - e.right), 0) for e in lines], [x, y])
    solved = {name: sympy.collect(sympy.expand(f), R, sympy.factor) for name, f in solved.items()}
    text = "Square them, and take the first from the others. The source is on a line, placed by R."
    proof.satisfy(text, lines, solved, result=True)
    with proof.assuming(*(Relation(sympy.expand(e.left - e.right), 0) for e in lines)):
        proof.state(
            "No other point meets those two equations.", *map(Relation, solved, solved.values())
        )

    start, along = (Matrix(symbols(f"x_{n} y_{n}", real=True)) for n in (0, 1))
    on_line = substitute(first, dict(zip((x, y), start + R * along, strict=True)))
    lead, middle = along.dot(along) - 1, start.dot(along)
    root = sqrt(middle**2 - lead * start.dot(start))

    def check(one: Expr, other: Expr) -> list[Relation]:
        return [Relation(on_line.left - on_line.right, lead * (R - one) * (R - other))]

    reach, _ = proof.claim(
        "Write that as (x₀ + x₁ R, y₀ + y₁ R). The first equation is then a quadratic with these "
        "roots, so at most two sources fit: one for each root that is real and positive.",
        {Symbol("R_1"): (-middle - root) / lead, Symbol("R_2"): (-middle + root) / lead},
        check,
        result=True,
    )
    parts = [f.subs(R, 0) for f in solved.values()] + [f.diff(R) for f in solved.values()]
    reach = reach.subs(dict(zip([*start, *along], parts, strict=True)))

    def kernel(speed: float, east: float, u: float, w: float, *leads: float) -> list[float]:
        arrivals = {"A": (0, 0, 0), "B": (east, 0, leads[0] / speed), "C": (u, w, leads[1] / speed)}
        sketch = method(arrivals, vp=speed)
        place, time = sketch["epicentre"].value, sketch["origin time"].value
        assert isinstance(place, Point) and isinstance(time, float)
        return [float(place.x), float(place.y), time]

    ranges = {v: (5, 7), a: (60, 80), b: (20, 40), c: (50, 70)} | dict.fromkeys(LEADS, (3, 15))
    outputs = [*(value.subs(R, reach) for value in solved.values()), -reach / v]
    proof.compare(f"hypocentre.{method.__name__}", kernel, list(ranges), outputs, ranges)


@entry("a classical construction")
def p_hyperbolas(proof: ProofBuilder) -> None:
    """Two P times put a source at depth 0 on a hyperbola, and three leave at most two places."""
    distances, lead = _differences(proof), LEADS[0]
    with proof.assuming(
        Relation(lead, a, "<"), Relation(_distance(PLACES[1]), _distance(PLACES[0]) + lead)
    ):
        proof.state(
            "If the lead at B is less than a, the source is on a hyperbola whose foci are A and B, "
            "and on the branch nearer A.",
            Relation((2 * x - a) ** 2 / lead**2 - 4 * y**2 / (a**2 - lead**2), 1),
            greater(a, 2 * x),
        )
    _crossing(proof, distances, construct_hyperbolas)


@entry("a classical construction")
def p_tangent_circle(proof: ProofBuilder) -> None:
    """The epicentre is the centre of a circle through the first station, touching two more."""
    distances, source = _differences(proof), Matrix([x, y])
    for name, place, lead, distance in zip("BC", PLACES[1:], LEADS, distances[1:], strict=True):
        station = Matrix(place)
        contact = source + R * (station - source) / (R + lead)
        with proof.assuming(Relation(distance.left**2, distance.right**2)):
            proof.claim(
                f"The circle of radius R about the source meets the circle about {name}, whose "
                "radius is the lead, at this point. Their radii there are opposite, so they touch.",
                dict(zip(symbols(f"x_{name} y_{name}"), contact, strict=True)),
                partial(_touching, station, lead),
            )
    _crossing(proof, distances, construct_tangent_circle)


def _touching(station: Matrix, lead: Expr, *contact: Expr) -> list[Relation]:
    out, back = Matrix(contact) - Matrix([x, y]), Matrix(contact) - station
    return [
        Relation(out.dot(out), R**2),
        Relation(back.dot(back), lead**2),
        Relation(out.dot(back), -R * lead),
    ]
