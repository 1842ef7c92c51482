"""Rays through flat layers. A sphere is flattened before it gets here.

A ray is known by its apparent velocity c = 1 / p, where p is the ray parameter; the code calls it
``apparent``. It is infinite for a vertical ray, and equals the speed at the ray's turning point.
The time of a ray that goes a distance X is T = τ + p X, where τ is its delay time.
"""
