"""
The Gifu earthquake of 1925
===========================

Four S-P times give three circles. Their common chords meet at the epicentre, and half the shortest
chord through it is the depth. This is the picture on the front page.
"""

from wadati import construct, load_example
from wadati.figures import label_place, new_axes, plot_construction, save, set_legend, set_map

construction = construct(load_example("gifu-1925")[0])

ax = new_axes(style="colour", columns=2, aspect=0.85)
plot_construction(construction, ax=ax, title="")
set_map(ax, latitudes=(34.68, 36.3), longitudes=(135.7, 138.03))
water = {"fontstyle": "italic", "color": "#35688A"}
label_place(34.78, 136.71, "Ise Bay", ax=ax, **water)
label_place(35.335, 136.13, "Lake\nBiwa", ax=ax, **water)
label_place(35.95, 135.85, "Sea of\nJapan", ax=ax, **water)
set_legend(ax, where="center right", title="Gifu, 1925")
save(ax, "construction_in_colour.png", dpi=150)
