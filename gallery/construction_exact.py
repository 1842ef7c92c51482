"""
An exact construction
=====================

Fractions in, closed forms out: the same function works without rounding.
"""

from fractions import Fraction

from wadati import Station, construct
from wadati.figures import Math, plot_construction, save

stations = [
    Station("A", 0, 0, 3),
    Station("B", 30, 0, Fraction(11, 2)),
    Station("C", 20, 30, 5),
    Station("D", -10, -20, Fraction(11, 2)),
]
result = construct(stations)

x, y = result.epicentre
depth = Math("h^2") + f" = {result.depth_km**2} km²"
k = Math("k^2") + f" = {result.k_km_s**2} km²/s²"
title = f"Epicentre ({x}, {y}) km\n".replace("-", "−") + depth + ", " + k
save(plot_construction(result, title=title), "construction_exact.png")
