"""Formulas from text, and exact arithmetic. Loading any of it loads sympy."""
