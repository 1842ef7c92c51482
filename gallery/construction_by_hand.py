"""
The construction, step by step
==============================

Define, calculate, draw, mark, label: Wadati's construction from the bare geometry.
"""

import wadati
from wadati.figures import draw, new_axes, save
from wadati.geometry import apollonius, common_chord, radical_centre

event = wadati.load_example("gifu-1925")[0]
gifu, *others = event.select("Gifu", "Nagoya", "Hikone", "Takayama")

a, b, c = (apollonius(gifu, other, gifu.sp_s / other.sp_s) for other in others)
epicentre = radical_centre(a, b, c)
chord = a.shortest_chord(epicentre)

ax = new_axes(columns=1.5, aspect=1.15)
draw(a, b, c, ax=ax)
draw(common_chord(a, b), common_chord(b, c), common_chord(c, a), ax=ax, color="grey")
draw(chord, ax=ax, linewidth=2, text=f"2 × {chord.length / 2:.1f} km")
draw(gifu, *others, ax=ax, marker="^")
draw(epicentre, ax=ax, text="Epicentre")
save(ax, "construction_by_hand.png")
