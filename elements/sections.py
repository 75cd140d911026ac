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
    # Where the material's constants differ from section to section: each set, and each one's.
    laws: Sequence[Material] = ()
    law_of: Ints | int = 0
    least_share: float = 1.0  # less for a spring that stands in for a rigid thing


def levers(heights: Floats, asides: Floats | None) -> Floats:
    """Each fibre's strain per strain of its section."""
    own = np.ones((*heights.shape, 2 if asides is None else 3))
    own[..., 1] = -heights
    if asides is not None:
        own[..., 2] = -asides
    return own


def area_moments(areas: Floats, heights: Floats, asides: Floats | None) -> Floats:
    """The matrix that takes a section's strains to its forces, at unit modulus."""
    own = levers(heights, asides)
    return np.asarray(np.swapaxes(own * areas[..., None], -1, -2) @ own)


def _padded(values: Floats) -> Floats:
    """Fibres without area fill the last vector, which is faster than a scalar remainder."""
    spare = -len(values) % int(fibre_loop.VECTOR) if values.ndim == 1 and len(values) > 6 else 0
    return np.concatenate((values, np.zeros(spare))) if spare else values.ravel()


def _law_of(material: Material) -> tuple[FibreKernel, int]:
    """Its kernel, and the size of its state."""
    if isinstance(material, Viscous) and material.creeps:
        return material.creeping_kernel()
    return material.kernel()


class FibreSections:
    """`patches_of` and `state_of` say where each group lies: the second is an index into
    `states`, and that array's columns."""

    def __init__(self, count: int, groups: Sequence[FibreGroup], planes: int = 1) -> None:
        """`planes` is 2 where sections bend both ways."""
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
        self._laws: list[
            tuple[FibreKernel, int, fibre_loop.FibreArrays]
        ] = []  # with the first patch
        laws, first = [_law_of(group.material) for group in groups], 0
        for determine_state, state_size in dict.fromkeys(laws):
            own = {i: group for i, group in enumerate(groups) if laws[i][0] is determine_state}
            arrays = self._pack(own, first, state_size)
            self._laws.append((determine_state, first, arrays))
            first += len(arrays[0])
        self.sweeps = [
            bind(determine_state, arrays, later=(0,)) for determine_state, _, arrays in self._laws
        ]

    def state_determinations(self, chosen: Flags) -> list[Call]:
        """The same as `sweeps`, over some patches only. Each takes its task."""
        found = []
        for determine_state, first, (patches, settings, *rest) in self._laws:
            ends = np.flatnonzero(
                np.diff(chosen[first : first + len(patches)], prepend=0, append=0)
            )
            runs = (slice(*pair) for pair in ends.reshape(-1, 2).tolist())
            found += [
                bind(determine_state, (patches[own], settings[own], *rest), later=(0,))
                for own in runs
            ]
        return found

    def _pack(
        self, groups: dict[int, FibreGroup], first_patch: int, state_size: int
    ) -> fibre_loop.FibreArrays:
        heights, areas, asides = [], [], []
        constants: list[tuple[float, ...]] = []
        patch, fibre, state = first_patch, 0, 0
        for index, group in groups.items():
            material, sections, z, area, y, laws, law_of, least_share = group
            asides.append(_padded(0 * z if y is None else y))
            heights.append(_padded(z))
            areas.append(_padded(area))
            size = len(areas[-1]) if area.ndim == 1 else area.shape[1]
            own, firsts = slice(patch, patch + len(sections)), size * np.arange(len(sections))
            self.patches[own] = 0, fibre, size, 0, len(constants)
            self.patches[own, fibre_loop.MATERIAL] += law_of
            constants += [law.parameters() for law in laws or (material,)]
            self.patches[own, fibre_loop.SECTION] = sections
            self.patches[own, fibre_loop.FIRST_STATE] = state + firsts
            if area.ndim > 1:
                self.patches[own, fibre_loop.FIRST_FIBRE] += firsts
            if not material.is_linear:
                matrix = area_moments(area, z, y)
                moments = np.zeros((*z.shape[:-1], self.response.shape[1]))
                strains = slice(matrix.shape[-1])
                moments[..., fibre_loop.STIFFNESS_COLUMNS[strains, strains]] = matrix
                self._nonlinear.append((own, least_share * material.initial_modulus * moments))
            self.patches_of[index] = own
            self.state_of[index] = len(self.states), slice(state, state + size * len(sections))
            patch, fibre, state = own.stop, fibre + len(areas[-1]), state + size * len(sections)
        parameters = np.zeros((len(constants), max(map(len, constants))))
        for row, values in enumerate(constants):
            parameters[row, : len(values)] = values
        self.states.append(aligned(np.zeros((state_size, state + -state % 8))))
        own = slice(first_patch, patch)
        spare = np.zeros(-fibre % 8)
        fibres = aligned(np.array([np.concatenate((*own, spare)) for own in (heights, areas)]))
        arrays = self.patches[own], self.settings[own], fibres, parameters, self.states[-1]
        if self.strains.shape[1] > 2:
            return *arrays, self.strains, self.response, np.concatenate(asides)[None]
        return *arrays, self.strains, self.response

    def note_shares(self) -> None:
        """To be called once patches have begun or ceased to act."""
        initial = np.zeros_like(self.response)
        for own, stiffness in self._nonlinear:
            shares = self.settings[own, fibre_loop.SHARE, None]
            initial[self.patches[own, fibre_loop.SECTION]] += shares * stiffness
        self.least_response[...] = _LEAST_STIFFNESS * initial
        self._neutral_response[...] = _NEUTRAL_STIFFNESS * initial

    def responding(self, softening: bool) -> list[Call]:
        """The calls that turn `strains` into `response`.

        Without `softening`, falling branches count as flat and flat ones as barely rising, so
        that only geometry can make the structure's tangent indefinite.
        """
        task = fibre_loop.trial(softening)
        return [
            self.clearing(softening),
            *(partial(determine_state, task) for determine_state in self.sweeps),
        ]

    def clearing(self, softening: bool) -> Call:
        """The first of those calls."""
        start = self.least_response if softening else self._neutral_response
        return partial(self.response.__setitem__, ..., start)

    def commit(self) -> None:
        for determine_state in self.sweeps:
            determine_state(fibre_loop.COMMIT)
