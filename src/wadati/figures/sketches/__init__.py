"""Figures of any sketch."""
