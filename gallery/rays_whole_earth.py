"""
The shadow of the core
======================

P rays on the right and S rays on the left, from a source 300 km deep. Beyond the ray that grazes
the core, none arrives through the mantle. The speeds are a few rows of ak135 (Kennett, Engdahl and
Buland 1995), rounded.
"""

import numpy as np

from wadati.figures import plot_rays, save
from wadati.rays import Model

earth = Model(
    depth_km=[0, 660, 760, 1500, 2740, 2891, 2891, 5153, 5153, 6371],
    vp=[7.8, 10.5, 11.06, 12.19, 13.65, 13.66, 8.0, 10.29, 11.04, 11.26],
    vs=[4.3, 5.8, 6.21, 6.68, 7.25, 7.28, 0, 0, 3.5, 3.67],
)
distance_km = np.radians([30, 42, 54, 66, 78, 88, 97]) * earth.radius_km

ax = plot_rays(
    earth, earth.arrivals("P", 300, distance_km), section="whole", side="right", arrows=True
)
plot_rays(
    earth, earth.arrivals("S", 300, distance_km), section="whole", side="left", arrows=True, ax=ax
)
save(ax, "rays_whole_earth.png")
