"""From S-P times to a hypocentre: constructions, the best fit, and its uncertainty."""

from wadati.hypocentre.batch import Fits, locate_many
from wadati.hypocentre.comparisons import construct_omori, construct_ushiyama, ushiyama_error
from wadati.hypocentre.constructing import construct
from wadati.hypocentre.construction import Construction
from wadati.hypocentre.diagram import WadatiDiagram, wadati_diagram
from wadati.hypocentre.events import Catalogue, Event, Station
from wadati.hypocentre.feasible import feasible_region
from wadati.hypocentre.formulas import (
    omori_coefficient,
    omori_distance,
    omori_error,
    s_speed,
    sp_time,
)
from wadati.hypocentre.frame import LocalFrame
from wadati.hypocentre.locating import locate, locate_catalogue
from wadati.hypocentre.location import Ellipse, Location, Residual
from wadati.hypocentre.resolution import DepthResolution, depth_resolution
from wadati.hypocentre.steps import Step
from wadati.hypocentre.surveying import Subset, Survey, survey

__all__ = [
    "Catalogue",
    "Construction",
    "DepthResolution",
    "Ellipse",
    "Event",
    "Fits",
    "LocalFrame",
    "Location",
    "Residual",
    "Station",
    "Step",
    "Subset",
    "Survey",
    "WadatiDiagram",
    "construct",
    "construct_omori",
    "construct_ushiyama",
    "depth_resolution",
    "feasible_region",
    "locate",
    "locate_catalogue",
    "locate_many",
    "omori_coefficient",
    "omori_distance",
    "omori_error",
    "s_speed",
    "sp_time",
    "survey",
    "ushiyama_error",
    "wadati_diagram",
]
