"""How well a network would resolve depth, for planning."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.checks import floats, positive
from wadati._core.types import Array
from wadati.errors import InputError
from wadati.geometry.shapes.points import as_point
from wadati.hypocentre.constructions.causes import CAUSES, too_few
from wadati.hypocentre.constructions.closed_form import Status
from wadati.hypocentre.constructions.result import ERRORS
from wadati.hypocentre.fitting.solver import normal_matrix
from wadati.hypocentre.fitting.uniform import uniform_problem
from wadati.hypocentre.locating.locate_many import layout_of
from wadati.hypocentre.uncertainty.quality import unit_covariance


@dataclass(frozen=True, eq=False)
class DepthResolution:
    """The standard error of depth, indexed [y, x], for sources at ``depth_km`` under a grid."""

    stations: tuple[Any, ...]
    depth_km: float
    error_s: float
    x_km: Array
    y_km: Array
    depth_error_km: Array


def _checked_bounds(bounds: ArrayLike) -> Array:
    with suppress(TypeError, ValueError):
        box = np.asarray(bounds, float).reshape(4)
        if np.isfinite(box).all():
            return box
    raise InputError(f"bounds is {bounds!r}, but must be four numbers: left, bottom, right, top.")


def depth_resolution(
    stations: Iterable[Any],
    *,
    depth_km: float,
    k: float,
    error_s: float,
    k_known: bool = False,
    bounds: ArrayLike | None = None,
) -> DepthResolution:
    """Map the depth error that S-P errors of ``error_s`` would cause, by linear theory.

    ``stations`` are stations or (x, y) points; their times are not used. ``k`` is the true value,
    which the fit must find too unless ``k_known``. ``bounds`` is (left, bottom, right, top) in km,
    and by default reaches a little beyond the network.
    """
    listed = tuple(stations)
    if len(listed) < 4 - k_known:
        raise InputError(too_few(len(listed), k_known))
    places = np.array([floats(as_point(station))[:2] for station in listed])
    z = np.array([[-getattr(station, "elevation_m", 0) / 1e3] for station in listed])
    depth, k, error = (
        float(positive(*v)) for v in ((depth_km, "depth_km"), (k, "k"), (error_s, "error_s"))
    )
    margin = 0.3 * np.ptp(places, axis=0).max()
    around = np.r_[places.min(axis=0) - margin, places.max(axis=0) + margin]
    box = around if bounds is None else _checked_bounds(bounds)
    x, y = np.linspace(box[0], box[2], 161), np.linspace(box[1], box[3], 161)
    ones, rows = np.ones_like(z), []
    problem = uniform_problem(
        places[:, :1], places[:, 1:], z, ones, ones, z.min(0), k if k_known else None
    )
    if status := Status(layout_of(problem).status(k_known)[0]):
        raise ERRORS[status.name.lower()](CAUSES[status])
    for north in y:
        _, jacobian, _ = problem.evaluate(np.array(np.broadcast_arrays(x, north, 1 / k, depth)))
        rows.append(error * np.sqrt(unit_covariance(normal_matrix(jacobian))[4]))
    return DepthResolution(listed, depth, error, x, y, np.array(rows))
