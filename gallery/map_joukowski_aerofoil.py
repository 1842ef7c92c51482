"""
A Joukowski aerofoil
====================

The map w = z + 1/z turns a circle through z = 1 into an aerofoil, and the flow round the one into
the flow round the other. The circulation is that which lets the flow leave the trailing edge
smoothly.
"""

import cmath
import math

from wadati.conformal import Affine, FormulaMap
from wadati.figures import draw, mark_arrows, new_panels, plot_mapping, save, set_axes
from wadati.geometry import Circle, Segment

centre, attack = -0.12 + 0.1j, math.radians(8)
cylinder = Circle(centre, abs(1 - centre))
from_unit_circle = Affine(cmath.rect(cylinder.radius, attack), centre)
circulation = 2 * math.sin(attack - cmath.phase(1 - centre))

# Streamlines are level in the plane of the complex potential. Above and below the cylinder, the
# logarithm's cut is turned away from them.
streamlines = []
for side in (1, -1):
    potential = FormulaMap(f"z + 1/z + {circulation}*i*log({-side}*i*z)", anchor=2j * side)
    for level in (side * 0.3 * (n + 0.35) for n in range(12)):
        streamlines.append((from_unit_circle @ potential.inverse)(Segment((-7, level), (7, level))))

joukowski = FormulaMap("z + 1/z")
axes = new_panels(2, letters=True)
for ax in axes:
    set_axes(ax, xlim=(-3, 3), ylim=(-2.2, 2.2))
plot_mapping(joukowski, streamlines, ax=axes, linewidth=0.5)
nearest = streamlines[:4] + streamlines[12:16]
mark_arrows(nearest, at=0.07, ax=axes[0], size=4)
mark_arrows([joukowski(line) for line in nearest], at=0.07, ax=axes[1], size=4)
# The cylinder holds the map's pole, so it is its outline that becomes the aerofoil's.
draw(cylinder, facecolor="0.8", linewidth=1.1, ax=axes[0])
draw(joukowski(cylinder), facecolor="0.8", linewidth=1.1, ax=axes[1])
save(axes, "map_joukowski_aerofoil.png")
