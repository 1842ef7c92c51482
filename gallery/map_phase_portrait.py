"""
A phase portrait
================

Each point takes the shade of its image's argument. Anticlockwise round the zero at 1, the shades
run once up the key; round the double zero at −1, twice; and round the poles at ±i, down it. The
modulus doubles from one line to the next.
"""

from wadati.figures import new_panels, plot_phase_portrait, save

formula = "(z - 1)*(z + 1)^2/(z^2 + 1)"

axes = new_panels(2, letters=True)
plot_phase_portrait(formula, greyscale=False, ax=axes[0])
plot_phase_portrait(formula, greyscale=True, ax=axes[1])
save(axes, "map_phase_portrait.png")
