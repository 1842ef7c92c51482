"""Axes whose data is turned or mirrored on the page, as that of a round section is."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.transforms import Affine2D, CompositeGenericTransform, Transform

from wadati._core.types import FloatArray


class TurnedData(CompositeGenericTransform):
    """From data to the display: a ``turn``, and then the axes' usual transform."""

    def __init__(self, usual: Transform) -> None:
        self.turn = Affine2D()
        super().__init__(self.turn, usual)


def turn_axes(ax: Axes, matrix: FloatArray) -> None:
    """Show all data, present and to come, through a 2 × 2 matrix.

    The limits of the axes then count along the page, so its scales should be hidden.
    """
    if not isinstance(usual := ax.transData, TurnedData):
        ax.transData = TurnedData(usual)
        for artist in ax.get_children():
            if Artist.get_transform(artist) is usual:
                artist.set_transform(ax.transData)
    assert isinstance(ax.transData, TurnedData)
    ax.transData.turn.set_matrix(np.block([[matrix, np.zeros((2, 1))], [0, 0, 1]]))


def visible_box(ax: Axes) -> FloatArray:
    """Two opposite corners of a box of data that holds all that is in view."""
    if not isinstance(ax.transData, TurnedData):
        return np.array(ax.viewLim.get_points())
    corners = ax.transData.turn.inverted().transform(ax.viewLim.corners())
    return np.array([corners.min(axis=0), corners.max(axis=0)])
