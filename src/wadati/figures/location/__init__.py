"""Figures of constructions, best fits and catalogues."""
