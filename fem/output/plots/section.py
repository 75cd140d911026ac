"""One section: its outline, and strain and stress over its depth."""

from collections.abc import Iterable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.ticker import FixedLocator, MaxNLocator
from shapely.geometry.polygon import orient

from ....core import units
from ....core.errors import InputError
from ....core.kernel import Floats
from ...model.probe import FORCES
from ...model.shapes import Outline, Shape
from ...results.cut import Cut
from ...results.solution import Solution
from ..tables.summary import RoundOff
from .diagrams import SECTION_ALONE, WHOLE_CUT, bending_members, governing_force
from .instant import Instant, Stresses
from .lettering import Labels, label_width
from .response_curves import failures
from .sheet import Panel, Row, inches, name_panel, sheet, shortened
from .structure import fit
from .style import BLUE, GREY, INK, PALE, RED, TEXT_SIZE, axis_name, number, with_unit
from .tendon import offsets_along


def path_of(outline: Outline, unit: float) -> Path:
    """Return an outline with its holes as a path, in the model's units."""
    polygon = orient(outline.polygon)  # a hole is left empty if it winds back
    rings = [np.array(ring.coords) / unit for ring in (polygon.exterior, *polygon.interiors)]
    return Path.make_compound_path(*(Path(ring, closed=True) for ring in rings))


def draw_parts(axes: Axes, parts: Iterable[Shape], unit: float) -> list[float]:
    """Draw the shapes and bars of some parts, and return the y of the shapes' edges."""
    reach = [0.0]
    for part in parts:
        body = None
        if part.outline is None:
            faces = part.z / unit, part.top / unit
            axes.plot([0, 0], faces, color=PALE, linewidth=12, solid_capstyle="butt")
            axes.text(0, part.moments[1] / unit, "stated properties", ha="center", color=GREY)
        else:
            path = path_of(part.outline, unit)
            body = axes.add_patch(PathPatch(path, facecolor=PALE, edgecolor=INK, linewidth=0.8))
            reach += list(path.get_extents().intervalx)
        for bar in part.bars:
            z = part.bar_height(bar) / unit
            if bar.y is None and body is not None:  # a layer, with no place across the width
                axes.axhline(z, color=INK, linewidth=2.5, dashes=(1, 1.5)).set_clip_path(body)
            else:
                axes.plot((part.y + (bar.y or 0.0)) / unit, z, "o", color=INK, ms=4)
    return reach


_COLOURS = LinearSegmentedColormap.from_list("stress", [RED, "white", BLUE])
_GRID, _BANDS = (41, 121), 20


class StressMap:
    """The stress over y and z of a section in space, in colours on its outline."""

    def __init__(
        self, instant: Instant, member: str, x: float, side: str, tendons: list[tuple[float, float]]
    ) -> None:
        """`x` is in internal units, and the `tendons` are at their y and z in the model's."""
        self._instant = instant
        self._tendons = tendons
        solution = instant.solution
        parts = instant.spec.section_at(member, x).parts
        self._parts = {n: parts[n] for n in instant.part_numbers(member) if parts[n].outline}
        records, every_step = solution.reader.records, solution.steps_of(None)
        cut = Cut(instant.spec, records, member, np.array([x]), side == "before", every_step)
        self._stresses = Stresses(solution, cut)

    def panels(self, place: str) -> list[Panel]:
        """Return a panel for each material, or one for all if there are many."""
        materials = list(dict.fromkeys(part.material for part in self._parts.values()))
        groups = [[name] for name in materials] if len(materials) < 4 else [materials]
        return [partial(self._paint, group, place) for group in groups]

    def _stress(self, part: int, points: Floats) -> Floats:
        y, z = points.reshape(-1, 2).T[:, None]
        stress = self._stresses.at(part, self._parts[part].material, y, z, self._instant.steps)
        noise = 1e-7 / self._instant.spec.units.system.size(units.STRESS)
        return np.asarray((stress * (np.abs(stress) > noise)).reshape(points.shape[:-1]))

    def _paint(self, materials: list[str], place: str, axes: Axes) -> None:
        solution, unit = self._instant.solution, self._instant.length_unit
        fields, marks, every = [], [], [np.reshape(self._tendons, (-1, 2))]
        for index, part in self._parts.items():
            assert part.outline
            body = PathPatch(path_of(part.outline, unit), fill=False, edgecolor=INK, lw=0.8)
            axes.add_patch(body)
            corners = part.outline.outer / unit
            every.append(corners)
            bars = [place[:2] for bar in part.bars for place in part.bar_places(bar)]
            axes.plot(*np.reshape(bars, (-1, 2)).T / unit, "o", color=INK, ms=2.5, gid="bars")
            if part.material in materials:
                spans = map(np.linspace, corners.min(axis=0), corners.max(axis=0), _GRID)
                grid = np.stack(np.meshgrid(*spans), axis=-1)
                values = self._stress(index, grid)
                fields.append((body, grid, values))
                # A softening law has its peak inside the outline, and not at a corner.
                edge = shapely.segmentize(part.outline.polygon, part.outline.polygon.length / 200)
                points = np.vstack((corners, shapely.get_coordinates(edge) / unit))
                stresses = self._stress(index, points)
                centre = corners.mean(axis=0)
                leanings = (corners - centre) / np.ptp(corners, axis=0)
                outermost = (leanings @ [[1, 1, -1, -1], [1, -1, 1, -1]]).argmax(axis=0)
                rounded = np.round(stresses / (np.abs(stresses).max() or 1.0), 6)
                chosen = dict.fromkeys((rounded.argmin(), rounded.argmax(), *outermost))
                marks += [(points[i], stresses[i], points[i] - centre) for i in chosen]
        greatest = max(abs(stress) for _, stress, _ in marks) or 1.0
        levels = np.linspace(-greatest, greatest, _BANDS + 2)
        for body, grid, values in fields:
            shown = np.clip(values, -greatest, greatest)
            bands = axes.contourf(*grid.transpose(2, 0, 1), shown, levels, cmap=_COLOURS, zorder=0)
            bands.set_clip_path(body)
        axes.plot(*every[0].T, "o", color=RED, mec=INK, ms=6, gid="tendons")
        fit(axes, np.vstack(every), (0.6, 0.3))
        scale = axes.inset_axes((0.985, 0.1, 0.015, 0.8))
        ticks = [-greatest, 0.0, greatest]
        axes.figure.colorbar(bands, cax=scale, ticks=ticks, ticklocation="left")
        scale.set_yticklabels([number(tick, 3) for tick in ticks], size=TEXT_SIZE - 2)
        labels = Labels(axes)
        for point, stress, outwards in marks:
            labels.put(point, number(stress), (0, np.sign(outwards[1]) or 1))
        names = ", ".join(f"'{name}'" for name in materials)
        title = axis_name(solution, f"Stress in {names}", units.STRESS)
        lengths = (axis_name(solution, name, units.LENGTH) for name in "yz")
        name_panel(axes, f"{title}, tension +; {place}, looking back", *lengths)


_HEIGHTS = 241


class _Steel(NamedTuple):
    name: str
    z: float
    stress: float
    colour: str
    y: float = 0.0


def _steel_labels(steels: list[_Steel], plural: str) -> list[tuple[float, str]]:
    """Return the height and the text of each label. Three or more at one height share one."""
    levels: dict[str, list[_Steel]] = {}
    for steel in steels:
        levels.setdefault(number(steel.z, 3), []).append(steel)
    labels = []
    for level in levels.values():
        if len(level) < 3:
            labels += [(s.z, f"{shortened(s.name, 0.8)} {number(s.stress)}") for s in level]
            continue
        ends = (number(end(steel.stress for steel in level)) for end in (min, max))
        labels.append((level[0].z, f"{len(level)} {plural} {' to '.join(dict.fromkeys(ends))}"))
    return labels


def _ticks_within(low: float, high: float) -> list[float]:
    """Return zero and the round value furthest from it, which fit however narrow the chart is."""
    ticks = [tick for tick in MaxNLocator(4).tick_values(low, high) if low <= tick <= high]
    return [0.0, max(ticks, key=abs)]


def critical_place(instant: Instant, member: str | None = None) -> tuple[str, float]:
    """Return where the structure failed in this stage, or else has its greatest total moment."""
    unit = instant.length_unit
    for event in reversed(failures(instant.solution)):
        name, x = event.member, event.x or 0.0
        if event.tendon is not None:
            name, along = instant.spec.routes[event.tendon].locate(x * unit)
            x = along / unit
        if event.stage == instant.stage and name is not None and member in (None, name):
            return name, x
    names = bending_members(instant) if member is None else [member]
    force = governing_force(instant)
    sizes = {name: np.abs(instant.force_along(f"{force}_total", name)) for name in names}
    round_off = RoundOff(instant.solution, instant.stage).least(FORCES[force])
    if max(size.max() for size in sizes.values()) <= round_off:  # as under prestress alone
        sizes = {name: np.abs(instant.force_along(force, name)) for name in names}
    name = max(sizes, key=lambda name: sizes[name].max())
    return name, float(instant.x_along(name)[sizes[name].argmax()])


class SectionView:
    """The panels of one section at one step."""

    def __init__(self, instant: Instant, member: str, x: float) -> None:
        self._instant, self._solution, self._unit = instant, instant.solution, instant.length_unit
        self._member, self._x = member, x
        on_member = min(max(x * self._unit, 0.0), instant.spec.members[member].length)
        self._on_member = on_member
        self._levels = instant.spec.heights_at(member, on_member)
        parts = instant.spec.section_at(member, on_member).parts
        self._parts = [parts[number] for number in instant.part_numbers(member)]
        # Strain jumps at a node. The whole depth is shown on one side: the more strained.
        self._side = max(("before", "after"), key=self._greatest_strain)
        self._line = " on the centroid's y" if instant.spec.is_spatial else ""
        self._bars = [bar for part in self._parts for bar in self._bars_of(part)]
        self._tendons = self._passing_tendons()
        heights = [0.0, self._levels.top / self._unit, *(t.z for t in self._tendons)]
        self._limits = np.array([min(heights), max(heights)]) + np.ptp(heights) * np.r_[-0.1, 0.1]

    @property
    def place(self) -> str:
        """The words that say where the section is."""
        member = self._instant.spec.members[self._member]
        along_x = member.axes()[0, 0] == 1 and not member.is_curved
        origin = "" if along_x and member.position(0.0)[0] == 0 else " from its start"
        return (
            f"{self._member} at x = {with_unit(self._solution, self._x, units.LENGTH, 6)}{origin}"
        )

    def forces(self, suffix: str = "") -> str:
        """Return the section forces as text; with the suffix "_total", their totals."""
        round_off = RoundOff(self._solution, self._instant.stage)
        texts = []
        for name in ("N", "My", "Mz", "T") if self._instant.spec.is_spatial else ("N", "My"):
            value = round_off.dropped(round(self._value(name + suffix), 6), FORCES[name])
            texts.append(f"{name}{suffix} = {with_unit(self._solution, value, FORCES[name])}")
        return ", ".join(texts)

    def rows(self, height: float) -> list[Row]:
        """Return the rows of panels. In space, a map of the stress comes before the charts."""
        maps = []
        if self._instant.spec.is_spatial:
            tendons = [(tendon.y, tendon.z) for tendon in self._tendons]
            where = self._member, self._on_member, self._side
            maps = StressMap(self._instant, *where, tendons).panels(self.place)
        if not maps:
            return [self._row(height, self._paint_outline)]
        return [Row(height, maps), self._row(min(height, 2.6))]

    def _row(self, height: float, *outline: Panel) -> Row:
        materials = list(dict.fromkeys(part.material for part in self._parts))
        # On the scale of a steel girder's stress, a slab's could not be seen.
        groups = [[name] for name in materials] if len(materials) == 2 else [materials]
        panels: list[Panel] = [*outline, self._paint_strain]
        panels += [partial(self._paint_stress, group) for group in groups]
        if self._bars or self._tendons:
            panels.append(self._paint_steel)
        return Row(height, panels, 0.3)

    def _value(self, quantity: str, side: str | None = None, **place: Any) -> Any:
        side = side or self._side
        return self._instant.value(quantity, member=self._member, x=self._x, side=side, **place)

    def _greatest_strain(self, side: str) -> float:
        return max(
            float(np.abs(self._value("strain", side, z=self._faces(part), part=part.name)).max())
            for part in self._parts
        )

    def _faces(self, part: Shape) -> Floats:
        # A hair inside, so that converting units cannot put a face outside its part.
        return np.asarray(np.interp([1e-12, 1 - 1e-12], [0, 1], [part.z, part.top]) / self._unit)

    def _bars_of(self, part: Shape) -> list[_Steel]:
        """Return each layer of bars; in space, its least and its most stressed bar."""
        layers: dict[tuple[str, float], list[float]] = {}
        for bar in part.bars:
            across = layers.setdefault((bar.material, part.bar_height(bar) / self._unit), [])
            if self._instant.spec.is_spatial:
                across += [y / self._unit for y, _, _ in part.bar_places(bar)]
        steels = []
        for (name, z), y in layers.items():
            stresses = self._value("stress", z=z, y=y or None, part=part.name, material=name)
            ends = {number(end): float(end) for end in (np.min(stresses), np.max(stresses))}
            steels += [_Steel(name, z, stress, INK) for stress in ends.values()]
        return steels

    def _passing_tendons(self) -> list[_Steel]:
        steels, instant = [], self._instant
        axis = self._levels.axis / self._unit
        for name in instant.tendons:
            route = instant.spec.routes[name]
            along = route.starts.get(self._member, np.nan) + self._x * self._unit
            slack = 1e-9 * route.reach
            if route.profile.start - slack <= along <= route.profile.end + slack:
                place = {"tendon": name, "x": along / self._unit}
                z = axis - instant.value("eccentricity", **place)
                y = 0.0
                if instant.spec.is_spatial:
                    x, offsets = offsets_along(route)
                    y = (self._levels.middle + np.interp(along, x, offsets[:, 1])) / self._unit
                stress = instant.value("stress", side=self._side, **place)
                steels.append(_Steel(name, z, stress, RED, y))
        return steels

    def _paint_outline(self, axes: Axes) -> None:
        reach = draw_parts(axes, self._parts, self._unit)
        axes.plot([t.y for t in self._tendons], [t.z for t in self._tendons], "o", color=RED, ms=6)
        # Heights line up with the panels beside it, so a wide section is squeezed, and says so.
        width, height = inches(axes)
        true_width = np.ptp(self._limits) * width / height
        shown = max(true_width, 1.08 * np.ptp(reach))
        axes.set_xlim(*((max(reach) + min(reach)) / 2 + shown * np.r_[-0.5, 0.5]))
        axes.set_ylim(*self._limits)
        across, up = (axis_name(self._solution, name, units.LENGTH) for name in "yz")
        squeezed = ", not to scale" if shown > 1.02 * true_width else ""
        name_panel(axes, self.place, across + squeezed, up)

    def _prepare_chart(self, axes: Axes, values: Floats, room: float) -> None:
        low, high = min(values.min(), 0.0), max(values.max(), 0.0)
        beside = room * (high - low) or 1.0
        axes.set(xlim=(low - beside, high + beside), ylim=self._limits, yticks=[])
        axes.spines["left"].set_visible(False)
        axes.axvline(0, color=GREY, linewidth=0.8)

    def _paint_over_depth(
        self, axes: Axes, parts: list[Shape], quantity: str, factor: float, noise: float
    ) -> None:
        curves, marked = [], {}
        for part in parts:
            bottom, top = self._faces(part)
            z = np.linspace(bottom, top, _HEIGHTS)
            values = factor * self._value(quantity, z=z, part=part.name)
            curves.append((values * (np.abs(values) > noise), z))
        self._prepare_chart(axes, np.concatenate([values for values, _ in curves]), 0.55)
        for values, z in curves:
            for clip, colour in ((np.maximum, BLUE), (np.minimum, RED)):
                axes.fill_betweenx(z, clip(values, 0), color=colour, alpha=0.25, linewidth=0)
            axes.plot(np.r_[0, values, 0], np.r_[z[0], z, z[-1]], color=INK, lw=0.9, gid=quantity)
            at_faces = values[[0, -1]]
            inner = [i for i in (values.argmin(), values.argmax()) if values[i] not in at_faces]
            for index in (0, -1, *(i for i in inner if values[i])):
                # Parts that meet and agree there share one label.
                marked[number(values[index]), number(z[index])] = values[index], z[index]
        labels = Labels(axes)
        for (text, _), point in marked.items():
            labels.put(point, text, (np.sign(point[0]) or 1, 0))

    def _paint_strain(self, axes: Axes) -> None:
        self._paint_over_depth(axes, self._parts, "strain", 1000, noise=1e-9)
        spec = self._instant.spec
        title, height = f"Strain{self._line}, tension +", ""
        if spec.timeline.is_built_in_parts(self._member):
            title += ", since built"
        elif spec.ages(self._member):
            title += ", creep included"
        if spec.is_spatial:  # there is no outline beside it to give the heights
            axes.yaxis.set_major_locator(MaxNLocator(4))
            height = axis_name(self._solution, "z", units.LENGTH)
        name_panel(axes, title, "strain [‰]", height)

    def _paint_stress(self, materials: list[str], axes: Axes) -> None:
        noise = 1e-7 / self._instant.spec.units.system.size(units.STRESS)
        parts = [part for part in self._parts if part.material in materials]
        self._paint_over_depth(axes, parts, "stress", 1, noise)
        names = ", ".join(f"'{name}'" for name in materials)
        along = axis_name(self._solution, "stress", units.STRESS)
        name_panel(axes, f"Stress in {names}{self._line}", along)

    def _paint_steel(self, axes: Axes) -> None:
        steels = self._tendons + self._bars
        _, z, stresses, colours, _ = zip(*steels, strict=True)
        texts = _steel_labels(self._tendons, "tendons") + _steel_labels(self._bars, "layers")
        # The labels stand in a column of their own, clear of the lines.
        low, high = min(*stresses, 0.0), max(*stresses, 0.0)
        spread = high - low or 1.0
        column = max(label_width(text) for _, text in texts) / 72 + 0.25
        share = min(column / inches(axes)[0], 0.75)
        left, edge = low - 0.08 * spread, high + 0.08 * spread
        self._prepare_chart(axes, np.array(stresses), 0.1)
        axes.set_xlim(left, left + (edge - left) / (1 - share))
        axes.xaxis.set_major_locator(FixedLocator(_ticks_within(left, edge)))
        axes.hlines(z, 0, stresses, colors=colours, linewidth=1.5)
        axes.scatter(stresses, z, TEXT_SIZE * 2, colours)
        labels = Labels(axes)
        for height, text in sorted(texts, reverse=True):
            labels.put((edge, height), text, (1.15, 0))
        kinds = " and ".join(k for k, v in (("bars", self._bars), ("tendons", self._tendons)) if v)
        name_panel(axes, f"Stress in {kinds}", axis_name(self._solution, "stress", units.STRESS))


def section(
    solution: Solution,
    stage: str | None = None,
    step: int = -1,
    member: str | None = None,
    x: float | str | None = None,
) -> Figure:
    """Plot one section at one step: by default where it failed, or the total moment is greatest."""
    instant, spec = Instant(solution, stage, step), solution.spec
    instant.require_active(member)
    if member is None and x is not None and len(spec.members) > 1:
        raise InputError("'x' runs along one member, and the model has several; give 'member' too")
    if x is None:
        member, along = critical_place(instant, member)
    else:
        member = member or next(iter(spec.members))
        try:
            along = spec.units.system.read(x, units.LENGTH) / instant.length_unit
        except InputError as error:
            raise InputError(f"x: {error}") from None
    if not spec.heights[member].top:
        raise InputError(
            f"the section of member '{member}' has no depth to draw; give that section a 'depth', "
            "or choose another 'member'"
        )
    view = SectionView(instant, member, along)
    forces = view.forces()
    if instant.tendons:
        forces = f"{view.forces('_total')} {WHOLE_CUT}; {forces} {SECTION_ALONE}"
    caption = f"{instant.caption}. In {view.place}: {forces}"
    return sheet(solution, caption, view.rows(4.2))
