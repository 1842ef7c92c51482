"""
The construction in plan and in section
=======================================

On the map, the common chords of three Apollonius circles meet at the epicentre. In the section
along the depth chord, the three hemispheres meet at the source. It is drawn for print, and in colour.
"""

from wadati import construct, load_example
from wadati.figures import (
    label_place,
    new_panels,
    plot_construction,
    plot_section,
    save,
    set_legend,
    set_map,
)

construction = construct(load_example("gifu-1925")[0])

for style, water in ("paper", "0.25"), ("colour", "#35688A"):
    a, b = new_panels(2, style=style, letters=True)
    plot_construction(construction, ax=a, title="The Gifu earthquake of 1925")
    plot_section(construction, ax=b)
    set_map(a, latitudes=(34.6, 36.3), longitudes=(135.75, 137.6))
    label_place(34.72, 136.72, "Ise\nBay", ax=a, fontstyle="italic", color=water)
    label_place(35.3, 136.1, "Lake\nBiwa", ax=a, side="above left", fontstyle="italic", color=water)
    set_legend([a, b], where="below")
    save(a, f"construction_map_and_section_{style}.png")
