"""Honma (1941), recomputed. It prints no numbers, so each equation is tried on an example."""

import numpy as np

from wadati.conformal import EARTH_RADIUS_KM, Affine, Cosh, Exp, earth_map
from wadati.inversion import branch_curve, invert_curve, invert_mapped, ray_curve
from wadati.papers.comparison import Recorder
from wadati.rays import LinearGradient, Model, PowerLaw, Shell

_R = EARTH_RADIUS_KM
_BASIS = (
    "The paper has equations and no numbers. “Printed” is what an equation gives for an example, "
    "and “computed” comes from ray tracing or from the example's closed form. The equations are "
    "exact, so one part in a thousand is allowed for sampling the curves."
)


def recompute(record: Recorder) -> None:
    def check(item: str, printed: float, computed: float, unit: str, **words: str) -> None:
        record.value(item, printed, computed, unit, 1e-3 * np.abs(computed), **words)

    record.section("Section 2: flat ground, the sphere and the atmosphere", _BASIS)
    gradient = Model.from_shells([Shell(0, LinearGradient(4, 0.1))], flat=True)
    jump = Model([0, 30, 30, 120], [5, 6.5, 8, 9], flat=True)
    sphere = Model([0, 100, 800], [6, 8, 11])
    slowing = Model.from_shells([Shell(0, PowerLaw(8, -0.5))])
    for item, model, distance, note in (
        ("Equation 1: deepest point", gradient, 60, "Flat ground, v = 4 + 0.1 h."),
        ("Equation 1 beyond a triplication", jump, 400, "A jump from 6.5 to 8 km/s at 30 km."),
        ("Equation 6: deepest point", sphere, 3000, "A sphere, 6 to 11 km/s down to 800 km."),
        ("Equation 6 where speed falls with depth", slowing, 3000, "v ∝ √r, so dv/dr < v/r."),
    ):
        curve = branch_curve(model.branches("P", 0, 1.2 * distance))
        found = invert_curve(curve, flat=model.flat, distance_km=[distance]).depth_km[-1]
        traced = model.arrivals("P", 0, distance)[0].deepest_km
        check(item, found, traced, "km", note=f"{note} The ray to {distance} km.")

    (ray,) = sphere.arrivals("P", 0, 3000)
    without_r = 6 / np.sin(np.radians(ray.takeoff_deg))
    check(
        "Equation 8: speed at the deepest point",
        without_r * (1 - ray.deepest_km / _R),
        float(sphere.speed("P", ray.deepest_km)),
        "km/s",
        read="Reads the constant sin i / v as r sin i / v.",
        note=f"As transcribed it gives {without_r:.2f} km/s.",
    )
    depth = np.linspace(0, 400, 201)
    flattened = Model(depth, 8 * np.exp(depth / _R), flat=True).first_arrival("P", 0, 3000)
    note = "A uniform sphere's chord, against flat ground with V = v exp(-x)."
    chord = 2 * _R * np.sin(1500 / _R) / 8
    check("Equation 9: travel time", float(flattened), chord, "s", note=note)
    shell = float(earth_map().carry_speed(8.0)(_R - 500))
    note = "A flat layer of 8 km/s, carried to a depth of 500 km in the sphere."
    check("Equation 9: a uniform layer's image", 8 * (1 - 500 / _R), shell, "km/s", note=note)

    # For v ∝ r^K, a ray that leaves at e turns at (r / R)^(K - 1) = sec e and spans 2e / (K - 1).
    rise, power = np.radians(np.linspace(0, 30, 61)), 20
    span, time = 2 * _R * rise / (power - 1), 2 * _R * np.sin(rise) / ((power - 1) * 0.34)
    air = invert_curve(ray_curve(span, time, np.cos(rise) / 0.34), atmosphere=True)
    top = _R * (np.cos(rise[-1]) ** (-1 / (power - 1)) - 1)
    note = "Air with v ∝ r²⁰, so dv/dr > v/r, and a ray that leaves at 30°."
    check("Equation 13: highest point", air.height_km[-1], top, "km", note=note)
    check(
        "Equations 10 and 11: x at the top of that ray",
        -np.log1p(top / _R),
        float(Exp(-1).inverse(1 + air.height_km[-1] / _R).real),
        "",
        read="Reads the air's side x > 0 as x < 0.",
    )

    record.section("Section 3: layers of any shape", _BASIS)
    turn = np.linspace(0, 0.3, 61)
    chords = ray_curve(2 * _R * turn, 2 * _R * np.sin(turn) / 8, np.cos(turn) / 8)
    mapped = invert_mapped(earth_map(), chords, distance_km=[3000])
    note = "A uniform sphere, whose ray to 3000 km is a chord."
    sag = _R * (1 - np.cos(1500 / _R))
    check(
        "Deepest point, carried back and forth", _R - abs(mapped.deepest[0]), sag, "km", note=note
    )
    note = "The paper leaves this open; v = |f'(z)| V(x) supplies it."
    check("Speed at that point", mapped.velocity_km_s[0], 8, "km/s", note=note)
    for name, mapping, note in (
        ("e^z", Exp(), ""),
        ("cosh(z + 1.2)", Cosh() @ Affine(1, 1.2), "Only affine and exponential maps give 1."),
    ):
        scale = mapping.scale(-0.5 + 1j * np.linspace(0, np.pi, 91))
        item = f"Greatest over least speed along a layer, w = {name}"
        check(item, 1, scale.max() / scale.min(), "", note=note)
