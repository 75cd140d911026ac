"""Beams with further modes: force-based, composite, flexible in shear, jointed or spatial."""

import numpy as np

from ..core.kernel import Floats
from .beam_interpolation import SLIP_START, BeamInterpolation
from .kinematics import Transformation
from .mapped_sections import MappedElements, SectionMaps


class EnrichedBeams(MappedElements):
    """`firsts` are the rows at which the slipping parts' sections start, and those for torsion."""

    def __init__(
        self,
        transformation: Transformation,
        modes: BeamInterpolation,
        firsts: tuple[int, int],
        sections: tuple[Floats, Floats],
    ) -> None:
        weights = modes.weights
        rows, maps = np.arange(weights.size).reshape(-1, 3), modes.strain_maps(slipping=False)
        if SLIP_START in modes.modes:
            rows = np.hstack((rows, rows + firsts[0]))
            maps = np.hstack((maps, modes.strain_maps(slipping=True)))
            weights = np.hstack((weights, weights * modes.used[:, SLIP_START, None]))
        if modes.planes > 1:
            rows = np.column_stack((rows, firsts[1] + np.arange(len(rows))))
            maps = np.hstack((maps, modes.torsion_maps()))
            weights = np.column_stack((weights, modes.lengths))
        mapped = SectionMaps(rows, maps, weights, modes.constant_stiffness())
        super().__init__(transformation, mapped, sections)
