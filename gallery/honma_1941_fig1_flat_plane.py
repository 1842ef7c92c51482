"""
Honma (1941), Figure 1: the z plane
===================================

The ground is the y axis, and speed grows towards negative x. A dot marks the deepest point of each
ray, which the Herglotz-Wiechert integral finds. Redrawn from the text.
"""

from wadati.figures import plot_plane, save
from wadati.rays import LinearGradient, Model, Shell

ground = Model.from_shells([Shell(0, LinearGradient(6.0, 0.003))], flat=True)
rays = ground.arrivals("P", 0, [3000, 5000, 7000, 9000])

ax = plot_plane(rays=rays, depth=4000, arrows=True)
save(ax, "honma_1941_fig1_flat_plane.png")
