"""Decide each step of a derivation: by exact algebra, or by a counterexample."""
