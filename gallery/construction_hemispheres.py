"""
Why the chords meet
===================

Each circle is the rim of a hemisphere. Two hemispheres meet under their common chord, and all three
in the source.
"""

import wadati
from wadati.figures import plot_hemispheres, save

construction = wadati.construct(wadati.load_example("gifu-1925")[0])
save(plot_hemispheres(construction, style="colour"), "construction_hemispheres.png")
