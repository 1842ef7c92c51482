"""The geometry of earthquake location: Wadati's circles and Honma's conformal maps.

The names here cover reading, locating and writing. The rest is in the subpackages, and everything
is loaded when it is first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from wadati.hypocentre import (
        Event,
        Station,
        construct,
        locate,
        locate_catalogue,
        locate_many,
        survey,
    )
    from wadati.io.curves import read_curve
    from wadati.io.events import load_example, read_events
    from wadati.io.models import load_model
    from wadati.io.sketches.files import read_sketch, write_sketch
    from wadati.io.writers.locations import write_locations

__all__ = [
    "Event",
    "Station",
    "construct",
    "load_example",
    "load_model",
    "locate",
    "locate_catalogue",
    "locate_many",
    "read_curve",
    "read_events",
    "read_sketch",
    "survey",
    "write_locations",
    "write_sketch",
]

_FILES = {
    "load_example": "io.events",
    "load_model": "io.models",
    "read_curve": "io.curves",
    "read_events": "io.events",
    "read_sketch": "io.sketches.files",
    "write_locations": "io.writers.locations",
    "write_sketch": "io.sketches.files",
}
_SUBPACKAGES = (
    "conformal",
    "errors",
    "figures",
    "geometry",
    "hypocentre",
    "inversion",
    "papers",
    "proofs",
    "rays",
    "teaching",
)


def __getattr__(name: str) -> object:
    if name in _SUBPACKAGES:
        return import_module(f"wadati.{name}")
    if name == "__version__":
        return import_module("importlib.metadata").version("wadati")
    if name in __all__:
        return getattr(import_module(f"wadati.{_FILES.get(name, 'hypocentre')}"), name)
    raise AttributeError(f"module 'wadati' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted([*__all__, *_SUBPACKAGES])
