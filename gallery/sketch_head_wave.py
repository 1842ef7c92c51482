"""
A head wave
===========

A traced ray meets a faster layer at the critical angle, runs along it, and leaves at the same
angle. The marks stand on points of the ray itself.
"""

from wadati.figures import (
    Math,
    draw,
    label,
    mark_angle,
    mark_length,
    new_axes,
    save,
    set_axes,
    shade,
)
from wadati.geometry import Line, Point, Segment, foot, parallel
from wadati.rays import Model

thickness, distance = 30, 120
crust = Model.from_layers([0, thickness], vp=[5.5, 8], flat=True)
rays = {ray.kind: ray for ray in crust.arrivals("P", 0, distance)}
path = rays["head"].path()
points = map(Point, path.distance_km, path.depth_km)
enters, *_, leaves = (point for point in points if point.y == thickness)

source, station = Point(0, 0), Point(distance, 0)
ground = Line.through(source, station)
moho = parallel(enters, ground)

ax = new_axes(columns=1.5, aspect=0.5)
draw(rays["head"], ax=ax, arrows=True, linewidth=1.2, axes=False)
draw(ground, moho, ax=ax, linewidth=0.6)
shade(ground, side="below", width=3, hatch="//////", ax=ax)
shade(ground, moho, facecolor="none", text=Math("v_1"), ax=ax)
shade(moho, side="below", text=Math("v_2 > v_1"), ax=ax)
for corner, end in (enters, source), (leaves, station):
    normal = Segment(corner, foot(corner, ground))
    draw(normal, ax=ax, linestyle=(0, (5, 3)), linewidth=0.5)
    mark_angle(normal.end, corner, end, ax=ax, size=20, text=Math(r"i_\mathrm{c}"))
draw(source, ax=ax, marker="*", markersize=9, text="source", side="above left")
draw(station, ax=ax, marker="v", markersize=6, text="station", side="above right")
mark_length(source, station, ax=ax, side="above", offset=16, text=Math(r"\mathit{\Delta}"))
mark_length(source, foot(source, moho), ax=ax, side="left", offset=16, text=Math("h"))
label(Segment(enters, leaves), Math(r"\sin i_\mathrm{c} = v_1 / v_2"), ax=ax, xytext=(0, 14))
set_axes(ax, xlim=(-16, distance + 16), ylim=(1.4 * thickness, -12))
save(ax, "sketch_head_wave.png")
