"""The settings of GeoGebra's window, which bring a sketch's view on to the screen."""

from wadati.geometry.shapes.base import Bounds

_WIDTH, _HEIGHT = 900, 600
"""Of the drawing, in pixels."""

# View 1 is the drawing, and view 2 the list of objects. Without a layout of its own, a file gets
# axes whatever it says. A continuous kernel would let results depend on the way of a drag.
_SETTINGS = """
<gui>
<window width="{window_width}" height="{window_height}"/>
<perspectives><perspective id="tmp">
<panes><pane location="" divider="0.25" orientation="1"/></panes>
<views>
<view id="1" visible="true" inframe="false" location="1" size="{width}" window="0,0,600,400"/>
<view id="2" visible="true" inframe="false" location="3" size="300" window="0,0,300,400"/>
</views>
<toolbar show="true"/>
<input show="true" cmd="true" top="false"/>
</perspective></perspectives>
</gui>
<euclidianView>
<size width="{width}" height="{height}"/>
<coordSystem xZero="{x}" yZero="{y}" scale="{scale}" yscale="{scale}"/>
<evSettings axes="false" grid="false" pointCapturing="0"/>
<axis id="0" show="false" label="" unitLabel="" tickStyle="1" showNumbers="true"/>
<axis id="1" show="false" label="" unitLabel="" tickStyle="1" showNumbers="true"/>
</euclidianView>
<kernel><continuous val="false"/><decimals val="3"/></kernel>
"""


def window_settings(view: Bounds, corner: tuple[int, int]) -> str:
    """XML that centres the view in the part of the drawing to the lower right of a pixel."""
    left, bottom, right, top = view
    width, height = _WIDTH - corner[0], _HEIGHT - corner[1]
    scale = min(width / (right - left), height / (top - bottom))
    return _SETTINGS.format(
        x=corner[0] + width / 2 - scale * (left + right) / 2,
        y=corner[1] + height / 2 + scale * (bottom + top) / 2,
        scale=scale,
        width=_WIDTH,
        height=_HEIGHT,
        window_width=_WIDTH + 320,
        window_height=_HEIGHT + 130,
    )
