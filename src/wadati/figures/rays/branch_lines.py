"""The branches of travel-time curves as lines, each with its name and its pen."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from wadati._core.types import FloatArray
from wadati.errors import InputError
from wadati.figures.base.style import Keywords, Theme
from wadati.figures.base.text import TextLike
from wadati.rays import Branch

Curves = dict[TextLike, Sequence[Branch]]
Stroke = tuple[TextLike, FloatArray, Keywords]
"""A name for the legend, a row of distances over a row of times, and a pen."""

_PENS = (("direct", "turning"), ("reflected",), ("head",))


def named_curves(branches: object) -> Curves:
    given: Mapping[Any, Any] = branches if isinstance(branches, Mapping) else {"": branches}
    curves: Curves = {
        name: list(one) if isinstance(one, Iterable) else [one] for name, one in given.items()
    }
    if not all(isinstance(branch, Branch) for curve in curves.values() for branch in curve):
        raise InputError("Give what Model.branches returns, or a dictionary of such by name.")
    return curves


def pens_for(kinds: Iterable[str]) -> list[tuple[int, str, list[str]]]:
    """For the kinds of ray present: each pen's number, its legend and the kinds that it draws."""
    present = set(kinds)
    groups = [[kind for kind in group if kind in present] for group in _PENS]
    return [(number, " or ".join(group), group) for number, group in enumerate(groups) if group]


def strokes_by_kind(
    curves: Curves, theme: Theme, own: Keywords, span: tuple[float, float]
) -> Iterator[Stroke]:
    """A pen for each wave and kind of ray, thinner on retrograde branches."""
    branches = [branch for curve in curves.values() for branch in curve]
    phases = sorted({branch.phase for branch in branches})
    for phase in phases:
        wave = [branch for branch in branches if branch.phase == phase]
        for number, label, kinds in pens_for(branch.kind for branch in wave):
            name = label if phases == ["P"] else f"{phase} {label}"
            for retrograde in (False, True):
                chosen = [b for b in wave if b.kind in kinds and b.retrograde == retrograde]
                if (points := _polyline(chosen, *span)).size:
                    pen = theme.wave_pen(phase, number, 0.7 if retrograde else 1.1)
                    yield name, points, pen | {"gid": label} | own


def strokes_by_curve(
    curves: Curves, theme: Theme, own: Keywords, span: tuple[float, float]
) -> Iterator[Stroke]:
    """A pen for each curve's first arrivals, and faint lines for the later ones."""
    phases = [curve[0].phase if curve else "P" for curve in curves.values()]
    seen: Counter[str] = Counter()
    later: list[Stroke] = []
    for (name, curve), phase in zip(curves.items(), phases, strict=True):
        # Curves of S alone have the longer series of pens that those of P have.
        pen = theme.wave_pen(phase if len(set(phases)) > 1 else "P", seen[phase], 1.1) | own
        seen[phase] += 1
        yield name, _first_arrivals(curve, *span), {"gid": "first", "zorder": 2.1} | pen
        faint = {"linewidth": 0.5 * theme.scale, "alpha": 0.45, "gid": "later"}
        later.append(("later arrivals", _polyline(curve, *span), {"color": pen["color"]} | faint))
    yield from later


def _polyline(branches: Sequence[Branch], low: float, high: float) -> FloatArray:
    """The branches' points within a span, with NaN only where one does not lead on to the next."""
    pieces, end = [np.empty((2, 0))], None
    for branch in branches:
        points = np.array([branch.distance_km, branch.time_s])
        order = np.argsort(points[0])
        x = np.clip(points[0], low, high)
        if x.min() == x.max():
            continue
        if end is not None and not np.allclose(end, points[:, 0]):
            pieces.append(np.full((2, 1), np.nan))
        pieces.append(np.array([x, np.interp(x, *points[:, order])]))
        end = points[:, -1]
    return np.hstack(pieces)


def _first_arrivals(branches: Sequence[Branch], low: float, high: float) -> FloatArray:
    """The lower envelope of the branches within a span, with NaN across shadow zones."""
    x = np.unique(np.clip(np.concatenate([[], *(b.distance_km for b in branches)]), low, high))
    x = np.union1d(x, (x[:-1] + x[1:]) / 2)
    time = np.full(len(x), np.nan)
    for branch in branches:
        order = np.argsort(branch.distance_km)
        points = branch.distance_km[order], branch.time_s[order]
        time = np.fmin(time, np.interp(x, *points, left=np.nan, right=np.nan))
    return np.array([x, time])
