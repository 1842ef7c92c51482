"""A sketch on arrays against a loop over ``construct``, and an exact one against sympy.

Run ``python tests/benchmarks/bench_sketches.py``. Times are processor times. The exit status is 1
if a target is missed, or the two sides disagree.
"""

import subprocess
import sys
import time
from dataclasses import replace

import numpy as np

import wadati

INPUTS, LOOPED = 100_000, 300
STEPS = 30


def timed(function):
    start = time.process_time()
    result = function()
    return time.process_time() - start, result


def on_arrays():
    stations = wadati.load_example("gifu-1925")[0].select("Gifu", "Nagoya", "Hikone", "Takayama")
    noise = np.random.default_rng(0).normal(0, 0.05, (INPUTS, 4))
    times = np.array([station.sp_s for station in stations]) + noise

    def ours():
        arrays = {f"time {s.name}": column for s, column in zip(stations, times.T, strict=True)}
        return wadati.construct(stations).sketch.evaluate(arrays)["depth"].value

    def one(row):
        timed_stations = [replace(s, sp_s=t) for s, t in zip(stations, row, strict=True)]
        return wadati.construct(timed_stations, check=False).depth_km or np.nan

    seconds, depths = timed(ours)
    loop_seconds, looped = timed(lambda: [one(row) for row in times[:LOOPED]])
    ratio = (loop_seconds / LOOPED) / (seconds / INPUTS)
    print(f"Wadati's sketch, every named item at {INPUTS:,} inputs: {seconds:.2f} s")
    print(f"  construct: {1e3 * loop_seconds / LOOPED:.1f} ms each, on the first {LOOPED}")
    print(f"  {ratio:,.0f} times the rate (target 100)")
    return ratio >= 100 and np.allclose(depths[:LOOPED], looped, equal_nan=True)


class OurTools:
    def __init__(self):
        from wadati import geometry

        self.geometry, self.sketch = geometry, geometry.Sketch()
        self.line, self.circle = geometry.Line.through, geometry.Circle.through
        self.midpoint, self.foot, self.reflect = geometry.midpoint, geometry.foot, geometry.reflect
        self.perpendicular, self.parallel = geometry.perpendicular, geometry.parallel
        self.bisector = geometry.perpendicular_bisector

    def point(self, name, x, y):
        return self.sketch.point(name, x, y)

    def meet(self, first, second):
        return list(self.geometry.intersect(first, second).points)

    def centre(self, circle):
        return circle.centre

    def values(self, steps):
        return [step.value for step in steps]


class SympyTools:
    def __init__(self):
        import sympy

        self.sympy, self.line, self.circle = sympy, sympy.Line, sympy.Circle

    def point(self, name, x, y):
        return self.sympy.Point(x, y)

    def midpoint(self, a, b):
        return a.midpoint(b)

    def foot(self, point, line):
        return line.projection(point)

    def reflect(self, point, line):
        return point.reflect(line)

    def perpendicular(self, point, line):
        return line.perpendicular_line(point)

    def parallel(self, point, line):
        return line.parallel_line(point)

    def bisector(self, a, b):
        return self.sympy.Segment(a, b).perpendicular_bisector()

    def meet(self, first, second):
        return first.intersection(second)

    def centre(self, circle):
        return circle.center

    def values(self, steps):
        return steps


def euler_figure(tools, apex):
    """A triangle's Euler line, and where it cuts the circumcircle and the nine-point circle."""
    import sympy

    a, b = tools.point("A", sympy.Integer(0), 0), tools.point("B", 7, 1)
    c = tools.point("C", *apex)
    sides = [tools.line(*pair) for pair in ((b, c), (c, a), (a, b))]
    middles = [tools.midpoint(*pair) for pair in ((b, c), (c, a), (a, b))]
    medians = [tools.line(a, middles[0]), tools.line(b, middles[1])]
    heights = [tools.perpendicular(a, sides[0]), tools.perpendicular(b, sides[1])]
    bisectors = [tools.bisector(b, c), tools.bisector(c, a)]
    centres = [tools.meet(*pair)[0] for pair in (medians, heights, bisectors)]
    feet = [tools.foot(corner, side) for corner, side in zip((a, b, c), sides, strict=True)]
    mirrored = [tools.reflect(centres[1], side) for side in sides]
    circles = [tools.circle(a, b, c), tools.circle(*feet)]
    euler = tools.line(centres[0], centres[1])
    nine_point_centre = tools.centre(circles[1])
    through_middle = tools.parallel(middles[2], euler)
    crossings = [*tools.meet(euler, circles[0]), *tools.meet(euler, circles[1])]
    lines = [*sides, *medians, *heights, *bisectors, euler, through_middle, *circles]
    points = [*middles, *centres, *feet, *mirrored, nine_point_centre, *crossings]
    assert len(lines + points) == STEPS
    return tools.values(lines + points)[len(lines) :]


def exact_side(name, case):
    """One side's time and points. Each runs in a new process, so that no cache helps it."""
    import sympy

    # Both libraries import more on their first use, which is not timed on either side.
    sympy.Circle((1, 1), 2).intersection(sympy.Line((0, 0), (1, 3)))
    wadati.geometry.Circle((sympy.Integer(1), 1), 2).shortest_chord((0, 0.5))

    t = sympy.Symbol("t", positive=True)
    apex = {"fractions": (sympy.Rational(5, 2), 5), "a symbol": (t, 5)}[case]
    tools = {"ours": OurTools, "sympy": SympyTools}[name]()
    seconds, points = timed(lambda: euler_figure(tools, apex))
    numbers = sorted([round(float(sympy.sympify(v).subs(t, 2)), 8) for v in p] for p in points)
    print(seconds, *np.ravel(numbers))


def exactly(case):
    def run(name):
        output = subprocess.check_output([sys.executable, __file__, name, case], text=True)
        return np.array(output.split(), float)

    ours, theirs = run("ours"), run("sympy")
    print(f"{STEPS} exact steps with {case}: {ours[0]:.3f} s; sympy.geometry {theirs[0]:.2f} s")
    print(f"  {theirs[0] / ours[0]:.0f} times as fast (target 10)")
    return theirs[0] >= 10 * ours[0] and np.allclose(ours[1:], theirs[1:])


if __name__ == "__main__":
    if len(sys.argv) > 1:
        exact_side(*sys.argv[1:])
    else:
        sys.exit(not all([on_arrays(), exactly("fractions"), exactly("a symbol")]))
