"""Checked derivations: the library's own formulas, and your claims, files and sketches.

A verdict is ``proved``, ``refuted`` with a counterexample, or ``undecided``. Agreement at sample
points is reported as evidence, and never as proof.
"""

from wadati.proofs.catalogue.index import derivation_names, prove, prove_all
from wadati.proofs.checked_lines import CheckedDerivation, CheckedLine
from wadati.proofs.derivation import Derivation, KernelCheck, Premise, Step, render
from wadati.proofs.relations import Relation
from wadati.proofs.theorems.statements import Statement
from wadati.proofs.user_claims.conformal_maps import verify_conformal
from wadati.proofs.user_claims.derivation_files import verify_derivation, verify_file
from wadati.proofs.user_claims.identities import verify
from wadati.proofs.user_claims.turning_rays import ray_integrals

__all__ = [
    "CheckedDerivation",
    "CheckedLine",
    "Derivation",
    "KernelCheck",
    "Premise",
    "Relation",
    "Statement",
    "Step",
    "derivation_names",
    "prove",
    "prove_all",
    "ray_integrals",
    "render",
    "verify",
    "verify_conformal",
    "verify_derivation",
    "verify_file",
]
