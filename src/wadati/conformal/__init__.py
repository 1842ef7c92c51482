"""Conformal maps, and what they do to shapes and velocities."""
