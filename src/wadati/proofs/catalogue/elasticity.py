"""Elastic constants from the two wave speeds."""

from sympy import Expr, Symbol, symbols

from wadati import rays
from wadati.proofs.catalogue.registry import entry
from wadati.proofs.checker.builder import ProofBuilder
from wadati.proofs.relations import Relation, greater

vp, vs, rho, mu = symbols("v_P v_S rho mu", positive=True)
lame = Symbol("lambda", real=True)
_RANGES = {vp: (6.0, 9.0), vs: (3.0, 4.0), rho: (2.4, 4.0)}


def _constants(proof: ProofBuilder, result: bool) -> list[Expr]:
    proof.assume(greater(vp, vs))
    speeds = proof.premise(
        "The speeds of waves in an isotropic solid of density ρ.",
        Relation(vp**2, (lame + 2 * mu) / rho),
        Relation(vs**2, mu / rho),
    )
    return list(proof.solve("Solve for Lamé's constants.", speeds, lame, mu, result=result))


@entry("Masatsuka 1949")
def lame_constants(proof: ProofBuilder) -> None:
    """Lamé's constants follow from the two speeds and the density."""
    found = _constants(proof, result=True)
    proof.compare("rays.lame_constants", rays.lame_constants, [vp, vs, rho], found, _RANGES)


@entry("Masatsuka 1949")
def poisson_ratio(proof: ProofBuilder) -> None:
    """Poisson's ratio follows from the two speeds alone."""
    constants = dict(zip((lame, mu), _constants(proof, result=False), strict=True))
    stretch = Symbol("e_1", positive=True)
    side, ratio = symbols("e_2 sigma", real=True)
    rod = proof.premise(
        "A rod is stretched by e₁. Its sides are free of stress in Hooke's law, and strain by e₂.",
        Relation(lame * (stretch + 2 * side), -2 * mu * side),
        Relation(ratio, -side / stretch),
    )
    general = proof.solve("Solve for Poisson's ratio σ.", rod, ratio, side)[0]
    found = proof.rewrite("The density cancels.", ratio, general.subs(constants), result=True)
    proof.compare("rays.poisson_ratio", rays.poisson_ratio, [vp, vs], [found], _RANGES)
