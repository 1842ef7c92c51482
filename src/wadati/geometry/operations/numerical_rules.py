"""Registers the rules that are no formulas. They are tried in this order, the most general last."""

# isort: off
from wadati.geometry.operations import inverse_pieces
from wadati.geometry.operations.conics import crossings, feet
from wadati.geometry.operations import curves, curve_crossings

__all__ = ["crossings", "curve_crossings", "curves", "feet", "inverse_pieces"]
