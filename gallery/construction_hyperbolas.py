"""
The hyperbola method
====================

From P times alone, each pair of stations gives one branch of a hyperbola, and the epicentre of a
shallow source is where they cross. It is also the centre of the circle that touches three others.
"""

from wadati.figures import plot_sketch, save
from wadati.hypocentre import construct_hyperbolas, construct_tangent_circle

arrivals = {"A": (0, 0, 13.6), "B": (52, -14, 17.1), "C": (14, 55, 17.2)}  # km east, km north, s

save(plot_sketch(construct_hyperbolas(arrivals, vp=6)), "construction_hyperbolas.png")
save(plot_sketch(construct_tangent_circle(arrivals, vp=6)), "construction_tangent_circle.png")
