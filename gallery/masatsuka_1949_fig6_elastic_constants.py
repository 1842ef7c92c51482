"""
Masatsuka (1949), Figure 6: elastic constants
=============================================

Poisson's ratio and Lamé's constants from the inverted speeds and Roche's density (lines), with
Table 9 (points). Redrawn from the text.
"""

import numpy as np

from wadati.figures import Math, new_panels, plot_series, save, set_axes, set_legend
from wadati.inversion import invert_curve, polynomial_curve
from wadati.papers import load_table
from wadati.rays import lame_constants, poisson_ratio, roche_density

# Each row is a phase, the end of one piece, and then its coefficients of 1, Δ, Δ² and Δ³.
pieces = load_table("masatsuka-1949/curves")
p, s = (polynomial_curve({row.end_km: row[2:] for row in pieces.where(phase=x)}) for x in "PS")
depth = np.linspace(0, 185, 186)
vp, vs = (invert_curve(curve, radius_km=6367).velocity_at(depth) for curve in (p, s))
lame, rigidity = lame_constants(vp, vs, roche_density(depth, radius_km=6367))
printed = load_table("masatsuka-1949/table-9")

left, right = new_panels(2, letters=True)
set_axes(left, xlabel="Depth (km)", ylabel="Poisson’s ratio " + Math(r"\sigma"))
set_axes(left, xlim=(0, 250), ylim=(0.18, 0.31))
set_axes(right, xlabel="Depth (km)", ylabel="Lamé’s constants (GPa)", xlim=(0, 250), ylim=(0, 90))
for ax, values, column, name in [
    (left, poisson_ratio(vp, vs), "poisson", None),
    (right, lame, "lambda_gpa", Math(r"\lambda")),
    (right, rigidity, "mu_gpa", Math(r"\mu")),
]:
    plot_series(depth, values, text=name, key="Recomputed", ax=ax)
    plot_series(printed["depth_km"], printed[column], kind="points", key="As printed", ax=ax)
set_legend([left, right])
save(left, "masatsuka_1949_fig6_elastic_constants.png")
