"""The operation "conformal", by which a sketch holds the image of an item under a map.

Its setting is the map's stages, then perhaps ("tolerance", number) and ("bounds", four numbers).
"""

from functools import reduce
from typing import Any

from wadati._core.checks import positive
from wadati.conformal.maps.base import ConformalMap
from wadati.conformal.maps.from_data import has_types, map_from, stages_of
from wadati.conformal.sketch_formulas import image_form
from wadati.errors import GeometryError, InputError
from wadati.geometry import Curve
from wadati.geometry.formulas.forms import Form
from wadati.geometry.formulas.registry import NotApplicable, Setting, rule
from wadati.geometry.shapes.base import Shape
from wadati.geometry.shapes.sampling import checked_bounds


def _read(setting: Setting) -> tuple[ConformalMap, dict[str, Any]]:
    """The map, and the keywords with which it samples."""
    data, options = setting.value, dict[str, Any]()
    for name, count in (("bounds", 4), ("tolerance", 1)):
        last = data[-1] if isinstance(data, tuple) and data else None
        if (
            isinstance(last, tuple)
            and last[:1] == (name,)
            and has_types(last[1:], (float,) * count)
        ):
            is_box = name == "bounds"
            options[name] = (
                checked_bounds(last[1:]) if is_box else positive(last[1], "The tolerance")
            )
            data = data[:-1]
    return map_from(data), options


@rule()
def conformal(shape: object, setting: Setting) -> Form:
    """It sees every shape, so that damaged data is refused even where the image is not live."""
    mapping, _ = _read(setting)
    if shape is None:
        raise NotApplicable
    if not isinstance(shape, Form):
        raise InputError(
            "A map takes a sketch's point or shape. Make one of numbers as Point(x, y)."
        )
    return reduce(lambda form, stage: image_form(stage, form), stages_of(mapping), shape)


@rule("conformal", kind="numerical")
def conformal_numerically(shape: Shape, setting: Setting) -> Shape:
    mapping, options = _read(setting)
    image: Shape = mapping(shape, **options)
    if isinstance(image, Curve) and not image.pieces:
        raise GeometryError("The map has no finite value on the shape, or none within the bounds.")
    return image
