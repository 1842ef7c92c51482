"""What the kernel is asked about each case, and the coordinates that a reader needs to follow."""

from collections.abc import Sequence
from operator import add, mul, sub, truediv

import sympy
from sympy import Expr

from wadati.geometry.formulas.terms import Term
from wadati.proofs.checker.algebra import proves
from wadati.proofs.checker.kernel import decide
from wadati.proofs.derivation import Premise
from wadati.proofs.relations import Relation
from wadati.proofs.theorems.cases import SketchCase
from wadati.proofs.theorems.coordinates import Coordinates
from wadati.proofs.theorems.meanings import Equation, Meaning
from wadati.proofs.theorems.names import listed, name_of
from wadati.proofs.theorems.quotients import Quotient, unknowns_in
from wadati.proofs.theorems.reading import TermReading
from wadati.proofs.theorems.theorem import Theorem

_ARITHMETIC = {"add": add, "subtract": sub, "multiply": mul, "divide": truediv}
_MOST_TERMS_UNREDUCED = 300
"""An equation with more terms in its items' coordinates reaches the kernel in lowest terms."""
_MOST_UNREDUCED = 4
"""So do the equations after these, which mostly differ from them in a sign or a point."""
_MOST_TERMS_WITH_SIGNS = 500
"""z3 does not finish on more."""
_MOST_TERMS_SHOWN = 24


def _size(value: Quotient) -> int:
    return len(value.top) + len(value.bottom)


def _unreduced(theorem: Theorem, reading: TermReading, equation: Equation) -> Relation | None:
    """A statement's equation with the items' coordinates put in. None if it is too long."""
    field, written, size = reading.field, dict[Term, Expr](), 0

    def write(term: Term) -> Expr:
        nonlocal size
        if term not in written:
            if term.operator in _ARITHMETIC and term not in theorem.owners:
                written[term] = _ARITHMETIC[term.operator](*map(write, term.operands))
            else:
                value = reading(term)
                size += _size(value)
                if size > _MOST_TERMS_UNREDUCED or unknowns_in(*value) - plain:
                    raise OverflowError
                written[term] = field.expression(value)
        return written[term]

    roots = {place for place in field.squares if not field.meanings[place].has(sympy.Dummy)}
    plain = roots.union(range(len(reading.inputs)))
    try:
        return Relation(*map(write, equation))
    except OverflowError:
        return None


def checks_of(
    theorem: Theorem, claim: Meaning, cases: Sequence[SketchCase]
) -> tuple[Relation, ...]:
    """The claim's equations in cases where they are identities."""
    checks: dict[Relation, None] = {}
    for case in cases:
        for equation in claim.equations:
            has_room = len(checks) < _MOST_UNREDUCED
            check = _unreduced(theorem, case.reading, equation) if has_room else None
            checks[check or Relation(_in_lowest_terms(case.reading, equation), 0)] = None
    return tuple(checks)


def _in_lowest_terms(reading: TermReading, equation: Equation) -> Expr:
    """The difference of the sides; for a sum of angles, a multiple of its sine."""
    gap = reading.field.subtract(*map(reading, equation))
    turn = reading.angles.turn_of_sum(gap)
    return reading.field.expression(gap if turn is None else turn[1])


def settles(reading: TermReading, gap: Quotient) -> bool:
    """Whether the signs of a case make a gap 0. Mostly that is because they cannot all hold."""
    field = reading.field
    factors = [[field.factor_named[name] for name in names] for names, _ in field.chosen]
    if sum(len(factor) for product in factors for factor in product) > _MOST_TERMS_WITH_SIGNS:
        return False
    signs = tuple(
        Relation(sympy.Mul(*map(field.to_sympy, product)), 0, ">" if side > 0 else "<")
        for product, (_, side) in zip(factors, field.chosen, strict=True)
    )
    conflict = Relation(1, 0)
    if proves(conflict, signs, quickly=True):
        return True
    if len(gap.top) <= _MOST_TERMS_WITH_SIGNS and gap.rational is None:
        verdict = decide(Relation(field.to_sympy(gap.top), 0), signs).status
        if verdict != "undecided":
            return verdict == "proved"
    return proves(conflict, signs)


def premises_of(
    theorem: Theorem, coordinates: Coordinates, cases: Sequence[SketchCase]
) -> tuple[Premise, ...]:
    """How the unknowns were chosen, and the coordinates that are short and hold in all cases."""
    recording, sentences = theorem.recording, []
    if pinned := [name_of(recording, index) for index in coordinates.pinned]:
        axis = f", and {pinned[1]} on the positive x axis" if pinned[1:] else ""
        sentences.append(f"A rigid motion changes nothing, so put {pinned[0]} at the origin{axis}.")
    if sliders := [name_of(recording, index) for index in coordinates.sliders.values()]:
        sentences.append(
            f"A rational parameter moves {'each of ' * bool(sliders[1:])}{listed(sliders)}."
        )
    formulas = []
    for term, symbol in theorem.symbols.items():
        values = [case.reading.known.get(term) for case in cases]
        if values[0] is None or _size(values[0]) > _MOST_TERMS_SHOWN:
            continue
        if all(value == values[0] for value in values):
            forms = {case.reading.field.expression(values[0]) for case in cases}
            if len(forms) == 1 and forms != {symbol}:
                formulas.append(Relation(symbol, forms.pop()))
    sentences.append(
        "The sketch's steps give the coordinates" + (", such as:" if formulas else ".")
    )
    return (Premise(" ".join(sentences), tuple(formulas)),)
