"""The prover for claims with no calculus in them.

Every value becomes a quotient of polynomials in real unknowns. A root, exponential, logarithm,
cosine or angle is one more unknown, with the facts that define it. Where a value depends on a sign
that is not known, the work splits into cases. Most equations then reduce to 0 = 0, and z3 is asked
about the rest.
"""

from wadati.proofs.checker.algebra.prover import proves
from wadati.proofs.checker.algebra.solutions import suggested_points

__all__ = ["proves", "suggested_points"]
