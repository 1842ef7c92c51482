"""Which names vary with the variable of a derivative, an integral or a limit.

A name is a constant unless a premise ties it to the variable, as x² + y² = 1 does.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

import sympy
from sympy import Derivative, Expr, Symbol
from sympy.core.function import AppliedUndef

from wadati.proofs.checker.algebra import proves
from wadati.proofs.checker.calculus.derivatives import derivative
from wadati.proofs.checker.calculus.obstacles import Undecided
from wadati.proofs.checker.definitions import PosedClaim, apply_definitions, is_unnamed_in, operands
from wadati.proofs.checker.expressions import BigO, evaluated
from wadati.proofs.checker.trees import CALCULUS, all_variables, has_calculus, sides_of
from wadati.proofs.relations import Relation, symbols_of


@dataclass(frozen=True)
class Rates:
    """The derivatives of the names that vary, from ``equations``, where ``jacobian`` is not 0."""

    of: Mapping[Symbol, Expr] = field(default_factory=dict)
    equations: tuple[Expr, ...] = ()
    jacobian: Expr = sympy.S.One


def bare_names(statement: PosedClaim, variable: Symbol | None = None) -> set[Symbol]:
    """The names that are differentiated by themselves, and so must be meant to vary."""
    found = sides_of(*statement.claims, *statement.premises).atoms(Derivative)
    return {
        one.expr
        for one in found
        if one.expr.is_Symbol
        and one.expr not in one.variables
        and variable in (None, *one.variables)
    }


def with_definitions(written: PosedClaim) -> PosedClaim:
    """Apply definitions, but not so as to turn a name that is meant to vary into a constant."""
    variables = all_variables((*written.claims, *written.premises))
    written = _with_roots(written, variables)
    equations = [one for one in written.premises if one.operator == "="]
    # With x² + y² = 25 and y = 4, y still varies with x.
    implicit = [
        e for e in equations if not any(s.is_Symbol and s not in variables for s in sides_of(e))
    ]
    tied = symbols_of(*[one for one in implicit if variables & {*symbols_of(one)}])
    placed = symbols_of(*[one for one in equations if len(symbols_of(one)) == 1])
    kept = {*tied} & {*placed} & operands(written).free_symbols
    statement = apply_definitions(written, kept)
    # With p = sin(i)/v(z) and the derivative of i, it is i that varies and p that does not.
    for variable in sympy.ordered(variables):
        for name in bare_names(statement, variable) - Dependence(statement).tied(variable):
            formulas = statement.definitions.items()
            holders = [old for old, new in formulas if {name, variable} <= new.free_symbols]
            kept |= set(holders) if len(holders) == 1 else set()
    return apply_definitions(written, kept) if kept else statement


def _with_roots(written: PosedClaim, variables: set[Symbol]) -> PosedClaim:
    """With t > 0, the premise t² = t0² + x²/v² defines t as a function of x."""
    variables = variables | sympy.Tuple(*sides_of(*written.claims).atoms(BigO)).free_symbols
    plain = [one for one in written.premises if one.operator != "=" and not has_calculus(one)]

    def solved(premise: Relation) -> Relation:
        name, exponent = premise.left.as_base_exp()
        names = premise.right.free_symbols
        is_square = premise.operator == "=" and name.is_Symbol and exponent == 2
        if not is_square or name in names | variables or not names & variables:
            return premise
        if not proves(Relation(name, 0, ">="), plain, quickly=True):
            return premise
        return Relation(name, sympy.Pow(premise.right, sympy.S.Half, evaluate=False))

    return replace(written, premises=tuple(map(solved, written.premises)))


class Dependence:
    """The ties of a statement. ``is_certain`` turns false once one of two readings is chosen."""

    def __init__(self, statement: PosedClaim) -> None:
        self.statement, self.is_certain = statement, True
        self.variables = all_variables((*statement.claims, *statement.premises))
        # An equation in one name only says where it is.
        self.equations = [
            premise
            for premise in statement.premises
            if premise.operator == "="
            and len(symbols_of(premise)) > 1
            and not sides_of(premise).has(*CALCULUS)
            and not self._is_law(premise)
        ]
        self._defined = {one: name for one in self.equations if (name := self._defined_by(one))}
        # "p = sin(i(z))/v(z)" is taken as a definition, but might mean that p is constant.
        varied = operands(statement)
        if sides_of(*statement.claims).has(Derivative):
            self.is_certain = not any(
                name.is_Symbol
                and is_unnamed_in(formula, self.variables)
                and not varied.has(formula)
                for name, formula in statement.definitions.items()
            )
        sides = {side for claim in statement.claims for side in (claim.left, claim.right)}
        self._is_stationary = 0 in sides and any(isinstance(one, Derivative) for one in sides)

    def _is_law(self, premise: Relation) -> bool:
        calls = sides_of(premise).atoms(AppliedUndef)
        is_inverse = {premise.left, premise.right} & self.variables
        varying = [call for call in calls if call.free_symbols & self.variables]
        # In sin(i) = p v(z) nothing but a name can keep up with v(z).
        rest = sides_of(premise).xreplace(dict.fromkeys(varying, sympy.Dummy())).free_symbols
        has_names = bool({*symbols_of(premise)} - self.variables)
        is_alone = len(varying) == 1 and has_names and not rest & self.variables
        return bool(varying) and not is_inverse and (premise.left in varying or not is_alone)

    def _defined_by(self, equation: Relation) -> Symbol | None:
        """The name that an equation such as sin(i) = p v is there to give."""
        if not isinstance(equation.left, sympy.Function) or isinstance(equation.left, AppliedUndef):
            return None
        name, others = equation.left.args[0], [one for one in self.equations if one != equation]
        taken = {*symbols_of(*others), *equation.right.free_symbols, *self.variables}
        is_given = equation.right.free_symbols & bare_names(self.statement)
        return name if name.is_Symbol and name not in taken and not is_given else None

    def tied(self, variable: Symbol) -> set[Symbol]:
        """The names that equations link to a variable, directly or through others."""
        found = {variable}
        for _ in self.equations:
            for one in self._holding(found):
                found |= {self._defined[one]} if one in self._defined else {*symbols_of(one)}
        return found - {variable}

    def _holding(self, names: set[Symbol]) -> list[Relation]:
        return [one for one in self.equations if names & set(symbols_of(one))]

    def check_constant(self, operand: Expr, variable: Symbol) -> None:
        """Refuse an integrand or the like in which a name varies in a way that is not written."""
        self._check_written(operand, variable)
        if names := operand.free_symbols & self.tied(variable):
            raise self._ambiguity(names, variable)

    def _check_written(self, operand: Expr, variable: Symbol) -> None:
        """Refuse names that only a premise with calculus in it, such as y' = y, shows to vary."""
        premises, formulas = self.statement.premises, self.statement.definitions.values()
        names = bare_names(self.statement, variable)
        for one in sympy.Tuple(*sides_of(*premises), *formulas).atoms(Derivative):
            if variable in one.variables and variable not in one.expr.free_symbols:
                names |= one.expr.free_symbols
        for premise in [one for one in premises if one.operator == "="]:
            sides = sides_of(premise)
            parts = sympy.Tuple(*sides.atoms(*CALCULUS, AppliedUndef))
            if variable not in parts.free_symbols:
                continue
            if not sides.has(AppliedUndef):
                names |= sides.free_symbols - parts.free_symbols
            elif not premise.left.has(variable):  # As in m a = F(t) + G(t).
                names |= premise.left.free_symbols
        names -= {variable, *self.tied(variable)}
        names |= {one for name in names for one in self.tied(name)} - {variable}
        for name in sympy.ordered(names & operand.free_symbols):
            raise _unwritten(name, variable)

    def note_other_readings(self, operand: Expr, variable: Symbol, is_integral: bool) -> None:
        """With p = sin(i)/(a + z), i is a constant. But the writer may have meant that p is."""
        for name, formula in self.statement.definitions.items():
            if not name.is_Symbol or variable not in formula.free_symbols:
                continue
            doubtful = self._angles(formula, variable) & operand.free_symbols
            if doubtful:
                self.is_certain = False
            if not is_integral and variable not in operand.free_symbols:
                doubtful = formula.free_symbols & operand.free_symbols
            is_unused = not operands(self.statement).has(formula)
            for other in sympy.ordered(doubtful - self.tied(variable)) if is_unused else ():
                raise Undecided(
                    f"With {name} = {formula}, either {name} or {other} may vary with "
                    f"{variable.name}. Write the one that varies as a function, such as "
                    f"{other}({variable.name})."
                )
        if variable in operand.free_symbols and not is_integral:
            return
        claims, varied = sides_of(*self.statement.claims), operands(self.statement)
        for formula in self.statement.definitions.values():
            is_shared = (formula.free_symbols & operand.free_symbols) - {variable}
            if variable in formula.free_symbols and is_shared and claims.has(formula):
                self.is_certain &= bool(varied.has(formula))

    def _angles(self, formula: Expr, variable: Symbol) -> set[Symbol]:
        """The i of sin(i)/v, where v varies: such a product is often meant to be conserved."""
        factors, defined = _factors(formula), self.statement.definitions.values()
        varying = [one for one in factors if variable in one.free_symbols]
        if not any(one in defined or isinstance(one, AppliedUndef) for one in varying):
            return set()
        waves = [one for one in factors if isinstance(one, sympy.sin | sympy.cos)]
        return {one.args[0] for one in waves if one.args[0].is_Symbol} - self.variables

    def _ambiguity(self, names: set[Symbol], variable: Symbol) -> Undecided:
        listed = " and ".join(sorted(map(str, names)))
        return Undecided(
            f"The premise {self._holding({variable})[0]} ties {listed} to {variable}, and it is "
            "not clear what is held constant. Write each name that varies as a formula in "
            f"{variable}, or divide two derivatives in one parameter."
        )

    def rates(self, operand: Expr, variable: Symbol) -> Rates:
        """How the names in what is differentiated change with the variable."""
        self._check_written(operand, variable)
        tied = self.tied(variable)
        if not (used := operand.free_symbols & tied):
            if operand.is_Symbol and operand != variable:
                raise _unwritten(operand, variable)
            return Rates()
        bare, is_mixed = bare_names(self.statement, variable) & tied, operand.has(variable)
        is_solved = any(variable in (one.left, one.right) for one in self.equations)
        if self._is_stationary or (is_mixed and not bare):
            self.is_certain = False
        if is_mixed and not bare and (is_solved or len(tied) > 1):
            if self._is_stationary and used == tied:
                return Rates()  # The premise says where the formula is stationary.
            if is_solved:
                raise self._ambiguity(used, variable)
        for names in self._choices(variable, tied, bare):
            equations = self._holding({variable, *names})
            if len(equations) == len(names) and self._is_clear(names, tied):
                return _implicit_rates(equations, list(sympy.ordered(names)), variable)
        raise self._ambiguity(used, variable)

    def _choices(
        self, variable: Symbol, tied: set[Symbol], bare: set[Symbol]
    ) -> Iterator[set[Symbol]]:
        """Sets of names that may be the ones that vary, the most likely first."""
        found = sides_of(*self.statement.claims).atoms(Derivative)
        inner = sympy.Tuple(*[one.expr for one in found if variable in one.variables])
        yield from (
            names for names in (bare, tied - self.variables, tied) if names and bare <= names
        )
        if not bare and variable not in inner.free_symbols:
            yield inner.free_symbols & tied

    def _is_clear(self, names: set[Symbol], tied: set[Symbol]) -> bool:
        """With x = r cos θ and y = r sin θ, either θ or y might be held constant."""
        held = tied - names
        used = sides_of(*self.statement.claims).atoms(Derivative)
        inner = {one.expr for one in used}
        rivals = [
            formula.free_symbols
            for formula in self.statement.definitions.values()
            if formula not in inner
        ]
        return not held or not any(one & names and one & held for one in rivals)


def _unwritten(name: Symbol, variable: Symbol) -> Undecided:
    return Undecided(
        f"No formula says how {name} depends on {variable.name}. Write {name}({variable.name}) "
        f"for an unnamed function, or define {name} by a formula."
    )


def _factors(tree: Expr) -> list[Expr]:
    """A product or quotient as it was written, with all its parts down to the factors."""
    parts = tree.args if tree.is_Mul else tree.args[:1] if tree.is_Pow and tree.exp == -1 else ()
    return [found for part in parts for found in (part, *_factors(part))]


def _implicit_rates(equations: list[Relation], names: list[Symbol], variable: Symbol) -> Rates:
    """The implicit function theorem."""
    gaps = [evaluated(one.left) - evaluated(one.right) for one in equations]
    slopes = sympy.Matrix([[derivative(gap, name) for name in names] for gap in gaps])
    jacobian = slopes.det(method="berkowitz")
    own = sympy.Matrix([-derivative(gap, variable) for gap in gaps])
    found = (slopes.adjugate() * own if len(names) > 1 else own) / jacobian
    return Rates(dict(zip(names, found, strict=True)), tuple(gaps), jacobian)
