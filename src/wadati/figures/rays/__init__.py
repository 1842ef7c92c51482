"""Figures of rays, travel times and speeds."""
