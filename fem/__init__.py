"""Models, their analysis and their results."""

from ..core.errors import FibrespanError, InputError
from .api.model import Interrupted, Model, Results, read_model, read_results
from .api.sections import analyse_section
from .studies.sweep.study import Study, read_study
from .studies.sweep.table import Sweep

__all__ = [
    "FibrespanError",
    "InputError",
    "Interrupted",
    "Model",
    "Results",
    "Study",
    "Sweep",
    "analyse_section",
    "read_model",
    "read_results",
    "read_study",
]
