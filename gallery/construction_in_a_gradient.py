"""
A crust with a speed gradient
=============================

Rays bend, and a constant k puts a shallow source too deep. With each P travel time t replaced by
sinh(g t / 2), the construction is exact again.
"""

from wadati import Station, construct
from wadati.figures import plot_gradient, save
from wadati.geometry import Point
from wadati.rays import Model

crust = Model([0, 40], vp=[4, 10], vs=[4 / 1.73, 10 / 1.73], flat=True)
epicentre, depth_km = Point(0, 0), 1.5
places = {"A": (3, 2), "B": (20, -9), "C": (-25, 22), "D": (10, 49)}
stations = [
    Station(name, *at, float(crust.sp_time(depth_km, epicentre.distance(at))))
    for name, at in places.items()
]

result = construct(stations, gradient_per_s=0.15, vp_vs=1.73)
save(plot_gradient(result), "construction_in_a_gradient.png")
