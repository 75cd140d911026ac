"""Every fibre section of a structure, batched by law.

Beams, trusses and tendons all write their strains here and read their forces back, so each law
runs once per iteration, whatever it serves.
"""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from ..core.kernel import Call, Flags, Floats, Ints, aligned, bind
from ..materials import fibre_loop
from ..materials.material import FibreKernel, Material
from ..materials.viscous import Viscous

# Shares of the initial stiffness that are added to a nonlinear section's tangent, never to its
# force. They keep a fully yielded or cracked section from making the matrix singular.
_LEAST_STIFFNESS = 1e-9
_NEUTRAL_STIFFNESS = 1e-6


class FibreGroup(NamedTuple):
    """Fibres of one material in several sections: a row for each, or the same in all."""

    material: Material
    sections: Ints
    heights: Floats
    areas: Floats
    asides: Floats | None = None  # their y, in space
    # Where the constants differ from section to section: the distinct laws, and each one's index.
    laws: Sequence[Material] = ()
    law_of: Ints | int = 0
    least_share: float = 1.0  # less for a spring that stands in for a rigid thing


def levers(heights: Floats, asides: Floats | None) -> Floats:
    """Return the strain of each fibre per unit axial strain and per unit curvature."""
    arms = np.ones((*heights.shape, 2 if asides is None else 3))
    arms[..., 1] = -heights
    if asides is not None:
        arms[..., 2] = -asides
    return arms


def area_moments(areas: Floats, heights: Floats, asides: Floats | None) -> Floats:
    """Integrate over fibres: return the matrix from section strains to forces, at unit modulus.

    With each area times its tangent modulus, this is the section's stiffness. With each area
    times its stress, the first column holds the section's forces.
    """
    arms = levers(heights, asides)
    return np.asarray(np.swapaxes(arms * areas[..., None], -1, -2) @ arms)


def _padded(values: Floats) -> Floats:
    """Fill the last vector with fibres of no area, which is faster than a scalar remainder."""
    spare = -len(values) % int(fibre_loop.VECTOR) if values.ndim == 1 and len(values) > 6 else 0
    return np.concatenate((values, np.zeros(spare))) if spare else values.ravel()


def _law_of(material: Material) -> tuple[FibreKernel, int]:
    """Return the material's kernel, and the number of its state variables."""
    if isinstance(material, Viscous) and material.creeps:
        return material.creeping_kernel()
    return material.kernel()


class FibreSections:
    """Sections that are integrated together, in a frame or on their own.

    A patch is the fibres of one group in one section.

    Attributes:
        strains: By section, the axial strain and the curvatures. The caller writes them.
        response: By section, the forces and the tangent stiffness.
        patches: By patch, where its section, fibres, state and constants are.
        settings: By patch, its stress-free strains and the share of it that acts.
        patches_of: By group, its rows in `patches` and `settings`.
        state_of: By group, its index into `states`, and its columns in that array.
        sweeps: The state determination of each law. Each call takes a task of `fibre_loop`.
    """

    def __init__(self, count: int, groups: Sequence[FibreGroup], planes: int = 1) -> None:
        """Lay out `count` sections. `planes` is 2 where they bend both ways, and otherwise 1."""
        self.strains = np.zeros((count, 1 + planes))
        self.response = np.zeros((count, 1 + 4 * planes))
        total = sum(len(group.sections) for group in groups)
        self.patches = np.empty((total, 5), dtype=np.int64)
        self.settings = np.zeros((total, 2 + planes))
        self.settings[:, fibre_loop.SHARE] = 1.0
        self.patches_of: list[slice] = [slice(0)] * len(groups)
        self.state_of: list[tuple[int, slice]] = [(0, slice(0))] * len(groups)
        self.states: list[Floats] = []
        # What each section's response starts from, with and without softening.
        self.least_response, self._neutral_response = np.zeros((2, *self.response.shape))
        self._nonlinear: list[tuple[slice, Floats]] = []
        self._batches: list[tuple[FibreKernel, slice, fibre_loop.FibreArrays]] = []
        laws = [_law_of(group.material) for group in groups]
        first = 0
        for law_kernel, state_size in dict.fromkeys(laws):
            alike = {i: group for i, group in enumerate(groups) if laws[i][0] is law_kernel}
            arrays = self._pack(alike, first, state_size)
            self._batches.append((law_kernel, slice(first, first + len(arrays[0])), arrays))
            first += len(arrays[0])
        self._committing = self.state_determinations(fibre_loop.COMMIT)

    def state_determinations(self, task: int, chosen: Flags | None = None) -> list[Call]:
        """Return the calls that make a trial or a commit of all patches, or of the chosen."""
        if chosen is None:
            return [bind(law_kernel, arrays, task) for law_kernel, _, arrays in self._batches]
        calls = []
        for law_kernel, batch, (patches, settings, *rest) in self._batches:
            ends = np.flatnonzero(np.diff(chosen[batch], prepend=0, append=0))
            for start, stop in ends.reshape(-1, 2).tolist():
                arrays = patches[start:stop], settings[start:stop], *rest
                calls.append(bind(law_kernel, arrays, task))
        return calls

    def _pack(
        self, groups: dict[int, FibreGroup], first_patch: int, state_size: int
    ) -> fibre_loop.FibreArrays:
        """Lay out the groups that share one kernel, and return the arrays that it takes."""
        heights, areas, asides = [], [], []
        constants: list[tuple[float, ...]] = []
        patch = first_patch
        fibre = state = 0
        for index, group in groups.items():
            material, sections, z, area, y, laws, law_of, least_share = group
            asides.append(_padded(0 * z if y is None else y))
            heights.append(_padded(z))
            areas.append(_padded(area))
            size = len(areas[-1]) if area.ndim == 1 else area.shape[1]
            rows = slice(patch, patch + len(sections))
            firsts = size * np.arange(len(sections))
            self.patches[rows] = 0, fibre, size, 0, len(constants)
            self.patches[rows, fibre_loop.MATERIAL] += law_of
            constants += [law.parameters() for law in laws or (material,)]
            self.patches[rows, fibre_loop.SECTION] = sections
            self.patches[rows, fibre_loop.FIRST_STATE] = state + firsts
            if area.ndim > 1:
                self.patches[rows, fibre_loop.FIRST_FIBRE] += firsts
            if not material.is_linear:
                matrix = area_moments(area, z, y)
                moments = np.zeros((*z.shape[:-1], self.response.shape[1]))
                strains = slice(matrix.shape[-1])
                moments[..., fibre_loop.STIFFNESS_COLUMNS[strains, strains]] = matrix
                self._nonlinear.append((rows, least_share * material.initial_modulus * moments))
            self.patches_of[index] = rows
            self.state_of[index] = len(self.states), slice(state, state + size * len(sections))
            patch = rows.stop
            fibre += len(areas[-1])
            state += size * len(sections)
        parameters = np.zeros((len(constants), max(map(len, constants))))
        for row, values in enumerate(constants):
            parameters[row, : len(values)] = values
        self.states.append(aligned(np.zeros((state_size, state + -state % 8))))
        rows = slice(first_patch, patch)
        spare = np.zeros(-fibre % 8)
        fibres = aligned(np.array([np.concatenate((*row, spare)) for row in (heights, areas)]))
        arrays = self.patches[rows], self.settings[rows], fibres, parameters, self.states[-1]
        if self.strains.shape[1] > 2:
            return *arrays, self.strains, self.response, np.concatenate(asides)[None]
        return *arrays, self.strains, self.response

    def note_shares(self) -> None:
        """Update the least stiffness, after patches have become active or inactive."""
        initial = np.zeros_like(self.response)
        for rows, stiffness in self._nonlinear:
            shares = self.settings[rows, fibre_loop.SHARE, None]
            initial[self.patches[rows, fibre_loop.SECTION]] += shares * stiffness
        self.least_response[...] = _LEAST_STIFFNESS * initial
        self._neutral_response[...] = _NEUTRAL_STIFFNESS * initial

    def responding(self, softening: bool) -> list[Call]:
        """Return the calls that turn `strains` into `response`.

        Without `softening`, falling branches count as flat and flat ones as barely rising, so
        that only geometry can make the structure's tangent indefinite.
        """
        task = fibre_loop.trial(softening)
        return [self.clearing(softening), *self.state_determinations(task)]

    def clearing(self, softening: bool) -> Call:
        """Return the call that resets `response`, before the laws add to it."""
        start = self.least_response if softening else self._neutral_response
        return partial(self.response.__setitem__, ..., start)

    def commit(self) -> None:
        """Make the trial state of every active fibre its committed state."""
        for determine_state in self._committing:
            determine_state()
