"""
The exponential map
===================

Under w = exp z, upright lines become circles and level lines become radii. They still cross at
right angles, and the shaded rectangle becomes part of a ring.
"""

from math import pi

from wadati.conformal import Exp
from wadati.figures import Grid, plot_mapping, save
from wadati.geometry import Polygon

grid = Grid.rectangular(x=(-1, 1), y=(0, pi), lines=(9, 13))
rectangle = Polygon([(0, pi / 6), (0.75, pi / 6), (0.75, 7 * pi / 12), (0, 7 * pi / 12)])

axes = plot_mapping(Exp(), grid, rectangle, fill=True)
save(axes, "map_exponential.png")
