"""Estimate the noise in readings, and find the gaps between them, before any curve is fitted."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from wadati._core.types import FloatArray, IntArray
from wadati.inversion.curves.readings import rounding_step

MAD_TO_SIGMA = 1.4826
"""A Gaussian's standard deviation over its median absolute deviation."""


def _roughness(distance: FloatArray, time: FloatArray, sigma: FloatArray, order: int) -> FloatArray:
    """The local size of divided differences, scaled to be that of the noise."""
    from scipy.ndimage import median_filter

    x, t, e = (sliding_window_view(row, order + 1) for row in (distance, time, sigma))
    weights = 1 / (x[:, :, None] - x[:, None, :] + np.eye(order + 1)).prod(axis=2)
    size = MAD_TO_SIGMA * np.abs((weights * t).sum(axis=1)) / np.linalg.norm(weights * e, axis=1)
    local: FloatArray = np.maximum(median_filter(size, 21, mode="mirror"), np.median(size))
    return np.pad(local, (1, order - 1), "edge")


def local_noise(distance: FloatArray, time: FloatArray, errors: FloatArray) -> FloatArray:
    """The noise in each sorted reading, from how far readings stand off their neighbours."""
    _, kept = np.unique(distance, return_index=True)
    # Along a precise table, second differences show curvature, and third ones the noise.
    second, third = (_roughness(distance[kept], time[kept], errors[kept], n) for n in (2, 3))
    noise = errors * np.interp(distance, distance[kept], np.minimum(second, 2 * third))
    return noise.clip(max(min(rounding_step(time), 0.1) / 2, 1e-5 * np.ptp(time), 1e-12))


def isolated_gaps(distance: FloatArray, ratio: float) -> IntArray:
    """Which steps between sorted, distinct distances are ``ratio`` times the four on each side."""
    gaps = np.diff(distance)
    around = sliding_window_view(np.pad(gaps, 4), 9)[:, [0, 1, 2, 3, 5, 6, 7, 8]]
    return np.flatnonzero(gaps > ratio * around.max(axis=1))
