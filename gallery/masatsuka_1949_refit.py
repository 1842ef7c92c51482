"""
Masatsuka (1949), the curves fitted again
=========================================

The paper drew its curves by eye. Here the same polynomials are fitted to the legible readings by
least squares, and both are shown less the printed curve.
"""

import numpy as np

from wadati.figures import Math, new_panels, plot_series, save, set_axes, set_legend
from wadati.inversion import fit_polynomials, polynomial_curve
from wadati.papers import load_table

# Each row is a phase, the end of one piece, and then its coefficients of 1, Δ, Δ² and Δ³.
pieces = load_table("masatsuka-1949/curves")
p, s = (polynomial_curve({row.end_km: row[2:] for row in pieces.where(phase=x)}) for x in "PS")
first, later = (load_table(f"masatsuka-1949/table-{number}").legible() for number in (2, 5))
later = later.where(distance_km=(0, 2180))
first = first.where(distance_km=(0, 2180))
s_times = later["sp_s"] + p.time_s(later["distance_km"])
along = np.linspace(0, 2180, 437)

axes = new_panels(2, sharey=True, letters=True)
for ax, phase, printed, join, distance, time in [
    (axes[0], "P", p, 140, first["distance_km"], first["time_s"]),
    (axes[1], "S", s, 120, later["distance_km"], s_times),
]:
    refit = fit_polynomials(distance, time, {join: 3, 620: 2, 2180: 2})
    set_axes(ax, xlabel="Distance " + Math(r"\mathit{\Delta}") + " (km)", xlim=(0, 2200))
    set_axes(ax, ylabel="Time − printed curve (s)", ylim=(-17, 23), title=f"{phase} waves")
    plot_series([0, 2200], 0, kind="guide", ax=ax)
    plot_series(distance, time - printed.time_s(distance), kind="points", key="Readings", ax=ax)
    plot_series(along, refit.time_s(along) - printed.time_s(along), key="Least squares", ax=ax)
set_legend(axes)
save(axes, "masatsuka_1949_refit.png")
