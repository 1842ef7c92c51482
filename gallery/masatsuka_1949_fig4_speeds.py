"""
Masatsuka (1949), Figure 4: P and S speeds
==========================================

The mean curves, inverted by the Herglotz-Wiechert integral, with Tables 7 and 8. Both speeds rise
steeply down to about 30 km. Redrawn from the text.
"""

from wadati.figures import Math, new_axes, plot_series, save, set_axes
from wadati.inversion import invert_curve, polynomial_curve
from wadati.papers import load_table

# Each row is a phase, the end of one piece, and then its coefficients of 1, Δ, Δ² and Δ³.
pieces = load_table("masatsuka-1949/curves")

ax = set_axes(new_axes(aspect=1.2), xlabel="Speed (km/s)", ylabel="Depth (km)")
set_axes(ax, xlim=(0, 8.6), ylim=(240, 0))
for phase, name in [("P", "table-7"), ("S", "table-8")]:
    curve = polynomial_curve({row.end_km: row[2:] for row in pieces.where(phase=phase)})
    profile = invert_curve(curve, radius_km=6367)
    printed = load_table(f"masatsuka-1949/{name}")
    speed = Math(rf"v_\mathrm{{{phase}}}")
    plot_series(profile.velocity_km_s, profile.depth_km, key=speed + ", recomputed", ax=ax)
    points = printed["velocity_km_s"], printed["depth_km"]
    plot_series(*points, kind="points", key=speed + ", as printed", ax=ax)
save(ax, "masatsuka_1949_fig4_speeds.png")
