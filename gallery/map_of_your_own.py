"""
A map of your own
=================

Any holomorphic formula carries the rays of flat ground into a new medium. This one raises a hill.
"""

from wadati.conformal import FormulaMap
from wadati.figures import plot_planes, save
from wadati.rays import Model

hill = FormulaMap("i*(z + 300/(30 - z))")
rays = Model([0, 60], vp=[4, 10], flat=True).arrivals("P", 0, [30, 50, 70, 90])
save(plot_planes(hill, rays, name="ζ", style="colour"), "map_of_your_own.png")
