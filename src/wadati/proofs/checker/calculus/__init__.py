"""Derivatives, integrals, limits and orders, each reduced to facts that algebra can check."""
