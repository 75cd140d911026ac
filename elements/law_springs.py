"""Springs that follow a material's law: connectors, foundations, supports and bearings."""

from functools import partial
from typing import NamedTuple

import numpy as np

from ..core.kernel import Call, Floats, Ints
from .mapped_sections import SectionMaps


class SpringMaps(NamedTuple):
    """Each element has some springs. A spring is a section of one fibre, whose strain is `maps`
    times the element's deformations, and which stands for the volume `weights`."""

    rows: Ints
    maps: Floats
    weights: Floats

    def as_sections(self) -> SectionMaps:
        """Return the springs as sections without curvature."""
        return SectionMaps(self.rows, np.stack((self.maps, 0 * self.maps), axis=2), self.weights)


class LawSprings:
    """Springs whose deformations are the DOFs themselves, with no geometric transformation."""

    symmetric = True

    def __init__(
        self, dofs: Ints, springs: SpringMaps, displacement: Floats, sections: tuple[Floats, Floats]
    ) -> None:
        strains, response = sections
        mapped = springs.as_sections()
        self.dofs = dofs
        moved = np.zeros(dofs.shape)
        self.force, self.stiffness = np.zeros(dofs.shape), np.zeros((*dofs.shape, dofs.shape[1]))
        gather = partial(displacement.take, dofs, out=moved, mode="clip")
        self.straining: list[Call] = [gather, mapped.straining(moved, strains)]
        self.resisting: list[Call] = [mapped.resisting(moved, response, self.force, self.stiffness)]
