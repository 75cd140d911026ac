"""What time does to materials: creep, shrinkage and relaxation, each chosen by the key `model`."""

from ...core.quantities import one_of
from .aci209 import ACI209Creep, ACI209Shrinkage
from .concrete_model import Context, Creep, Shrinkage
from .european import EN1992Creep, EN1992Relaxation, EN1992Shrinkage, MC2010Creep, MC2010Shrinkage
from .kelvin_chain import KelvinChain
from .relaxation import MaguraRelaxation, Relaxation
from .tables import TableCreep, TableRelaxation, TableShrinkage

CREEP_MODELS = (EN1992Creep, MC2010Creep, ACI209Creep, TableCreep)
SHRINKAGE_MODELS = (EN1992Shrinkage, MC2010Shrinkage, ACI209Shrinkage, TableShrinkage)
RELAXATION_MODELS = (EN1992Relaxation, MaguraRelaxation, TableRelaxation)

read_creep = one_of("model", CREEP_MODELS)
read_shrinkage = one_of("model", SHRINKAGE_MODELS)
read_relaxation = one_of("model", RELAXATION_MODELS)

__all__ = [
    "CREEP_MODELS",
    "RELAXATION_MODELS",
    "SHRINKAGE_MODELS",
    "Context",
    "Creep",
    "KelvinChain",
    "Relaxation",
    "Shrinkage",
    "read_creep",
    "read_relaxation",
    "read_shrinkage",
]
