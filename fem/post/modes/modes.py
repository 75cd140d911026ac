"""The shapes of vibration and of buckling, and their displacements at any place."""

from typing import Any

import numpy as np

from ....core import units
from ....core.diagnostics import ModelWarning
from ....core.errors import InputError, choices
from ....core.kernel import Flags, Floats
from ...model.space import MOTIONS
from ...results.questions import read_question
from ...results.solution import Solution
from .motions import SHARES, Motions, shifted

_ONLY_TWISTS = 1e-6  # the axes' movement, over that which the twist gives across the structure


def _scaled(motions: Motions, shapes: Floats, active: Flags, unit: float) -> Floats:
    """Scale each shape so that its greatest displacement, or else its twist, is +1."""
    samples = np.r_[0.0, SHARES, 0.5, 1.0]
    elements = np.repeat(np.flatnonzero(active), len(samples))
    maps = motions.at(elements, np.resize(samples, len(elements)))
    spec = motions.mesh.spec
    rises = np.array([heights.axis - heights.centroid for heights in spec.heights.values()])
    maps[:, 0] = shifted(maps, np.outer(rises[motions.mesh.frame.member_of[elements]], (0, 0, 1)))
    for shape in shapes:
        local = np.einsum("nvkd,nd->nvk", maps, shape[motions.dofs[elements]])
        moved = local @ motions.axes[elements]
        sizes = np.linalg.norm(moved, axis=-1)
        twists = sizes[:, 0].max() < _ONLY_TWISTS * spec.extent * sizes[:, 1].max()
        sizes = sizes[:, int(twists)]
        greatest = moved[np.argmax(sizes > sizes.max() * (1 - 1e-6)), int(twists)]
        shape *= (
            np.sign(greatest[np.abs(greatest).argmax()]) / sizes.max() * (1 if twists else unit)
        )
    return shapes


class Modes:
    """Mode shapes about the state at the end of `stage`, numbered from 1."""

    def __init__(
        self,
        solution: Solution,
        stage: str,
        motions: Motions,
        shapes: Floats,
        kinds: list[str],
        warnings: list[ModelWarning],
    ) -> None:
        spec = solution.spec
        self.solution, self.motions = solution, motions
        self.stage, self.kinds, self.warnings = stage, kinds, warnings
        index = [asked.name for asked in spec.stages].index(stage)
        self.active = spec.timeline.stages[index].final
        self._unit = spec.units.system.size(units.LENGTH)
        elements = motions.mesh.frame.acting_elements(self.active)
        self._shapes = _scaled(motions, shapes, elements, self._unit)

    def shape(self, mode: int, quantity: str, place: dict[str, Any]) -> float | Floats:
        """Return a displacement or rotation of a mode at a place, in the model's units."""
        spec, count = self.solution.spec, len(self._shapes)
        if (
            isinstance(mode, bool)
            or not isinstance(mode, int | np.integer)
            or not 0 < mode <= count
        ):
            raise InputError(f"there is no mode {mode!r}; {count} were found, numbered from 1")
        if quantity not in spec.space.motions:
            raise InputError(
                f"a mode has no {quantity!r}; {choices(str(quantity), spec.space.motions)}"
            )
        member = place["member"]
        _, along, above, aside, form = read_question(spec, "uz", place)
        if member not in self.active.members:
            raise InputError(f"member '{member}' is not active after stage '{self.stage}'")
        assert along is not None
        column = MOTIONS.index(quantity)
        moved = self.displacements(mode, member, along, above, aside).reshape(-1, 6)[:, column]
        answer = moved.reshape(form) / (self._unit if column < 3 else 1.0) + 0.0
        return answer if answer.ndim else float(answer)

    def displacements(
        self, mode: int, member: str, x: Floats, z: Any = None, y: Any = None
    ) -> Floats:
        """Return the displacement and the rotation at each point, in internal units."""
        motions = self.motions
        elements, share = motions.locate(member, x)
        maps = motions.at(elements, share)
        maps[:, 0] = shifted(maps, motions.arms(member, x, z, y))
        local = np.einsum("nvkd,nd->nvk", maps, self._shapes[mode - 1, motions.dofs[elements]])
        return np.asarray(local @ motions.axes[elements])


class Vibration(Modes):
    """Natural modes, with their frequencies in hertz and the vibrating mass in kilograms."""

    frequencies: Floats
    mass: float
    mass_shares: Floats  # mode, global axis


class Buckling(Modes):
    """Buckling modes, with their factors on the chosen loads."""

    factors: Floats
