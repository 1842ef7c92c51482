"""The map that a sketch's plain data describes.

The data is a tuple of stages in the order in which they apply. A formula in it is text, which is
parsed as mathematics and never run.
"""

from collections.abc import Callable
from functools import lru_cache, reduce
from typing import Any

from wadati.conformal.maps.base import Composition, ConformalMap
from wadati.conformal.maps.elementary import Cosh, Exp, Log, Power
from wadati.conformal.maps.formula import FormulaMap
from wadati.conformal.maps.mobius import Mobius
from wadati.errors import InputError

_MOST_STAGES = 32


def stages_of(mapping: ConformalMap) -> list[ConformalMap]:
    """The simple maps that a map applies in turn."""
    if isinstance(mapping, Composition):
        return stages_of(mapping.first) + stages_of(mapping.second)
    return [mapping]


def _mobius(*parts: float) -> ConformalMap:
    return Mobius(*map(complex, parts[::2], parts[1::2]))


@lru_cache(maxsize=64)  # Compiling a formula is slow, and a moved sketch asks again.
def _formula(text: str, x: float, y: float) -> ConformalMap:
    return FormulaMap(text, anchor=complex(x, y))


_READERS: dict[str, tuple[Callable[..., ConformalMap], tuple[Any, ...]]] = {
    "mobius": (_mobius, (float,) * 8),
    "exp": (lambda x, y: Exp(complex(x, y)), (float, float)),
    "log": (lambda cut_deg: Log(cut_deg=cut_deg), (float,)),
    "power": (lambda exponent, cut_deg: Power(exponent, cut_deg=cut_deg), (float, float)),
    "cosh": (Cosh, ()),
    "arcosh": (lambda: Cosh().inverse, ()),
    "formula": (_formula, (str, float, float)),
    "inverse formula": (lambda *given: _formula(*given).inverse, (str, float, float)),
}
"""By a stage's name, what makes its map, and the types of what follows the name."""


def has_types(given: tuple[object, ...], types: tuple[type, ...]) -> bool:
    """Whether stored values are of these types. A float may have been written as a whole number."""
    found = (float if type(v) is int and abs(v) < 1e300 else type(v) for v in given)
    return tuple(found) == types


def _read_stage(stage: object) -> ConformalMap:
    if isinstance(stage, tuple) and stage and stage[0] in list(_READERS):
        reader, types = _READERS[stage[0]]
        if has_types(stage[1:], types):
            return reader(*stage[1:])
    raise InputError(
        f"{stage!r:.80} describes no conformal map. It must be one of the names "
        f"{', '.join(_READERS)}, followed by that map's numbers."
    )


def map_from(data: object) -> ConformalMap:
    """The map that data describes. The data may come from a damaged file."""
    if not isinstance(data, tuple) or not 0 < len(data) <= _MOST_STAGES:
        raise InputError(
            f"{data!r:.80} describes no map for a sketch. It must list 1 to {_MOST_STAGES} stages."
        )
    return reduce(lambda first, second: Composition(second, first), map(_read_stage, data))
