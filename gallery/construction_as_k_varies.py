"""
The path of the hypocentre as k varies
======================================

Three stations leave one source for each value of k. Seen from the south, they form half an
ellipse, whose ends are the least and the greatest k for which the circles meet.
"""

from wadati import construct, load_example
from wadati.figures import Math, draw, new_axes, save, set_axes
from wadati.geometry import Point, trace

event = load_example("gifu-1925")[0].select("Gifu", "Nagoya", "Hikone")
sketch = construct(event, k=8).sketch
source = Point(sketch["epicentre"].x, sketch["depth"])
path = trace(source, sketch["k"], between=(1, 30))

ax = set_axes(new_axes(), xlabel="East (km)", ylabel="Depth (km)", xlim=(-26, 30), ylim=(40, 0))
draw(path, ax=ax)
for k in 5.5, 6.5, 8, 9.5, 10.5:
    draw(sketch.moved(k=k)[source], ax=ax, text=Math(f"k = {k}"))
save(ax, "construction_as_k_varies.png")
