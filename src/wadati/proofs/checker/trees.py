"""Substitution in formulas as they were written, so that x/x still says that x is not 0."""

from collections.abc import Iterable, Mapping, Sequence

import sympy
from sympy import Derivative, Dummy, Expr, Integral, Limit, Subs, Symbol
from sympy.core.function import AppliedUndef

from wadati.proofs.checker.expressions import BigO
from wadati.proofs.relations import Relation

CALCULUS = (Derivative, Integral, Limit, Subs, BigO)
_BINDERS = (Integral, Limit, Subs, sympy.Sum, sympy.Product)
_EVALUATING = (sympy.Add, sympy.Mul, sympy.Pow, sympy.Function, sympy.Max, sympy.Min)


def sides_of(*relations: Relation) -> sympy.Tuple:
    """All sides of some relations, as one thing that can be searched."""
    return sympy.Tuple(*(side for r in relations for side in (r.left, r.right)))


def has_calculus(*relations: Relation) -> bool:
    """Whether there is a derivative, an integral, a limit, an order or an unnamed function."""
    return bool(sides_of(*relations).has(*CALCULUS, AppliedUndef))


def variables_of(part: Expr) -> tuple[Symbol, ...]:
    """The symbols that the outermost operation lets vary."""
    if isinstance(part, Limit):
        return (part.args[1],)
    if isinstance(part, Derivative):
        return tuple(variable for variable, _ in part.variable_count)
    return tuple(part.variables) if isinstance(part, _BINDERS) else ()


def all_variables(relations: Iterable[Relation]) -> set[Symbol]:
    """The symbols that any operation lets vary."""
    parts = sides_of(*relations).atoms(Derivative, *_BINDERS)
    return {variable for part in parts for variable in variables_of(part)}


def rebuilt(part: Expr, arguments: Sequence[Expr]) -> Expr:
    """The same operation on other arguments, not worked out."""
    if all(new is old for new, old in zip(arguments, part.args, strict=True)):
        return part
    if isinstance(part, _EVALUATING) and not isinstance(part, AppliedUndef):
        return part.func(*arguments, evaluate=False)
    return part.func(*arguments)


def replaced(tree: Expr, values: Mapping[Expr, Expr]) -> Expr:
    """Put values in place of parts, as text. An integral then binds its variable in them too."""
    known = dict(values)

    def visit(part: Expr) -> Expr:
        if part not in known:
            known[part] = rebuilt(part, [visit(one) for one in part.args])
        return known[part]

    return visit(tree)


def replaced_sides(relation: Relation, values: Mapping[Expr, Expr]) -> Relation:
    """A relation with both sides :func:`replaced`."""
    left, right = replaced(relation.left, values), replaced(relation.right, values)
    return Relation(left, right, relation.operator)


def substituted(tree: Expr, values: Mapping[Symbol, Expr]) -> Expr:
    """Put values in place of free symbols. No operation inside takes hold of their symbols."""
    if not tree.has(Derivative, *_BINDERS):
        return replaced(tree, values)
    taken = sympy.Tuple(*values, *values.values()).free_symbols
    for old in variables_of(tree):
        if old in taken:
            new = Dummy(old.name, **old.assumptions0)
            if isinstance(tree, Derivative):
                return Subs(
                    substituted(replaced(tree, {old: new}), values), new, values.get(old, old)
                )
            tree = _renamed(tree, old, new)
    return rebuilt(tree, [substituted(one, values) for one in tree.args])


def _renamed(part: Expr, old: Symbol, new: Symbol) -> Expr:
    body = replaced(part.args[0], {old: new})
    if isinstance(part, Limit):
        return part.func(body, new, *part.args[2:])
    if isinstance(part, Subs):
        return Subs(body, part.args[1].xreplace({old: new}), part.point)
    # The ends of an inner range lie within the outer ones, and those of its own range do not.
    ranges, inside = [], False
    for variable, *ends in reversed(part.limits):
        ends = [replaced(end, {old: new}) if inside else end for end in ends]
        ranges.append((new if variable == old else variable, *ends))
        inside = inside or variable == old
    return part.func(body, *reversed(ranges))
