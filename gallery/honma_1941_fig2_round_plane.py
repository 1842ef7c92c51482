"""
Honma (1941), Figure 2: the w plane
===================================

The map w = R exp(z / R) rolls the layers and rays of Figure 1 into a round Earth. Angles and
travel times stay as they were. Redrawn from the text.
"""

from wadati.conformal import Affine, Exp
from wadati.figures import plot_plane, save
from wadati.rays import LinearGradient, Model, Shell

ground = Model.from_shells([Shell(0, LinearGradient(6.0, 0.003))], flat=True)
rays = ground.arrivals("P", 0, [3000, 5000, 7000, 9000])
radius = 6371
to_sphere = Affine(radius) @ Exp(1 / radius)

ax = plot_plane(to_sphere, rays, depth=4000, arrows=True)
save(ax, "honma_1941_fig2_round_plane.png")
