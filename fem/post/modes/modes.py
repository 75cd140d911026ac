"""Modes as users hold them."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Any

import numpy as np

from ....core import units
from ....core.errors import InputError, choices
from ....core.kernel import Flags, Floats
from ...model.space import MOTIONS
from ...results.questions import read_question
from ...results.solution import Solution
from .motions import SHARES, Motions, shifted

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_ONLY_TWISTS = 1e-6  # the axes' movement, over that which the twist gives across the structure


def _scaled(motions: Motions, shapes: Floats, acting: Flags, unit: float) -> Floats:
    """So that the greatest movement of any axis is +1; or the twist, if that is all there is."""
    samples = np.r_[0.0, SHARES, 0.5, 1.0]
    elements = np.repeat(np.flatnonzero(acting), len(samples))
    maps = motions.at(elements, np.resize(samples, len(elements)))
    spec = motions.mesh.spec
    rises = np.array([levels.axis - levels.centroid for levels in spec.levels.values()])
    maps[:, 0] = shifted(maps, np.outer(rises[motions.mesh.frame.member_of[elements]], (0, 0, 1)))
    for shape in shapes:
        own = np.einsum("nvkd,nd->nvk", maps, shape[motions.dofs[elements]])
        moved = own @ motions.axes[elements]
        sizes = np.linalg.norm(moved, axis=-1)
        twists = sizes[:, 0].max() < _ONLY_TWISTS * spec.extent * sizes[:, 1].max()
        sizes, vectors = sizes[:, int(twists)], moved[:, int(twists)]
        greatest = vectors[np.argmax(sizes > sizes.max() * (1 - 1e-6))]
        shape *= (
            np.sign(greatest[np.abs(greatest).argmax()]) / sizes.max() * (1 if twists else unit)
        )
    return shapes


class Modes(ABC):
    """Shapes about the state at the end of `stage`, numbered from 1.

    Attributes:
        kinds: For each mode, the actions that hold most of its strain energy.
        warnings: Reasons to take a second look.
    """

    def __init__(
        self,
        results: Solution,
        stage: str,
        motions: Motions,
        shapes: Floats,
        kinds: list[str],
        warnings: list[str],
    ) -> None:
        self._results, self._motions, spec = results, motions, results.spec
        self.stage, self.kinds, self.warnings = stage, kinds, warnings
        index = [each.name for each in spec.stages].index(stage)
        self._active = spec.timeline.stages[index].final
        self._tendons = motions.tendons
        self._unit = spec.units.system.size(units.LENGTH)
        acting = motions.mesh.frame.acting_elements(self._active)
        self._shapes = _scaled(motions, shapes, acting, self._unit)

    def shape(
        self, mode: int, quantity: str, /, *, member: str, x: Any, y: Any = None, z: Any = None
    ) -> Any:
        """ux, uy, uz, rx, ry or rz, in the global axes. `x`, `y` and `z` may be lists.

        The greatest movement of any member's axis is 1, in the model's unit of length.
        """
        spec, count = self._results.spec, len(self._shapes)
        if (
            isinstance(mode, bool)
            or not isinstance(mode, int | np.integer)
            or not 0 < mode <= count
        ):
            raise InputError(f"there is no mode {mode!r}; {count} were found, numbered from 1")
        if quantity not in (valid := spec.space.motions):
            raise InputError(f"a mode has no {quantity!r}; {choices(str(quantity), valid)}")
        place = {"member": member, "x": x, "y": y, "z": z}
        _, along, above, aside, form = read_question(spec, "uz", place)
        if member not in self._active.members:
            raise InputError(f"member '{member}' does not stand after stage '{self.stage}'")
        assert along is not None
        column = MOTIONS.index(quantity)
        moved = self._moved(mode, member, along, above, aside).reshape(-1, 6)[:, column]
        answer = moved.reshape(form) / (self._unit if column < 3 else 1.0) + 0.0
        return answer if answer.ndim else float(answer)

    def _moved(self, mode: int, member: str, x: Floats, z: Any = None, y: Any = None) -> Floats:
        motions = self._motions
        elements, share = motions.locate(member, x)
        maps = motions.at(elements, share)
        maps[:, 0] = shifted(maps, motions.arms(member, x, z, y))
        own = np.einsum("nvkd,nd->nvk", maps, self._shapes[mode - 1, motions.dofs[elements]])
        return np.asarray(own @ motions.axes[elements])

    def plot(self, view: str | None = None) -> "Figure":
        """A panel for each mode. In space the `view` is "3d", "plan" or "elevation"."""
        from ...output.plots.mode_shapes import mode_shapes

        return mode_shapes(self, view)

    @abstractmethod
    def _answers(self) -> list[dict[str, Any]]:
        """What the summary says of each mode."""

    def summary(self) -> dict[str, Any]:
        """What `fibrespan modes --json` prints."""
        each = enumerate(zip(self._answers(), self.kinds, strict=True), start=1)
        modes = [{"mode": number, **own, "kind": kind} for number, (own, kind) in each]
        return {"stage": self.stage, "modes": modes, "warnings": list(self.warnings)}


class Vibration(Modes):
    """Natural modes.

    Attributes:
        frequencies: In hertz, rising.
        mass: Of all that vibrates, in kilograms.
        mass_shares: By mode, its effective mass along the global x, y and z, over `mass`.
    """

    frequencies: Floats
    mass: float
    mass_shares: Floats

    def __repr__(self) -> str:
        return f"<Vibration after {self.stage!r}: {np.round(self.frequencies, 4).tolist()} Hz>"

    def _answers(self) -> list[dict[str, Any]]:
        each = zip(self.frequencies.tolist(), self.mass_shares.tolist(), strict=True)
        return [{"frequency": frequency, "mass_shares": shares} for frequency, shares in each]

    def summary(self) -> dict[str, Any]:
        return super().summary() | {"mass": self.mass}


class Buckling(Modes):
    """Buckling modes.

    Attributes:
        factors: On the chosen loads as they are, rising. Empty if these cause no buckling.
    """

    factors: Floats

    def __repr__(self) -> str:
        return f"<Buckling after {self.stage!r}: factors {np.round(self.factors, 4).tolist()}>"

    def _answers(self) -> list[dict[str, Any]]:
        return [{"factor": factor} for factor in self.factors.tolist()]
