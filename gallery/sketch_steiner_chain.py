"""
A Steiner chain
===============

A ring of equal circles closes between two concentric ones. Inversion keeps every contact, so its
image closes between two circles that are not concentric.
"""

from wadati.figures import plot_sketch, save
from wadati.geometry import Circle, Sketch, invert, midpoint, point_on, rotate

sketch, count = Sketch(), 7
with sketch.step("Draw a ring of equal circles, each touching the next."):
    first = point_on(Circle((0, 0), 1), 10)
    link = Circle.about(first, midpoint(first, rotate(first, 360 / count)))
    ring = [rotate(link, turn * 360 / count) for turn in range(count)]
    walls = [Circle((0, 0), 1 + side * link.radius) for side in (-1, 1)]
with sketch.step("Invert them all in one circle."):
    mirror = Circle((3.6, 0), 3)
    sketch.mark([invert(circle, mirror) for circle in ring], role="region")
    sketch.mark([invert(circle, mirror) for circle in walls], role="main")

save(plot_sketch(sketch), "sketch_steiner_chain.png")
