"""The assumptions and definitions in force at one line of a derivation, read as relations."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from graphlib import CycleError, TopologicalSorter

from sympy import Expr
from sympy.core.function import AppliedUndef

from wadati.errors import InputError
from wadati.proofs.checker.definitions import with_function
from wadati.proofs.checker.trees import all_variables, replaced
from wadati.proofs.readers.lines import DEFINED, Given
from wadati.proofs.readers.notation import plain_name
from wadati.proofs.readers.statements import StatementReader, is_kind, split_chain
from wadati.proofs.relations import Relation


@contextmanager
def _on_line(given: Given) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"line {given.line}: {error}") from None


def _defines_function(given: Given) -> bool:
    head = DEFINED.fullmatch(split_chain(given.text)[0][0]) if given.name else None
    return bool(head and head[2])


class Premises:
    """Reads claims with the names that the premises define.

    A function that "let" defines is written out wherever it is called. As a premise, f(x) = 1/x
    would also say something of a variable x elsewhere.
    """

    def __init__(self, given: Sequence[Given], euler_number: bool) -> None:
        self.reader = StatementReader("real", [])
        functions = [one for one in given if _defines_function(one)]
        for one in functions:
            self.reader.names.declare(plain_name(one.name), "function")
            self.reader.names.defined.add(plain_name(one.name))
        for one in given:
            if is_kind(one.text):
                with _on_line(one):
                    self.reader.declare([one.text])
        self.reader.declare(one.text for one in given if not is_kind(one.text))
        self.reader.names.settle_e(["e"] if euler_number else [])
        read: list[tuple[Given, Relation]] = []
        for one in given:
            with _on_line(one):
                read += [(one, relation) for relation in self.reader.assumed([one.text])]
                _check_definition(one, read[-1][1] if one.name else None)
        self._functions = _function_formulas(read, functions)
        self.relations = [self._written_out(r) for one, r in read if one not in functions]

    def claim(self, left: str, operator: str, right: str) -> Relation:
        """One link, unevaluated."""
        if not (left and right):
            raise InputError("A side is missing. Put a formula on each side.")
        return self._written_out(
            Relation(self.reader.tree(left), self.reader.tree(right), operator)
        )

    def _written_out(self, relation: Relation) -> Relation:
        left, right = relation.left, relation.right
        for call, formula in self._functions:
            left, right = with_function(left, call, formula), with_function(right, call, formula)
        return Relation(left, right, relation.operator)


def _check_definition(given: Given, relation: Relation | None) -> None:
    if relation is None:
        return
    name = relation.left
    arguments = name.args if isinstance(name, AppliedUndef) else (name,)
    if not all(one.is_Symbol for one in arguments) or len(set(arguments)) < len(arguments):
        raise InputError(
            f"{given.text.partition('=')[0].strip()} cannot be defined. Choose another name, and "
            "for a function a different variable for each argument."
        )


def _function_formulas(
    read: list[tuple[Given, Relation]], functions: list[Given]
) -> list[tuple[Expr, Expr]]:
    """Each function's call and formula, before those of the functions that it calls."""
    stated = {str(r.left): r for _, r in read if r.operator == "=" and r.left.is_Symbol}
    defined = {plain_name(one.name): (one, relation) for one, relation in read if one.name}
    uses = {
        name: _names_in(r.right) - set(map(str, r.left.args)) for name, (_, r) in defined.items()
    }
    try:
        order = list(TopologicalSorter(uses).static_order())
    except CycleError as error:
        given = max(defined[name][0] for name in error.args[1])
        raise InputError(
            f"line {given.line}: {given.name} is defined in terms of itself. Choose a new name, or "
            "use 'assume' for an equation that it must meet."
        ) from None
    calls = [defined[n][1] for n in reversed(order) if n in defined and defined[n][0] in functions]
    return [(one.left, _opened(one, list(stated.values()))) for one in calls]


def _names_in(formula: Expr) -> set[str]:
    return {*map(str, formula.free_symbols), *(call.name for call in formula.atoms(AppliedUndef))}


def _opened(function: Relation, equations: list[Relation]) -> Expr:
    """A function's formula, with the names that depend on its variables written out.

    After "let v = a + g*z" and "let u(z) = 1/v", u(0) must be 1/a.
    """
    own = {*function.left.args, *all_variables([function])}
    varying, ordered = set(own), []
    while new := [e for e in equations if e.left not in varying and e.right.free_symbols & varying]:
        varying |= {equation.left for equation in new}
        ordered += new
    formula = function.right
    for _ in ordered:
        formula = replaced(formula, {equation.left: equation.right for equation in ordered})
    return formula
