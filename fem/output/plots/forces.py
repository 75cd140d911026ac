"""Diagrams of section forces: charts along girders or one member, or drawn on a frame."""

from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ....core import units
from ....core.errors import InputError, choices
from ...model.probe import OUT_OF_PLANE, QUANTITIES
from ...results.solution import Solution
from .elevation import draw_hinges, draw_supports, draw_triad, elevation_rows, fit
from .girders import Strip, draw_strips, girders_of, joined, label_peaks, lone
from .instant import Instant
from .sheet import Row, in_rows, name_panel, sheet, shortened
from .style import INK, SERIES, TEXT_SIZE, axis_name
from .views import outline_points, views_of

_FORCES = {
    "N": "Axial force N",
    "Vy": "Shear force Vy",
    "Vz": "Shear force Vz",
    "T": "Torque T",
    "My": "Moment My",
    "Mz": "Moment Mz",
}
SECTION_ALONE = "in the section alone, prestress included"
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
        for quantity, size in in_newtons.items():
            noise = max(_ROUND_OFF * greatest, _LEAST_FORCE) / size
            self._values[quantity] = [v * (np.abs(v) > noise) for v in self._values[quantity]]

    def rows(self) -> list[Row]:
        """Return the diagrams as rows of panels."""
        panels = [partial(self.paint, quantity) for quantity in self._titles]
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
        return sheet(self._instant.results, caption, self.rows())

    def paint(self, quantity: str, axes: Axes) -> None:
        """Paint the diagram of one force."""
        solution, is_moment = self._instant.results, quantity.startswith("M")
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
        axes = {str(self._instant.spec.members[name].axis) for name in self._names}
        # Thrust then adds to the moment, and can reverse its sign.
        if quantity.startswith("My") and axes != {"centroid"}:
            notes.insert(0, "about the axis, not the centroid")
        return ", ".join(notes)

    def _greatest(self, quantities: list[str]) -> float:
        return max(float(np.abs(v).max()) for q in quantities for v in self._values[q])

    def _sign_rule(self, quantity: str) -> str:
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
            x, is_bar = instant.x_along(name), member.is_truss and quantity == "N"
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


def governing_diagrams(instant: Instant) -> Diagrams:
    """Return the diagram of the governing force, and in space that of the torque beside My."""
    quantities = [governing_force(instant)]
    if quantities == ["My"] and instant.spec.is_spatial:
        quantities.append("T")
    return Diagrams(instant, {quantity: _FORCES[quantity] for quantity in quantities})


def forces(
    solution: Solution,
    stage: str | None = None,
    step: int = -1,
    member: str | None = None,
    part: str | None = None,
    view: str | None = None,
) -> Figure:
    """Plot the section forces at one step."""
    instant = Instant(solution, stage, step)
    left_out = OUT_OF_PLANE if not instant.spec.is_spatial else {"T", "Vy"} if part else set()
    quantities = ["N"] if governing_force(instant) == "N" else _FORCES
    titles = {quantity: _FORCES[quantity] for quantity in quantities if quantity not in left_out}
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
