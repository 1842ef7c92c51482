"""The papers' velocity models, built from their bundled tables."""

from collections.abc import Callable
from functools import partial
from typing import TypedDict, Unpack

import numpy as np

from wadati.conformal.flattening import EARTH_RADIUS_KM
from wadati.io.paper_tables import load_table
from wadati.rays import Model, QuadraticLaw, Shell

_FORMOSA = "kawasumi-honma-1935"
_BOTTOM_KM = 1000.0
"""Below the deepest ray of the curves that Kawasumi and Honma fit, which end at 30°."""


class _ModelOptions(TypedDict):
    """The keywords of :class:`Model` that a caller chooses."""

    radius_km: float
    flat: bool
    name: str


def _from_table(table: str, **options: Unpack[_ModelOptions]) -> Model:
    rows = load_table(table)
    return Model(rows["depth_km"], rows["vp"], rows["vs"], **options)


def _smooth_mantle(**options: Unpack[_ModelOptions]) -> Model:
    crust, mantle = load_table(f"{_FORMOSA}/crust"), load_table(f"{_FORMOSA}/smooth")
    depth = np.r_[np.c_[crust["top_km"], crust["bottom_km"]].ravel(), mantle["depth_km"]]
    return Model(depth, np.r_[crust["vp"].repeat(2), mantle["velocity_km_s"]], **options)


def _mantle_with_jump(depth_km: float, **options: Unpack[_ModelOptions]) -> Model:
    def shell(top: float, a: float, b: float) -> Shell:
        return Shell(top, QuadraticLaw(a * (EARTH_RADIUS_KM - top), b * (EARTH_RADIUS_KM - top)))

    crust = load_table(f"{_FORMOSA}/crust")
    upper = {row.quantity: row.value for row in load_table(f"{_FORMOSA}/constants")}
    (trial,) = load_table(f"{_FORMOSA}/trials").where(depth_km=depth_km)
    shells = [
        *(Shell(layer.top_km, layer.vp) for layer in crust),
        shell(crust["bottom_km"][-1], upper["a"], upper["b"]),
        shell(depth_km, trial.a_per_s, trial.b_per_s),
    ]
    model = Model.from_shells(shells, bottom_km=_BOTTOM_KM, name=options["name"])
    if not options["flat"] and options["radius_km"] == EARTH_RADIUS_KM:
        return model
    # The laws are in the Earth's radius. Elsewhere, keep their speed at each depth.
    jumps = model.discontinuities_km
    depth = np.sort(np.r_[np.union1d(np.arange(0, _BOTTOM_KM + 1, 10), jumps), jumps])
    above = np.r_[np.diff(depth) == 0, False]
    speed = np.where(above, model.speed("P", depth, above=True), model.speed("P", depth))
    return Model(depth, speed, **options)


PAPER_MODELS: dict[str, Callable[..., Model]] = {
    "wadati-1925": partial(Model, [0], [5.56], [3.32]),
    "sagisaka-takehana-1935": partial(_from_table, "sagisaka-takehana-1935/table-2"),
    _FORMOSA: partial(_mantle_with_jump, 450),
    **{f"{_FORMOSA}-{depth}": partial(_mantle_with_jump, depth) for depth in (400, 450, 500)},
    f"{_FORMOSA}-smooth": _smooth_mantle,
    "masatsuka-1949": partial(_from_table, "masatsuka-1949/table-9"),
}
"""Each name's function builds the model from the keywords ``radius_km``, ``flat`` and ``name``."""
