"""
Why a rectangle of stations fails
=================================

When four stations lie on one circle, the three Apollonius circles share one chord. A source beneath
any point of it fits the times, each with its own k (km/s) and depth h (km).
"""

from wadati import Station, construct
from wadati.figures import Math, draw, plot_construction, save, set_axes
from wadati.geometry import Circle, Point
from wadati.hypocentre import sp_time

epicentre = Point(10, 8)
corners = {"A": (0, 0), "B": (40, 0), "C": (40, 30), "D": (0, 30)}
stations = [
    Station(name, *at, sp_time(6, epicentre.distance(at), k=8)) for name, at in corners.items()
]

ax = plot_construction(construct(stations, check=False))
set_axes(ax, xlim=(-38, 52), ylim=(-45, 45))
draw(Circle.through(*stations[:3]), ax=ax, color="grey", linestyle=":", text="the stations’ circle")
for k in (8, 14, 16):
    answer = construct(stations[:3], k=k)
    text = Math(f"k = {k}") + ", " + Math(f"h = {answer.depth_km:.0f}")
    draw(answer.epicentre, ax=ax, text=text)
save(ax, "construction_on_a_rectangle.png")
