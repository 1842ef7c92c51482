"""
The shadow of the core
======================

P rays on the right and S rays on the left, from a source 300 km deep. Beyond the ray that grazes
the core, none arrives through the mantle. The speeds are those of ak135, rounded, with
one gradient for the crust and upper mantle.
"""

import numpy as np

from wadati.figures import label, plot_rays, save
from wadati.rays import Model

earth = Model(
    depth_km=[0, 660, 760, 1500, 2740, 2891, 2891, 5153, 5153, 6371],
    vp=[7.8, 10.5, 11.06, 12.19, 13.65, 13.66, 8.0, 10.29, 11.04, 11.26],
    vs=[4.3, 5.8, 6.21, 6.68, 7.25, 7.28, 0, 0, 3.5, 3.67],
)
distance_km = np.radians([30, 42, 54, 66, 78, 88, 97]) * earth.radius_km
p_rays, s_rays = (earth.arrivals(phase, 300, distance_km) for phase in "PS")

ax = plot_rays(earth, p_rays, section="whole", side="right", arrows=True)
plot_rays(earth, s_rays, section="whole", side="left", arrows=True, ax=ax)
# The section's x axis runs from the Earth's centre up to the epicentre.
for name, radius_km in {"mantle": 4100, "outer core": 2300, "inner core": 0}.items():
    label((radius_km, 0), name, side="centre", ax=ax)
save(ax, "rays_whole_earth.png")
