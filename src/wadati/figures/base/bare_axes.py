"""Axes that have no scales only because nobody has asked for any."""

from matplotlib.axes import Axes

_ATTRIBUTE = "_wadati_is_bare"


def is_bare(ax: Axes) -> bool:
    return not ax.axison and getattr(ax, _ATTRIBUTE, False)


def make_bare(ax: Axes) -> None:
    """Hide the scales, until something needs them."""
    ax.set_axis_off()
    setattr(ax, _ATTRIBUTE, True)


def restore_scales(ax: Axes) -> None:
    """Show the scales of bare axes. Those that were hidden on purpose stay so."""
    if is_bare(ax):
        ax.set_axis_on()
    setattr(ax, _ATTRIBUTE, False)
