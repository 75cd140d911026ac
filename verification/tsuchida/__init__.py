"""Five T-beams with external, unbonded and bonded tendons, and a parameter study."""

from .. import published_case
from .beams import run_beams
from .study import run_study

CASE = published_case("tsuchida", lambda: run_beams() + run_study())
