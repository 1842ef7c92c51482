"""Premises that define a name or a function, put in place of it everywhere."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import sympy
from sympy import Derivative, Expr, Integral, Limit, Symbol
from sympy.core.function import AppliedUndef

from wadati.proofs.checker.expressions import BigO, evaluated
from wadati.proofs.checker.trees import (
    all_variables,
    has_calculus,
    rebuilt,
    replaced,
    sides_of,
    substituted,
)
from wadati.proofs.relations import Relation

_SIGNS = {
    "positive": ">",
    "negative": "<",
    "nonnegative": ">=",
    "nonpositive": "<=",
    "nonzero": "!=",
}
_OTHER_KINDS = ("integer", "even", "odd", "prime", "rational", "irrational", "imaginary", "zero")
"""No relation says these, so a name of such a kind is replaced only by a formula of that kind."""


@dataclass(frozen=True)
class PosedClaim:
    """Claims and premises, with the definitions that have been applied to them.

    Attributes
    ----------
    claims, premises : tuple of Relation
        As they were written, but for the names that were replaced.
    definitions : mapping
        The formula of each name, and of each function at its own arguments.
    """

    claims: tuple[Relation, ...]
    premises: tuple[Relation, ...]
    definitions: Mapping[Expr, Expr] = field(default_factory=dict)

    def without(self, premise: Relation, name: Expr, formula: Expr) -> "PosedClaim":
        """The statement in which a premise has become the definition of a name."""

        def applied(tree: Expr) -> Expr:
            if isinstance(name, Symbol):
                return replaced(tree, {name: formula})
            return with_function(tree, name, formula)

        def both(relation: Relation) -> Relation:
            return Relation(applied(relation.left), applied(relation.right), relation.operator)

        return PosedClaim(
            tuple(map(both, self.claims)),
            tuple(both(other) for other in self.premises if other != premise),
            {old: applied(value) for old, value in self.definitions.items()} | {name: formula},
        )


def apply_definitions(
    statement: PosedClaim, kept: Collection[Symbol] = (), *, of_functions: bool = True
) -> PosedClaim:
    """Apply every definition, names first. Names in ``kept`` and variables of calculus stay.

    Each is applied to all the others at once, so a circle of them ends as a plain equation.
    """
    variables = all_variables((*statement.claims, *statement.premises))
    while True:
        calls = list(_function_definitions(statement, variables)) if of_functions else []
        fixed = {*kept, *variables, *(argument for _, call, _ in calls for argument in call.args)}
        names = list(_name_definitions(statement, fixed, variables))
        # With y = x² and y = 4, the first says how y varies and the second only where it is.
        names.sort(key=lambda found: not found[2].free_symbols & variables)
        found = names[0] if names else _clearest(calls, statement, variables)
        if found is None:
            return statement
        statement = statement.without(*found)


_Definition = tuple[Relation, Expr, Expr]
"""A premise, what it defines, and the formula."""


def _readings(premises: Sequence[Relation]) -> Iterator[_Definition]:
    """Equations from left to right, and only then from right to left."""
    equations = [p for p in premises if p.operator == "=" and not sides_of(p).has(BigO, sympy.oo)]
    yield from ((premise, premise.left, premise.right) for premise in equations)
    yield from ((premise, premise.right, premise.left) for premise in equations)


def _name_definitions(
    statement: PosedClaim, fixed: Collection[Symbol], variables: Collection[Symbol]
) -> Iterator[_Definition]:
    varied = operands(statement).free_symbols
    for premise, name, formula in _readings(statement.premises):
        if not isinstance(name, Symbol) or name in fixed or formula.has(name):
            continue
        if name == premise.right and formula in variables:
            continue  # "x = a" says where the variable x is. It does not make a vary.
        if name == premise.right and name not in varied and is_unnamed_in(formula, variables):
            continue  # "sin(i(z))/v(z) = p" says that the formula is constant.
        kinds = [kind for kind in _OTHER_KINDS if name.assumptions0.get(kind)]
        if all(getattr(evaluated(formula), f"is_{kind}") for kind in kinds):
            yield premise, name, formula


def operands(statement: PosedClaim) -> sympy.Tuple:
    """All that is differentiated, integrated or taken to a limit."""
    parts = sides_of(*statement.claims, *statement.premises).atoms(Derivative, Integral, Limit)
    return sympy.Tuple(*[part.args[0] for part in parts])


def is_unnamed_in(formula: Expr, variables: Collection[Symbol]) -> bool:
    """Whether a formula depends on one of some variables through an unnamed function."""
    free = formula.free_symbols & set(variables)
    return any(call.free_symbols & free for call in formula.atoms(AppliedUndef))


def _function_definitions(
    statement: PosedClaim, variables: Collection[Symbol]
) -> Iterator[_Definition]:
    for premise, call, formula in _readings(statement.premises):
        if not isinstance(call, AppliedUndef) or formula.has(call.func):
            continue
        own = set(call.args)
        if len(own) < len(call.args) or not all(isinstance(one, Symbol) for one in own):
            continue
        # Neither "y² = f(x)" nor "f(x) = 1, x > 0" says that f is constant everywhere.
        plain = sides_of(*[one for one in statement.premises if not has_calculus(one)])
        is_backwards = call != premise.left and formula.free_symbols
        if not own & formula.free_symbols and (is_backwards or own & plain.free_symbols):
            continue
        # "f(a) = 0" gives one value of f, unless a is a variable of calculus.
        if own <= {*formula.free_symbols, *variables} and (
            not call.is_positive or evaluated(formula).is_positive
        ):
            yield premise, call, formula


def _clearest(
    found: Sequence[_Definition], statement: PosedClaim, variables: Collection[Symbol]
) -> _Definition | None:
    """A function's only definition, or the one whose arguments stand for nothing else."""
    for premise, call, formula in found:
        others = [p for p in (*statement.claims, *statement.premises) if p != premise]
        has_rival = any(p != premise and other.func == call.func for p, other, _ in found)
        if not has_rival or not (set(call.args) - set(variables)) & sides_of(*others).free_symbols:
            return premise, call, formula
    return None


def with_function(tree: Expr, call: Expr, formula: Expr) -> Expr:
    """Put a formula in place of every call of a function."""
    if not tree.has(call.func):
        return tree
    arguments = [with_function(one, call, formula) for one in tree.args]
    if tree.func != call.func or len(arguments) != len(call.args):
        return rebuilt(tree, arguments)
    pairs = zip(call.args, arguments, strict=True)
    return substituted(formula, {old: new for old, new in pairs if old != new})


def kind_premises(name: Expr, formula: Expr) -> list[Relation]:
    """What the kind of a name says about its formula.

    Names are real unless they are said not to be, so one that is given I is taken as complex.
    """
    if not isinstance(name, Symbol):
        return []
    value = evaluated(formula)
    for kind, operator in _SIGNS.items():
        if name.assumptions0.get(kind):
            return [] if getattr(value, f"is_{kind}") else [Relation(formula, 0, operator)]
    is_complex = formula.has(sympy.I) or not all(one.is_real for one in formula.free_symbols)
    if not name.is_real or is_complex or value.is_real:
        return []
    return [Relation(sympy.im(formula, evaluate=False), 0)]
