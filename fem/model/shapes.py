"""The shapes that a section is made of. Heights run from each shape's own soffit."""

import math
from abc import abstractmethod
from functools import cached_property
from typing import Annotated, Any, Literal, Self

import numpy as np
import shapely
from pydantic import Field, model_validator

from ...core import units
from ...core.errors import InputError
from ...core.kernel import Floats
from ...core.quantities import (
    POSITIVE,
    Area,
    Count,
    Days,
    Length,
    Size,
    Table,
    given_keys,
    measured,
)

_GAUSS = np.array([0.5 - 0.5 / 3**0.5, 0.5 + 0.5 / 3**0.5])
_CIRCLE_SIDES = 180
_Inertia = Annotated[float, measured(units.INERTIA), POSITIVE]
Ring = Annotated[tuple[tuple[Length, Length], ...], Field(min_length=3)]


class Outline:
    """A polygon of (y, z) points, with holes."""

    def __init__(self, outer: Floats, holes: tuple[Floats, ...] = (), curved: bool = False) -> None:
        self.outer, self.holes, self.curved = outer, holes, curved
        self.bottom, self.top = float(outer[:, 1].min()), float(outer[:, 1].max())
        edges = []
        for number, ring in enumerate((outer, *holes)):
            following = np.roll(ring, -1, axis=0)
            anticlockwise = (ring[:, 0] * following[:, 1] - following[:, 0] * ring[:, 1]).sum() > 0
            forwards = anticlockwise == (number == 0)
            edges.append(np.hstack((ring, following) if forwards else (following, ring)))
        joined = np.vstack(edges)
        self._edges = joined[joined[:, 1] != joined[:, 3]]

    def moved(self, y: float, z: float) -> "Outline":
        """The same outline, shifted by y and z."""
        shift = np.array([y, z])
        return Outline(self.outer + shift, tuple(h + shift for h in self.holes), self.curved)

    @cached_property
    def polygon(self) -> Any:
        """The outline as a shapely polygon."""
        return shapely.Polygon(self.outer, self.holes)

    @cached_property
    def corner_levels(self) -> Floats:
        """The heights at which the width changes its course."""
        levels = np.unique(self._edges[:, (1, 3)])
        return levels[[0, -1]] if self.curved or len(levels) > 16 else levels

    def slices(self, levels: Floats) -> tuple[Floats, Floats, Floats]:
        """Area, centroid and squared radius of gyration between each pair of levels, exactly."""
        y_from, z_from, y_to, z_to = self._edges.T
        low, high = levels[:-1, None], levels[1:, None]
        middle = (low + high) / 2
        start = np.minimum(np.maximum(z_from, low), high)
        rise = np.minimum(np.maximum(z_to, low), high) - start
        z = start + rise * _GAUSS[:, None, None]
        strip = (y_from + (z - z_from) * ((y_to - y_from) / (z_to - z_from))) * rise / 2
        area, first, second = ((strip * (z - middle) ** n).sum(axis=(0, 2)) for n in range(3))
        divisor = np.where(area == 0, 1.0, area)  # a slice may be empty, or lost in round-off
        offset = first / divisor
        return area, middle[:, 0] + offset, np.maximum(second / divisor - offset**2, 0.0)

    def lateral_moments(self, area: float, height: float) -> tuple[float, float, float]:
        """The y of the centroid, and about it the second moment in y and the product moment."""
        y_from, z_from, y_to, z_to = self._edges.T
        y, z = (
            y_from + (y_to - y_from) * _GAUSS[:, None],
            z_from + (z_to - z_from) * _GAUSS[:, None],
        )
        weights = (z_to - z_from) / 2
        middle = float((y**2 * weights).sum() / (2 * area))
        if abs(middle) <= 1e-12 * (self.top - self.bottom):
            middle = 0.0
        second = ((y - middle) ** 3 * weights).sum() / 3
        return middle, float(second), float(((y - middle) ** 2 * (z - height) * weights).sum() / 2)

    def widths(self, z: float) -> tuple[Floats, Floats]:
        """Where each solid stretch at a height starts, and how wide it is."""
        y_from, z_from, y_to, z_to = self._edges.T
        z = min(max(z, self.bottom), self.top - 1e-9 * (self.top - self.bottom))
        crossing = (np.minimum(z_from, z_to) <= z) & (z < np.maximum(z_from, z_to))
        sides = np.sort((y_from + (z - z_from) * (y_to - y_from) / (z_to - z_from))[crossing])
        return sides[::2], sides[1::2] - sides[::2]

    def turned(self) -> "Outline":
        """The same outline with y and z exchanged."""
        return Outline(self.outer[:, ::-1], tuple(h[:, ::-1] for h in self.holes), self.curved)

    def holds(self, y: float | None, z: float) -> bool:
        """Whether the point, or some point at that height, is inside or on the outline."""
        slack = 1e-9 * (self.top - self.bottom)
        if y is None:
            return self.bottom - slack <= z <= self.top + slack
        return bool(self.polygon.distance(shapely.Point(y, z)) <= slack)


class Bar(Table):
    """A bar, or a layer of bars at one height."""

    material: str
    area: Area | None = None
    diameter: Size | None = None
    count: Count = 1
    z: Length | None = None
    depth: Length | None = None
    y: Length | None = None

    @model_validator(mode="after")
    def _sized_and_placed(self) -> Self:
        for pair in (("area", "diameter"), ("z", "depth")):
            if len(given_keys(self, *pair)) != 1:
                raise InputError(f"give exactly one of '{pair[0]}' and '{pair[1]}'")
        return self

    @property
    def total_area(self) -> float:
        """The area of all its bars."""
        return self.count * (self.area or math.pi * (self.diameter or 0.0) ** 2 / 4)


class Shape(Table):
    """One material within an outline, with its bars: a whole section, or a part of one."""

    material: str
    bars: tuple[Bar, ...] = ()
    layers: Annotated[int, Field(strict=True, ge=2, le=10_000)] | None = None
    columns: Annotated[int, Field(strict=True, ge=2, le=1000)] | None = None
    net: bool = False
    shear_area: Area | None = None
    torsion: _Inertia | None = None
    name: str | None = None
    age: Annotated[Days, POSITIVE] | None = None
    z: Length = 0.0
    y: Length = 0.0

    @abstractmethod
    def _outline(self) -> Outline | None: ...

    @cached_property
    def outline(self) -> Outline | None:
        """In the coordinates of the whole section; None where only properties are stated."""
        outline = self._outline()
        return outline.moved(self.y, self.z) if outline and (self.y or self.z) else outline

    @cached_property
    def top(self) -> float:
        """The height of its top above the soffit of the whole section."""
        assert self.outline
        return self.outline.top

    @cached_property
    def moments(self) -> tuple[float, float, float]:
        """Area, height of the centroid, and second moment about the centroid."""
        assert self.outline
        area, centroid, gyration = self.outline.slices(np.array([self.z, self.top]))
        return float(area[0]), float(centroid[0]), float(area[0] * gyration[0])

    @cached_property
    def lateral_moments(self) -> tuple[float, float, float]:
        """The y of the centroid, and about it the second moment in y and the product moment."""
        assert self.outline
        return self.outline.lateral_moments(*self.moments[:2])

    @cached_property
    def notional_size(self) -> float | None:
        """Twice the area over the whole perimeter, holes included."""
        return 2 * self.moments[0] / float(self.outline.polygon.length) if self.outline else None

    def bar_height(self, bar: Bar) -> float:
        """The height of a bar above the soffit of the whole section."""
        return self.top - bar.depth if bar.depth is not None else self.z + (bar.z or 0.0)

    def bar_places(self, bar: Bar) -> list[tuple[float, float, float]]:
        """The y, z and area of each. Without `y` they are spread across the shape, as far from its
        sides as they are from its nearer face."""
        z = self.bar_height(bar)
        if bar.y is not None or bar.count == 1 or not self.outline:
            y = self.lateral_moments[0] if bar.y is None else self.y + bar.y
            return [(y, z, bar.total_area)]
        starts, widths = self.outline.widths(z)
        cover = min(z - self.z, self.top - z, widths.min() / 4, widths.sum() / (2 * bar.count))
        along = np.linspace(cover, widths.sum() - cover, bar.count)
        passed = np.column_stack((widths.cumsum() - widths, widths.cumsum())).ravel()
        across = np.interp(along, passed, np.column_stack((starts, starts + widths)).ravel())
        return [(y, z, bar.total_area / bar.count) for y in across.tolist()]

    def holds(self, y: float | None, z: float) -> bool:
        """Whether the point, or without y some point at that height, is within the shape."""
        return self.outline.holds(y, z) if self.outline else self.z <= z <= self.top


def _stacked(*bands: tuple[float, float]) -> Outline:
    """A symmetric outline from (width, top) of each band, upwards."""
    right = []
    bottom = 0.0
    for width, top in bands:
        right += [(width / 2, bottom), (width / 2, top)]
        bottom = top
    return Outline(np.array(right + [(-y, z) for y, z in reversed(right)]))


class Rectangle(Shape):
    shape: Literal["rectangle"] = "rectangle"
    width: Size
    depth: Size

    def _outline(self) -> Outline:
        return _stacked((self.width, self.depth))


class _Flanged(Shape):
    depth: Size
    flange_thickness: Size
    web_width: Size

    def _require_room(self, flanges: float, webs: float, narrowest: float) -> Self:
        if flanges >= self.depth:
            raise InputError("the flanges fill the whole depth; reduce them or raise 'depth'")
        if webs > narrowest:
            raise InputError("the web is wider than a flange; reduce 'web_width'")
        return self


class Tee(_Flanged):
    shape: Literal["tee"] = "tee"
    flange_width: Size

    @model_validator(mode="after")
    def _fits(self) -> Self:
        return self._require_room(self.flange_thickness, self.web_width, self.flange_width)

    def _outline(self) -> Outline:
        web = (self.web_width, self.depth - self.flange_thickness)
        return _stacked(web, (self.flange_width, self.depth))


class IShape(_Flanged):
    shape: Literal["i"] = "i"
    flange_width: Size
    bottom_flange_width: Size | None = None
    bottom_flange_thickness: Size | None = None

    @property
    def bottom_flange(self) -> tuple[float, float]:
        """The width and the thickness of the bottom flange, in mm."""
        return (
            self.bottom_flange_width or self.flange_width,
            self.bottom_flange_thickness or self.flange_thickness,
        )

    @model_validator(mode="after")
    def _fits(self) -> Self:
        width, thickness = self.bottom_flange
        narrowest = min(width, self.flange_width)
        return self._require_room(thickness + self.flange_thickness, self.web_width, narrowest)

    def _outline(self) -> Outline:
        web = (self.web_width, self.depth - self.flange_thickness)
        return _stacked(self.bottom_flange, web, (self.flange_width, self.depth))


class Box(_Flanged):
    """One cell, `width` over the outside of its two webs; the top flange may overhang them."""

    shape: Literal["box"] = "box"
    width: Size
    flange_width: Size | None = None
    bottom_flange_thickness: Size | None = None

    @property
    def floor_thickness(self) -> float:
        """The thickness of the bottom flange, in mm."""
        return self.bottom_flange_thickness or self.flange_thickness

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if 2 * self.web_width >= self.width:
            raise InputError("the two webs fill the whole width; reduce 'web_width'")
        if (self.flange_width or self.width) < self.width:
            raise InputError("'flange_width' is less than 'width'; raise it or leave it out")
        return self._require_room(self.floor_thickness + self.flange_thickness, 0.0, self.width)

    def _outline(self) -> Outline:
        ceiling, half = self.depth - self.flange_thickness, self.width / 2 - self.web_width
        solid = _stacked((self.width, ceiling), (self.flange_width or self.width, self.depth))
        cell = [
            (half, self.floor_thickness),
            (half, ceiling),
            (-half, ceiling),
            (-half, self.floor_thickness),
        ]
        return Outline(solid.outer, (np.array(cell),))


class Circle(Shape):
    shape: Literal["circle"] = "circle"
    diameter: Size
    inner_diameter: Size | None = None

    @model_validator(mode="after")
    def _has_a_wall(self) -> Self:
        if (self.inner_diameter or 0.0) >= self.diameter:
            raise InputError("'inner_diameter' must be less than 'diameter'")
        return self

    def _outline(self) -> Outline:
        # Corners lie just outside the circle and sides just inside, so that the area is right
        # and flat sides keep the depth.
        pitch = 2 * math.pi / _CIRCLE_SIDES
        angles = (np.arange(_CIRCLE_SIDES) + 0.5) * pitch
        unit = np.column_stack((np.sin(angles), np.cos(angles)))
        unit[:, 1] /= unit[:, 1].max()
        unit[:, 0] *= math.pi / shapely.Polygon(unit).area
        centre = np.array([0.0, self.diameter / 2])
        holes = (centre + unit * self.inner_diameter / 2,) if self.inner_diameter else ()
        return Outline(centre + unit * self.diameter / 2, holes, curved=True)


class Polygon(Shape):
    shape: Literal["polygon"] = "polygon"
    points: Ring
    holes: tuple[Ring, ...] = ()

    @model_validator(mode="after")
    def _is_one_plain_area(self) -> Self:
        outline = self._outline()
        if not outline.polygon.is_valid:
            reason = shapely.is_valid_reason(outline.polygon).split("[")[0].lower()
            raise InputError(
                f"the polygon is not one plain area ({reason}); list its [y, z] points in order "
                "round the edge, and keep each hole inside it"
            )
        if abs(outline.bottom) > 1e-9 * (outline.top - outline.bottom):
            raise InputError("z is the height above the soffit; put the lowest point at z = 0")
        return self

    def _outline(self) -> Outline:
        return Outline(np.array(self.points), tuple(np.array(hole) for hole in self.holes))


class StatedProperties(Shape):
    """An area and a second moment, with no outline."""

    shape: Literal["properties"] = "properties"
    area: Area
    inertia: _Inertia | None = None
    lateral_inertia: _Inertia | None = None
    depth: Size | None = None
    centroid: Size | None = None

    @model_validator(mode="after")
    def _centroid_inside(self) -> Self:
        if self.centroid is not None and self.centroid >= (self.depth or 0.0):
            raise InputError("'centroid' is a height above the soffit; give a greater 'depth'")
        cuts = given_keys(self, "layers", "columns")
        if cuts:
            raise InputError(f"stated properties have no outline to cut; remove '{cuts[0]}'")
        return self

    def _outline(self) -> None:
        return None

    @cached_property
    def top(self) -> float:
        """The height of its top above the soffit of the whole section."""
        return self.z + (self.depth or 0.0)

    @cached_property
    def moments(self) -> tuple[float, float, float]:
        """Area, height of the centroid, and second moment about the centroid."""
        return self.area, self.z + (self.centroid or (self.depth or 0.0) / 2), self.inertia or 0.0

    @cached_property
    def lateral_moments(self) -> tuple[float, float, float]:
        """The y of the centroid, and about it the second moment in y and the product moment."""
        return self.y, self.lateral_inertia or 0.0, 0.0


SHAPES = (Rectangle, Tee, IShape, Box, Circle, Polygon, StatedProperties)
