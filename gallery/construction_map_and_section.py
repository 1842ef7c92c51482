"""
The construction in plan and in section
=======================================

On the map, the common chords of three Apollonius circles meet at the epicentre. In the section
along the depth chord, the three hemispheres meet at the source.
"""

from wadati import construct, load_example
from wadati.figures import (
    label_place,
    new_panels,
    plot_construction,
    plot_section,
    save,
    set_axes,
    set_legend,
    set_map,
)

construction = construct(load_example("gifu-1925")[0])

a, b = new_panels(2, letters=True, width_ratios=(1.4, 1))
plot_construction(construction, ax=a)
plot_section(construction, ax=b)

set_map(a, latitudes=(34.72, 36.22), longitudes=(135.8, 137.7))
label_place(34.785, 136.71, "Ise\nBay", ax=a, fontstyle="italic")
label_place(35.35, 136.05, "Lake\nBiwa", ax=a, side="above left", fontstyle="italic")
set_legend(a, entries=["Epicentre", "Common chord", "Centre"])
set_axes(b, ylim=(62, -14))
set_legend(b, where="below", columns=1)
save(a, "construction_map_and_section.png")
