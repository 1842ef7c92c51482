"""
Honma (1941), the atmosphere
============================

With w = R exp(−z / R) the same flat layers become the air round a sphere, and deepest points
become highest points. The sphere is only 100 km in radius, so that the rays can be seen.
"""

from wadati.conformal import Affine, Exp
from wadati.figures import plot_planes, save
from wadati.rays import LinearGradient, Model, Shell

flat_air = Model.from_shells([Shell(0, LinearGradient(0.3, 0.003))], flat=True)
rays = flat_air.arrivals("P", 0, [70, 110, 150, 190])
radius = 100
to_air = Affine(radius) @ Exp(-1 / radius)

axes = plot_planes(to_air, rays, depth=48, layers=4, arrows=True)
save(axes, "honma_1941_atmosphere.png")
