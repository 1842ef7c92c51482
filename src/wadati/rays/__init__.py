"""Velocity models, rays and travel times. One flat engine; a sphere reaches it through w = e^z."""

from wadati.rays.elastic import lame_constants, poisson_ratio, roche_density
from wadati.rays.model import Model
from wadati.rays.profiles.laws import LinearGradient, PowerLaw, QuadraticLaw, Shell, SquareRootLaw
from wadati.rays.tables.crust_stripping import StrippedCurve, strip_crust
from wadati.rays.tables.travel_time_tables import (
    SourceDepths,
    TravelTimeTable,
    depth_from_sp,
    speed_from_vertical_times,
    travel_time_table,
)
from wadati.rays.tables.wavefronts import Wavefront, wavefronts
from wadati.rays.tracing.arrivals import Arrival
from wadati.rays.tracing.branches import Branch
from wadati.rays.tracing.first_arrivals import FirstRays
from wadati.rays.tracing.paths import RayPath

__all__ = [
    "Arrival",
    "Branch",
    "FirstRays",
    "LinearGradient",
    "Model",
    "PowerLaw",
    "QuadraticLaw",
    "RayPath",
    "Shell",
    "SourceDepths",
    "SquareRootLaw",
    "StrippedCurve",
    "TravelTimeTable",
    "Wavefront",
    "depth_from_sp",
    "lame_constants",
    "poisson_ratio",
    "roche_density",
    "speed_from_vertical_times",
    "strip_crust",
    "travel_time_table",
    "wavefronts",
]
