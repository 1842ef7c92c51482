"""
Honma (1941), Figure 3: a general ζ plane
=========================================

For layers of another shape, here ellipses, the stations are carried back to flat ground, and the
deepest points are carried forward again. This is exact for the medium whose speed is the flat one
times the map's scale, and so varies along each layer. Redrawn from the text.
"""

import numpy as np

from wadati.conformal import Affine, Cosh
from wadati.figures import plot_plane, save
from wadati.inversion import invert_mapped
from wadati.rays import LinearGradient, Model, Shell

# An elliptic hill, ζ = 40 cosh(z / 50 + 0.9), and the times that its stations would record.
to_ellipse = Affine(40) @ Cosh() @ Affine(1 / 50, 0.9)
ground = Model.from_shells([Shell(0, LinearGradient(4.0, 0.06))], flat=True)
along = np.linspace(5, 120, 24)
stations, times = to_ellipse(1j * along), ground.first_arrival("P", 0, along)

found = invert_mapped(to_ellipse, stations=stations, time_s=times)

ax = plot_plane(found, name="ζ", depth=36)
save(ax, "honma_1941_fig3_general_plane.png")
