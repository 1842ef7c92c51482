"""
Where a network resolves depth
==============================

Depth is known best beneath a station. Move or add one, and draw the map again.
"""

import wadati
from wadati.figures import plot_depth_resolution, save
from wadati.hypocentre import depth_resolution

stations = wadati.load_example("gifu-1925")[0].stations
resolution = depth_resolution(stations, depth_km=20, k=8.26, error_s=0.1)
save(plot_depth_resolution(resolution), "network_depth_resolution.png")
