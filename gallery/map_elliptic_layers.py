"""
Elliptic layers
===============

The map w = cosh z bends flat layers into confocal ellipses. Rays stay rays, and keep their angles.
"""

from wadati.conformal import Affine, Cosh
from wadati.figures import plot_planes, save

elliptic = Cosh() @ Affine(1, 1.2)
save(plot_planes(elliptic, depth=0.9, span=(0, 3)), "map_elliptic_layers.png")
