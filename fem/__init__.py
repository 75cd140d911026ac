"""Models, their analysis and their results."""

# ruff: noqa: F403, F405
from importlib import import_module
from typing import TYPE_CHECKING

from ..core.diagnostics import ModelWarning
from ..core.errors import FibrespanError, InputError
from .analysis.records import Event
from .api.answers import (
    Buckling,
    Comparison,
    EquivalentLoads,
    InfluenceLine,
    Losses,
    Modes,
    Vibration,
)
from .api.keys import Place, Places, PlotOptions, Summary, TablePlaces
from .api.model import Envelope, Extreme, Interrupted, Model, Results, read_model, read_results
from .api.sections import SectionAnalysis, analyse_section
from .api.tables import *
from .output.tables.data_table import Column, DataTable
from .post.sections.curves import CurvePoint, SectionCurve
from .post.sections.properties import SectionProperties
from .results.losses import JackReading
from .results.solution import StageResult
from .studies.sweep.study import Study, read_study
from .studies.sweep.table import Sweep

__all__ = [
    "AreaLoad", "Bar", "Bearings", "Box", "Buckling", "Circle", "Column", "Combination",
    "Comparison", "Connector", "CrossBeams", "CurvePoint", "DataTable", "Deck", "Diaphragm",
    "Envelope", "EquivalentLoad", "EquivalentLoads", "Event", "Extreme", "FibrespanError",
    "Foundation", "Girder", "IShape", "InfluenceLine", "InputError", "Interface", "Interrupted",
    "JackReading", "Jacking", "Joint", "JointFormula", "LineLoad", "Load", "LoadCase", "LoadedLane",
    "Losses", "MaterialTable", "Member", "Mesh", "MeshGroup", "Model", "ModelWarning", "Modes",
    "Perfobond", "Place", "Places", "PlotOptions", "PointLoad", "Polygon", "PrestressMethods",
    "Probe", "Rectangle", "Results", "Seat", "Section", "SectionAnalysis", "SectionCurve",
    "SectionForces", "SectionPlace", "SectionProperties", "Settlement", "Shape", "Slab", "Spring",
    "Springs", "Stage", "StageResult", "StatedProperties", "Study", "Summary", "Support", "Sweep",
    "TablePlaces", "Tee", "TemperatureLoad", "Tendon", "TendonPoint", "TendonTemperature",
    "Traffic", "Units", "Until", "Vibration", "WorstPosition", "Zone", "analyse_section",
    "read_model", "read_results", "read_study",
]  # fmt: skip

# These are loaded when first asked for, since most runs need none of them.
_LAZY = {"EquivalentLoad": "prestress.equivalent", "LoadedLane": "traffic.position"}
_LAZY |= dict.fromkeys(("PrestressMethods", "SectionForces"), "prestress.methods")
__version__: str

if TYPE_CHECKING:
    from .post.prestress.equivalent import EquivalentLoad
    from .post.prestress.methods import PrestressMethods, SectionForces
    from .post.traffic.position import LoadedLane
else:  # hidden from type checkers, which would then accept any name

    def __getattr__(name: str) -> object:
        if name == "__version__":
            return import_module("importlib.metadata").version("fibrespan")
        if name not in _LAZY:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f".post.{_LAZY[name]}", __name__), name)
