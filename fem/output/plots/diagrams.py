"""Diagrams of section forces, as charts along girders or drawn on a frame, in the model's units."""

from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure

from ....core import units
from ....core.errors import InputError, choices
from ....core.kernel import Floats
from ...model.probe import OUT_OF_PLANE, QUANTITIES, TOTALS
from ...results.solution import Solution
from .geometry import outline_points, views_of
from .girders import girders_of, lone
from .instant import Instant
from .lettering import Labels
from .sheet import Panel, Row, in_rows, name_panel, sheet, shortened
from .structure import draw_hinges, draw_supports, draw_triad, elevation_rows, fit
from .style import BLUE, GREY, INK, RED, SERIES, TEXT_SIZE, axis_name, number

_RIPPLE, _LEVEL = 0.06, 1e-9  # of a diagram's greatest value
_MOST_LABELS, _FEW_LABELS = 40, 6


class Strip(NamedTuple):
    """Values set off from base points along `outwards`, which is one direction or one for each."""

    base: Floats
    values: Floats
    outwards: Floats
    is_bar: bool = False

    @classmethod
    def on_chart(cls, run: Floats) -> "Strip":
        """Make a strip on the horizontal axis, from rows of the place and the value."""
        return cls(run * (1, 0), run[:, 1], np.array([0.0, 1.0]))

    def tips(self, values: Floats) -> Floats:
        """Return the points to which these values reach from the base."""
        return np.asarray(self.base + values[:, None] * self.outwards)


def joined(pieces: list[Floats]) -> list[Floats]:
    """Join curves that meet end to end, so that a joint is not taken for a peak."""
    runs: list[list[Floats]] = []
    for piece in sorted(pieces, key=lambda piece: piece[0, 0]):
        if runs and abs(piece[0, 0] - runs[-1][-1][-1, 0]) <= 1e-4 * np.ptp(piece[:, 0]):
            runs[-1].append(piece)
        else:
            runs.append([piece])
    return [np.concatenate(run) for run in runs]


def _crests(values: Floats) -> Iterator[int]:
    """Yield the top of each rise above zero, ignoring ripples. On a plateau it is the middle."""
    heights = [*np.maximum(values, 0).tolist(), 0.0]
    ripple = _RIPPLE * np.abs(values).max()
    first, last, trough = -1, -1, 0.0
    for index, height in enumerate(heights):
        if first < 0:
            trough = min(trough, height)
            first = last = index if height > trough + ripple else -1
        elif height >= (1 - _LEVEL) * heights[first]:
            first = index if height > (1 + _LEVEL) * heights[first] else first
            last = index
        elif height < heights[first] - ripple:
            yield (first + last) // 2
            first, trough = -1, height


def _peaks(strip: Strip) -> Iterator[tuple[float, Floats, Floats]]:
    """Yield each peak's value, its point, and the direction in which its label lies."""
    tips, outwards = strip.tips(strip.values), np.broadcast_to(strip.outwards, strip.base.shape)
    outwards = outwards / np.maximum(np.hypot(*outwards.T), 1e-300)[:, None]
    for sign in (1, -1):
        for index in _crests(sign * strip.values):
            if strip.is_bar:  # on the bar, off its middle, where another may cross
                yield strip.values[index], strip.base[2 * len(tips) // 5], np.zeros(2)
            else:
                yield strip.values[index], tips[index], sign * outwards[index]


def draw_strips(axes: Axes, strips: list[Strip], width: float = 1.5) -> None:
    """Shade the strips, blue where positive and red where negative, on base lines of a `width`."""
    for clip, colour in ((np.maximum, BLUE), (np.minimum, RED)):
        areas = [np.vstack((s.tips(clip(s.values, 0)), s.base[::-1])) for s in strips]
        axes.add_collection(PolyCollection(areas, facecolors=colour, alpha=0.25, linewidths=0))
    edges = [np.vstack((s.base[0], s.tips(s.values), s.base[-1])) for s in strips]
    axes.add_collection(LineCollection(edges, colors=INK, linewidths=0.7, gid="diagram"))
    axes.add_collection(LineCollection([s.base for s in strips], colors=INK, lw=width))


def label_peaks(axes: Axes, strips: list[Strip], is_crowded: bool = False) -> None:
    """Label the greatest and least values, and then the other peaks where there is room."""
    peaks = [peak for strip in strips for peak in _peaks(strip)]
    if not peaks:
        axes.text(0.5, 0.85, "zero throughout", ha="center", color=GREY, transform=axes.transAxes)
        return
    peaks.sort(key=lambda peak: peak[0])
    extremes = [peaks.pop(end) for end in (0, -1) if peaks]
    peaks.sort(key=lambda peak: -abs(peak[0]))
    labels = Labels(axes)
    flip = (1, -1 if axes.yaxis_inverted() else 1)
    most = _FEW_LABELS if is_crowded else _MOST_LABELS
    for rank, (value, point, towards) in enumerate(extremes + peaks[:most]):
        labels.put(point, number(value), towards * flip, insist=rank < len(extremes))


_FORCES = {
    "N": "Axial force N",
    "Vy": "Shear force Vy",
    "Vz": "Shear force Vz",
    "T": "Torque T",
    "My": "Moment My",
    "Mz": "Moment Mz",
}
SECTION_ALONE = "in the section alone, prestress included"
WHOLE_CUT = "across the whole cut, tendons included"
_SHARES = {
    "My_primary": "Primary moment",
    "My_secondary": "Secondary moment",
    "My_prestress": "Total prestress moment",
}
_SHARES_IN_SPACE = {"T_prestress": "Prestress torque T", "Mz_prestress": "Prestress moment Mz"}
_DEVELOPED = "developed"
_CROWD = 12  # members; in space more of them hide one another
_ROUND_OFF, _LEAST_FORCE = 1e-7, 1e-4  # of the greatest force; newtons


def _holders_of(instant: Instant, members: list[str], part: str) -> list[str]:
    """Return the members in which a part of that name is active."""
    names = {}
    for member in members:
        parts = instant.spec.section_of(member).parts
        names[member] = [parts[number].name for number in instant.part_numbers(member)]
    holders = [member for member in members if part in names[member]]
    if holders:
        return holders
    active = dict.fromkeys(name for parts in names.values() for name in parts if name)
    cure = choices(str(part), active) if active else "remove 'part'"
    raise InputError(f"no part named {part!r} is active in stage '{instant.stage}'; {cure}")


class Diagrams:
    """The diagrams of some section forces at one step, in the whole structure or in one member."""

    def __init__(
        self,
        instant: Instant,
        titles: dict[str, str],
        member: str | None = None,
        part: str | None = None,
        view: str | None = None,
    ) -> None:
        self._instant, self._titles, self._member, self._part = instant, titles, member, part
        instant.require_active(member)
        spec = instant.spec
        self._names = bending_members(instant) if member is None else [member]
        if part is not None:
            self._names = _holders_of(instant, self._names, part)
        self._girders = girders_of(instant) if member is None else [lone(member)]
        if len(self._girders) > len(SERIES):
            self._girders = []
        views = views_of(spec, view, _DEVELOPED) if self._girders else views_of(spec, view)
        self._view = (views or views_of(spec))[0]
        on_girders = [n for n in self._names if any(n in g.members for g in self._girders)]
        self._is_chart = bool(on_girders) and view in (None, _DEVELOPED)
        self._left_out = len(self._names) - len(on_girders) if self._is_chart else 0
        self._names = on_girders if self._is_chart else self._names
        self._values = {q: [instant.force_along(q, n, part) for n in self._names] for q in titles}
        in_newtons = {
            quantity: spec.units.system.size(dimension) / spec.extent**dimension.length
            for quantity in titles
            for dimension in [QUANTITIES["member"][quantity].dimension]
        }
        greatest = max(self._greatest([q]) * size for q, size in in_newtons.items())
        # Prestress counts too, since it can leave no total forces.
        greatest = max([greatest, *(spec.tendons[name].force for name in instant.tendons)])
        for quantity, size in in_newtons.items():
            noise = max(_ROUND_OFF * greatest, _LEAST_FORCE) / size
            self._values[quantity] = [v * (np.abs(v) > noise) for v in self._values[quantity]]

    def panels(self) -> list[Panel]:
        """Return a panel for each force."""
        return [partial(self._paint, quantity) for quantity in self._titles]

    def rows(self) -> list[Row]:
        """Return the diagrams as rows of panels."""
        panels = self.panels()
        if self._is_chart:
            return in_rows(panels, 1, 1.9 if len(panels) <= 3 else 1.5)
        spec = self._instant.spec
        width, height = np.ptp(self._view.of(outline_points(spec)), axis=0)
        if spec.is_spatial and height < 0.6 * width:  # a deck's many members need the whole width
            return in_rows(panels, 1, min(2 + 6 * height / width, 4))
        return elevation_rows(spec, panels, self._view)

    def figure(self, caption: str) -> Figure:
        """Return the diagrams as a figure."""
        count = self._left_out
        if count:
            others = f"the other {count} member{'s' if count > 1 else ''}"
            caption = caption.removesuffix(".")
            caption += f". Along the girders; the view '3d' shows {others} too."
        return sheet(self._instant.solution, caption, self.rows())

    def _paint(self, quantity: str, axes: Axes) -> None:
        solution, is_moment = self._instant.solution, quantity.startswith("M")
        dimension = QUANTITIES["member"][quantity].dimension
        alike = [other for other in self._titles if other[:2] == quantity[:2]]  # on one scale
        title = axis_name(solution, self._titles[quantity], dimension)
        if self._is_chart:
            strips = self._on_chart(axes, quantity, alike)
            axes.yaxis.set_inverted(is_moment)
            is_crowded = len(self._girders) > 1
            along = "distance along each girder" if is_crowded else self._girders[0].axis
            names = (
                axis_name(solution, along, units.LENGTH),
                axis_name(solution, quantity, dimension),
            )
        else:
            strips = self._on_frame(axes, quantity, alike, -1 if is_moment else 1)
            is_crowded = self._instant.spec.is_spatial and len(strips) > _CROWD
            names = "", ""
        if not (self._is_chart and is_crowded):
            draw_strips(axes, strips, 0.6 if is_crowded else 1.5)
        label_peaks(axes, strips, is_crowded)
        clauses = f"{title}, {self._sign_rule(quantity)}", self._scope(quantity)
        name_panel(axes, "; ".join(filter(None, clauses)), *names)

    def _scope(self, quantity: str) -> str:
        if self._part is not None:
            about = ", about its own centroid" if quantity.startswith("M") else ""
            return f"in part '{self._part}'{about}"
        notes = [SECTION_ALONE] if self._instant.tendons and quantity in _FORCES else []
        if quantity in TOTALS:
            notes.append(WHOLE_CUT)
        axes = {str(self._instant.spec.members[name].axis) for name in self._names}
        # Thrust then adds to the moment, and can reverse its sign.
        if quantity.startswith("My") and axes != {"centroid"}:
            notes.insert(0, "about the axis, not the centroid")
        return ", ".join(notes)

    def _greatest(self, quantities: list[str]) -> float:
        return max(float(np.abs(v).max()) for q in quantities for v in self._values[q])

    def _sign_rule(self, quantity: str) -> str:
        quantity = quantity.removesuffix("_total")
        if quantity == "N":
            return "tension +"
        if quantity.startswith("T"):
            return "right-handed about x on the face ahead +"
        if quantity.startswith("M") and not self._is_chart:
            return "on tension side"
        if quantity.startswith("My"):
            return "sagging +"
        if quantity == "Vz" and self._part is not None:
            return "signed as for the whole section"
        rule = {"Vz": "dMy/dx", "Vy": "dMz/dx"}.get(quantity, "tension on the −y side +")
        backwards = [n for n in self._names if any(g.runs_backwards(n) for g in self._girders)]
        if self._is_chart and backwards:
            return f"{rule}, where x runs right to left in {', '.join(backwards)}"
        return f"{rule} of each member" if quantity.startswith("V") else rule

    def _on_chart(self, axes: Axes, quantity: str, alike: list[str]) -> list[Strip]:
        runs, lines = [], {}
        for girder, colour in zip(self._girders, SERIES, strict=False):
            pieces = [
                girder.curve(name, self._instant.x_along(name), values)
                for name, values in zip(self._names, self._values[quantity], strict=True)
                if name in girder.members
            ]
            for run in joined(pieces):
                runs.append(run)
                if len(self._girders) > 1:
                    (line,) = axes.plot(*run.T, color=colour, linewidth=1.2, gid="girder")
                    lines[f" {shortened(girder.name, max(7 / len(self._girders), 1.1))}"] = line
            girder.draw_supports(axes, self._instant)
        if lines:
            axes.axhline(0, color=INK, linewidth=0.8)
            place: dict[str, Any] = {"loc": "upper left", "bbox_to_anchor": (0, 1.04), "ncols": 8}
            axes.legend(lines.values(), lines, fontsize=TEXT_SIZE - 2, frameon=False, **place)
        every_x = np.concatenate(runs)[:, 0]
        values = np.concatenate([[0.0], *(v for other in alike for v in self._values[other])])
        beside = 0.03 * np.ptp(every_x)
        above = (0.4 if lines else 0.2) * np.ptp(values) or 1.0
        axes.set_xlim(every_x.min() - beside, every_x.max() + beside)
        axes.set_ylim(values.min() - above, values.max() + above)
        return [Strip.on_chart(run) for run in runs]

    def _on_frame(self, axes: Axes, quantity: str, alike: list[str], side: int) -> list[Strip]:
        instant, view, unit = self._instant, self._view, self._instant.length_unit
        members = {name: instant.spec.members[name] for name in self._names}
        longest = max(member.length for member in members.values())
        if instant.spec.is_spatial:  # a deck is made of many short members
            longest = max(longest, 0.4 * instant.spec.extent)
        reach = min(0.1 * instant.spec.extent, 0.18 * longest) / unit
        scale = side * reach / (self._greatest(alike) or 1.0)
        towards = 1 if quantity.startswith(("Vy", "Mz")) else 2
        strips = []
        for (name, member), values in zip(members.items(), self._values[quantity], strict=True):
            x, is_bar = instant.x_along(name), member.is_truss and quantity.startswith("N")
            outwards = scale * view.of(member.axes(x * unit)[:, towards]) / (3 if is_bar else 1)
            strips.append(Strip(view.of(instant.position(name, x)), values, outwards, is_bar))
        bases = np.vstack([strip.base for strip in strips])
        fit(axes, np.vstack((bases - reach, bases + reach)), margin=(0.55, 0.15))
        axes.set_axis_off()
        if not view.along:
            draw_triad(axes, view)
        supports = {name: view.of(place.point) / unit for name, place in instant.supports.items()}
        draw_supports(axes, instant.spec, supports)
        hinges = [m.position(x) for m in members.values() for x in m.hinge_positions]
        draw_hinges(axes, [view.of(point) / unit for point in hinges])
        return strips


def bending_members(instant: Instant) -> list[str]:
    """Return the active members, without the rigid links if there are others."""
    members = instant.spec.members
    return [name for name in instant.members if members[name].type != "rigid"] or instant.members


def governing_force(instant: Instant) -> str:
    """Return "N" for a structure of trusses alone, and otherwise "My"."""
    is_truss = all(instant.spec.members[name].is_truss for name in bending_members(instant))
    return "N" if is_truss else "My"


def _titles(quantities: list[str], as_totals: bool) -> dict[str, str]:
    """Return the titles of these section forces, or of their totals, by quantity."""
    if not as_totals:
        return {quantity: _FORCES[quantity] for quantity in quantities}
    return {f"{quantity}_total": f"{_FORCES[quantity]}_total" for quantity in quantities}


def governing_diagrams(instant: Instant) -> Diagrams:
    """Return the diagram of the governing total force, and in space that of the torque too."""
    quantities = [governing_force(instant)]
    if quantities == ["My"] and instant.spec.is_spatial:
        quantities.append("T")
    return Diagrams(instant, _titles(quantities, bool(instant.spec.tendons)))


def forces(
    solution: Solution,
    stage: str | None = None,
    step: int = -1,
    member: str | None = None,
    part: str | None = None,
    view: str | None = None,
    section_alone: bool = False,
) -> Figure:
    """Plot the total section forces at one step, or those of the section alone or of a part."""
    if not isinstance(section_alone, bool):
        raise InputError(f"section_alone: give True or False, not {section_alone!r}")
    instant = Instant(solution, stage, step)
    left_out = OUT_OF_PLANE if not instant.spec.is_spatial else {"T", "Vy"} if part else set()
    quantities = ["N"] if governing_force(instant) == "N" else _FORCES
    as_totals = bool(instant.spec.tendons) and part is None and not section_alone
    titles = _titles([quantity for quantity in quantities if quantity not in left_out], as_totals)
    return Diagrams(instant, titles, member, part, view).figure(instant.caption)


def prestress(
    solution: Solution,
    stage: str | None = None,
    step: int | None = None,
    member: str | None = None,
    view: str | None = None,
) -> Figure:
    """Plot the prestress moments: by default after the last stressing, before later loads."""
    stressing = [s.name for s in solution.spec.stages[: len(solution.stages)] if s.stress]
    if not stressing:
        raise InputError("no tendons were stressed, so there is no prestress; plot 'forces'")
    if stage is None and step is None:
        stage = stressing[-1]
    remark = "Moments follow from the tendon forces then, in the uncracked, linear structure."
    instant = Instant(solution, stage, -1 if step is None else step)
    titles = _SHARES | _SHARES_IN_SPACE if instant.spec.is_spatial else _SHARES
    return Diagrams(instant, titles, member, view=view).figure(f"{instant.caption}. {remark}")
