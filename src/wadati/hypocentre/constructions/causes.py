"""Why a layout of stations cannot fix a source, in words."""

import numpy as np

from wadati._core.types import Array
from wadati.hypocentre.constructions.closed_form import Status

CAUSES = {
    Status.COINCIDENT: "Two of the stations are at the same place. Choose another in place of one.",
    Status.COLLINEAR: (
        "The stations lie on one line (collinear), so the source is undetermined: it could be "
        "anywhere on a circle about that line. Add a station off the line."
    ),
    Status.CONCYCLIC: (
        "The stations lie on one circle (concyclic), so without k the source is undetermined: "
        "depth and k trade off exactly. Give k, or add a station off that circle."
    ),
    Status.NO_COMMON_POINT: "The circles have no common point.",
}


def too_few(count: int, k_known: bool) -> str:
    have = f"There {'is 1 station' if count == 1 else f'are {count} stations'} with an S-P time"
    if k_known:
        return f"{have}, but three are needed. Add a station."
    if count == 3:
        return f"{have}, which cannot fix k too. Give k (--k), or add a fourth station."
    return f"{have}, but four are needed, or three with k (--k). Add stations."


def along_line(names: Array, x: Array, y: Array, sp_s: Array, k: float | None) -> str:
    """What stations in a line do tell: how far along it the source is, and how far from it."""
    offsets = np.c_[x - x[0], y - y[0]]
    far = int(np.hypot(*offsets.T).argmax())
    along = offsets @ offsets[far] / (np.hypot(*offsets[far]) or 1)
    if len(np.unique(along)) < (2 if k else 3):
        return ""
    square = sp_s**2 - (along**2 / k**2 if k else 0)
    *bend, slope, level = np.polyfit(along, square, 1 if k else 2)
    curvature = 1 / k**2 if k else bend[0]
    if curvature <= 0 or level / curvature < (slope / (2 * curvature)) ** 2:
        return ""
    foot = -slope / (2 * curvature)
    return (
        f" Only this is known: the source is {foot:.1f} km along the line from {names[0]} towards "
        f"{names[far]}, and {np.sqrt(level / curvature - foot**2):.1f} km from the line."
    )
