"""
An exact construction
=====================

Fractions in, closed forms out: the same function works without rounding.
"""

from fractions import Fraction

from wadati import Station, construct
from wadati.figures import Math, plot_construction, save

stations = [
    Station("A", 0, 0, Fraction(5, 2)),
    Station("B", 40, 0, Fraction(9, 2)),
    Station("C", 0, 40, Fraction(4)),
    Station("D", -30, -20, Fraction(13, 2)),
]
result = construct(stations)

x, y = result.epicentre
place = "Epicentre (" + Math(x) + ", " + Math(y) + ") km"
depth = Math("h^2 = ") + Math(result.depth_km**2) + " km²"
k = Math("k^2 = ") + Math(result.k_km_s**2) + " km²/s²"
title = place + ",  " + depth + ",  " + k
save(plot_construction(result, title=title), "construction_exact.png")
