"""Figures of conformal maps."""
