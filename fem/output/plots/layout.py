"""All that a model holds, lying as it is drawn. Lengths are in the model's units."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ....core import units
from ....core.kernel import Floats
from ...model.definition import Definition
from ...model.places import Locator, Place


class Layout:
    def __init__(self, model: Definition) -> None:
        self.model, self.spec = model, model.spec
        self.length_unit = self.spec.units.system.size(units.LENGTH)
        self.extent = self.spec.extent / self.length_unit
        self.members = list(self.spec.members)

    def part_numbers(self, member: str) -> list[int]:
        return list(range(len(self.spec.section_of(member).parts)))

    @cached_property
    def tendons(self) -> list[str]:
        return list(self.spec.tendons)

    @cached_property
    def supports(self) -> dict[str, Place]:
        """Each at its place on one of `members`."""
        locator, found = Locator(self.spec), {}
        for name, support in self.spec.supports.items():
            places = [
                locator.place_of(support),
                *(locator.through(support.at) if support.at else ()),
            ]
            borne = [place for place in places if place.member in self.members]
            if borne and self._bears(name):
                found[name] = borne[0]
        return found

    def _bears(self, support: str) -> bool:
        return True

    def is_slack(self, tendon: str) -> bool:
        return False

    def openings(self, member: str) -> dict[float, float]:
        """Of its joints, by their x."""
        joints = self.spec.members[member].joints
        return {x / self.length_unit: 0.0 for joint in joints for x in joint.x}

    def in_contact(self, member: str, x: Floats) -> Floats:
        """Those of the points that have not lifted off a foundation."""
        return x

    def x_along(self, member: str) -> Floats:
        own = self.spec.members[member]
        even = np.linspace(0.0, own.length, 49 if own.is_curved or own.varies else 2)
        changes = np.clip([place.x for place in own.varies], 0.0, own.length)
        return np.asarray(np.union1d(even, changes) / self.length_unit)

    def position(
        self, member: str, x: ArrayLike, above: ArrayLike = 0.0, aside: ArrayLike = 0.0
    ) -> Floats:
        lengths = (np.multiply(each, self.length_unit) for each in (x, above, aside))
        return np.asarray(self.spec.members[member].position(*lengths) / self.length_unit)

    def motion_along(self, member: str) -> Floats:
        """At `x_along`: the axis's shift, and its turn."""
        return np.zeros((len(self.x_along(member)), 2, 3))
