"""A model's section as the formulas' inputs."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...design import FlexuralStrength
from ...materials import Concrete
from ...materials.steel import YieldingSteel
from ..model.shapes import Box, IShape, Rectangle, Tee
from ..model.spec import Spec
from .span import is_aside, unfit


class _Layer(NamedTuple):
    area: float
    depth: float
    steel: YieldingSteel


class CriticalSection:
    """Bars below half the depth count as one layer in tension, the rest as one in compression."""

    def __init__(self, spec: Spec, member: str) -> None:
        self._spec, self._item = spec, f"sections.{spec.members[member].section}"
        shape, *others = spec.section_of(member).parts
        if others or not isinstance(shape, Rectangle | Tee | IShape | Box):
            raise unfit(self._item, "the formulas fit one rectangle, tee, i or box")
        concrete = spec.materials[shape.material]
        if not isinstance(concrete, Concrete):
            raise unfit(self._item, f"the formulas need concrete, and '{shape.material}' is not")
        self._shape, self._concrete = shape, concrete
        self._tension: list[_Layer] = []
        self._compression: list[_Layer] = []
        for bar in shape.bars:
            steel, depth = spec.materials[bar.material], shape.top - shape.bar_height(bar)
            if not isinstance(steel, YieldingSteel):
                raise unfit(
                    self._item, f"the formulas need bars with an fy, unlike '{bar.material}'"
                )
            layers = self._tension if depth > shape.top / 2 else self._compression
            layers.append(_Layer(bar.total_area, depth, steel))
        if spec.is_spatial:
            self._refuse_lopsided_bars(member)

    def _refuse_lopsided_bars(self, member: str) -> None:
        shape = self._shape
        places = np.array([place for bar in shape.bars for place in shape.bar_places(bar)])
        y, z, area = places.reshape(-1, 3).T
        for half in (z < shape.top / 2, z >= shape.top / 2):
            if half.any() and is_aside(self._spec, member, np.average(y[half], weights=area[half])):
                raise unfit(self._item, "its bars lie to one side, so it bends sideways too")

    def inputs(self) -> dict[str, float]:
        inputs = self._outline() | {"fc": self._concrete.fc}
        for prefix, layers in (("", self._tension), ("compression_", self._compression)):
            if layers:
                area = sum(layer.area for layer in layers)
                force = sum(layer.area * layer.steel.fy for layer in layers)
                moment = sum(layer.area * layer.steel.fy * layer.depth for layer in layers)
                inputs[f"{prefix}bar_area"], inputs[f"{prefix}fy"] = area, force / area
                inputs[f"{prefix}bar_depth"] = moment / force
        if every := self._tension + self._compression:
            inputs["bar_modulus"] = min(layer.steel.E for layer in every)
        return inputs

    def cautions(self, strength: FlexuralStrength, eps_cu: float) -> Iterator[str]:
        if (crushing := self._concrete.limits().crushing) < eps_cu:
            yield (
                f"materials.{self._shape.material}: it crushes at {crushing:g}, "
                f"before the {eps_cu:g} that the formula assumes"
            )
        # The formula itself checks only the middle of a group of layers.
        for sense, layers in ((1, self._tension), (-1, self._compression)):
            for _, depth, steel in layers if len(layers) > 1 else ():
                if sense * eps_cu * (depth / strength.neutral_axis_depth - 1) < steel.fy / steel.E:
                    yield (
                        f"{self._item}: the bars at a depth of {self._spec.show_length(depth)} do "
                        "not yield, as the formula assumes"
                    )

    def _outline(self) -> dict[str, float]:
        shape = self._shape
        if isinstance(shape, Rectangle):
            return {"width": shape.width}
        if isinstance(shape, Box):
            width, webs = shape.flange_width or shape.width, 2 * shape.web_width
        else:
            width, webs = shape.flange_width, shape.web_width
        return {"width": width, "web_width": webs, "flange_thickness": shape.flange_thickness}
