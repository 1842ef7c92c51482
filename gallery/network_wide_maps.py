"""
Across 180° and at a pole
=========================

A map is true in distance and direction from its middle, so circles about that are lines of equal
epicentral distance. Places and layers are given in degrees. The positions are approximate.
"""

import shapely

from wadati.figures import draw, label_place, new_panels, plot_layer, plot_map, save
from wadati.geometry import Circle

KM_PER_DEGREE = 111.2
pacific, antarctic = new_panels(2, letters=True)

plot_map(-18, -178, width_km=21_500, ax=pacific, title="Distances from a source beneath Fiji")
for degrees in 30, 60, 90:
    draw(Circle((0, 0), degrees * KM_PER_DEGREE), ax=pacific, text=f"{degrees}°", linewidth=0.6)
draw((0, 0), ax=pacific, marker="*", markersize=9)
towns = {"Gifu": (35.4, 136.8), "Honolulu": (21.3, -157.9), "Pasadena": (34.1, -118.2)}
for name, place in towns.items():
    label_place(*place, name, ax=pacific, marker="^")

plot_map(-90, 0, width_km=7_000, ax=antarctic, title="Stations in Antarctica")
polar_circle = shapely.LineString([(-180, -66.56), (180, -66.56)])
plot_layer(polar_circle, ax=antarctic, key="Antarctic Circle", linestyle="--")
bases = {"South Pole": (-90, 0), "Syowa": (-69.0, 39.6), "Scott Base": (-77.8, 166.8)}
for name, place in bases.items():
    label_place(*place, name, ax=antarctic, marker="^")
save(pacific, "network_wide_maps.png")
