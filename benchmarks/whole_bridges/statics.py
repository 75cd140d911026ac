"""Checks a run against statics in the deformed position.

Weights and loads are integrated from the model's keys. Only displacements, rotations and
reactions are taken from the results.
"""

from collections.abc import Iterator
from itertools import pairwise
from math import ceil, cos, tan
from typing import NamedTuple

import numpy as np
from scipy.spatial.transform import Rotation

from fibrespan import fem

from .geometry import Floats, GirderLine, girder_lines
from .shapes import Keys, area, centroid, height, parts

GRAVITY = 9.80665e-3  # kN/kg
DENSITIES = {"concrete": 2500, "steel": 7850}
CUT_SHARES = 0.13, 0.41, 0.58, 0.93  # of the bridge's length
TOTALS = "N_total", "Vy_total", "Vz_total", "T_total", "My_total", "Mz_total"
# From the resultant of everything before a cut to the program's signs.
SIGNS = np.array([-1, 1, 1, -1, 1, -1])
IN_PLANE = np.array([True, False, True, False, True, False])


class Forces(NamedTuple):
    """Forces and couples at points that move with the sections of one girder."""

    member: str
    chainages: Floats
    points: Floats
    forces: Floats
    couples: Floats | float = 0.0


class Discrepancy(NamedTuple):
    """An error, as a share of the size of what it is an error in, and where it is."""

    size: float
    place: str


def _gauss(start: float, end: float, breaks: list[float]) -> tuple[Floats, Floats]:
    """Points and weights over a range, in short pieces that do not straddle any break."""
    inside = [x for x in breaks if start < x < end]
    edges = np.unique([*np.linspace(start, end, ceil((end - start) / 2) + 1), *inside])
    points, weights = np.polynomial.legendre.leggauss(2)
    halves = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + halves * (1 + points)).ravel(), (halves * weights).ravel()


def _vector(load: Keys, letter: str) -> Floats:
    return np.array([load.get(letter + axis, 0) for axis in "xyz"], dtype=float)


class Statics:
    """The forces on a bridge at the end of each stage, and their resultants."""

    def __init__(self, keys: Keys, results: fem.Results) -> None:
        self.keys = keys
        self.results = results
        self.lines = girder_lines(keys)
        self.deck = keys.get("decks", {}).get("deck")
        self.spatial = bool(self.deck) or len(keys["members"]["m1"]["start"]) == 3
        self.length = max(line.end for line in self.lines.values())
        self.cuts = [share * self.length for share in CUT_SHARES]
        if self.deck:
            # A cut lies half-way between transverse members, so it crosses the girders alone.
            strips = self._divisions(self.deck["slab"]["spacing"])
            after = np.searchsorted(strips, self.cuts)
            self.cuts = [*(strips[after - 1] + strips[after]) / 2]
        self._motions: dict[tuple[str, str], tuple[Floats, Floats]] = {}

    def _bearing_lines(self) -> Floats:
        return np.cumsum([0, *self.deck["spans"]])

    def _divisions(self, spacing: float) -> Floats:
        spans = pairwise(self._bearing_lines())
        return np.unique(
            [x for a, b in spans for x in np.linspace(a, b, ceil((b - a) / spacing) + 1)]
        )

    def _section(self, line: GirderLine, x: float) -> Keys:
        """The section at a place, whose sizes change linearly or as a parabola from a flat end."""
        sections = self.keys["sections"]
        places = [{"x": 0, "section": line.keys["section"]}, *line.keys.get("varies", ())]
        for before, after in pairwise(places):
            if x <= after["x"] + 1e-6:
                share = (x - before["x"]) / (after["x"] - before["x"])
                if before.get("flat"):
                    share = share**2
                elif after.get("flat"):
                    share = 1 - (1 - share) ** 2
                first = sections[before["section"]]
                last = sections[after["section"]]
                sizes = "depth", "bottom_flange_thickness"
                return first | {key: first[key] + share * (last[key] - first[key]) for key in sizes}
        return sections[line.keys["section"]]

    def _level(self, line: GirderLine, section: Keys, z: float | None = None) -> float:
        """The global height of a point `z` above a section's soffit, by default of its axis."""
        axis = height(section) if line.keys.get("axis") == "top" else centroid(section)
        return (axis if z is None else z) - (height(section) if self.deck else axis)

    def _points(self, line: GirderLine, chainages: Floats, place: Keys) -> Floats:
        points = line.plan(chainages, line.offset + place.get("y", 0))
        sections = (self._section(line, x) for x in line.x(chainages))
        points[:, 2] = [self._level(line, section, place.get("z")) for section in sections]
        return points

    def _weight_per_length(self, shape: Keys) -> float:
        material = self.keys["materials"][shape["material"]]
        return GRAVITY * area(shape) * (material.get("density") or DENSITIES[material["type"]])

    def _girder_weights(self, absent: set[str]) -> Iterator[Forces]:
        for name, line in self.lines.items():
            breaks = [line.start + place["x"] for place in line.keys.get("varies", ())]
            chainages, lengths = _gauss(line.start, line.end, self.cuts + breaks)
            sections = [self._section(line, x) for x in line.x(chainages)]
            for shapes in zip(*map(parts, sections), strict=True):
                part = shapes[0].get("name")
                if absent & {name, f"{name}.{part}", f"deck.{part}"}:
                    continue
                points = line.plan(chainages, line.offset)
                points[:, 2] = [
                    self._level(line, section, centroid(shape))
                    for section, shape in zip(sections, shapes, strict=True)
                ]
                weights = lengths * line.stretch * [*map(self._weight_per_length, shapes)]
                yield Forces(name, chainages, points, np.outer(weights, [0, 0, -1]))

    def _transverse_weights(self) -> Iterator[Forces]:
        """The weight of a deck's diaphragms and cross-beams, half at each end."""
        for kind in {"diaphragms", "cross_beams"} & self.deck.keys():
            beams = self.deck[kind]
            chainages = self._bearing_lines()
            if kind == "cross_beams":
                chainages = np.setdiff1d(self._divisions(beams["spacing"]), chainages)
            shape = self.keys["sections"][beams["section"]]
            length = self.deck["spacing"] / cos(self.deck.get("skew", 0))
            force = [0, 0, -self._weight_per_length(shape) * length / 2]
            for name in (name for bay in pairwise(self.lines) for name in bay):
                points = self.lines[name].plan(chainages, self.lines[name].offset)
                points[:, 2] = centroid(shape) - shape["depth"] - beams["below"]
                yield Forces(name, chainages, points, np.tile(force, (len(points), 1)))

    def _area_load(self, load: Keys) -> Iterator[Forces]:
        offsets = [line.offset for line in self.lines.values()]
        edge = offsets[-1] + self.deck["overhang"]
        for y, width in zip(*_gauss(*load.get("y", (-edge, edge)), offsets), strict=True):
            # An overhang spans square to its girder, so a cut crosses it squarely.
            beyond = y - np.clip(y, offsets[0], offsets[-1])
            shift = beyond * tan(self.deck.get("skew", 0))
            cuts = [cut + shift for cut in self.cuts]
            chainages, lengths = _gauss(*load.get("x", (0, self.length)), cuts)
            # The strip moves with the girders on each side of it, by the lever rule.
            for (name, line), unit in zip(self.lines.items(), np.eye(len(offsets)), strict=True):
                share = np.interp(y, offsets, unit)
                points = line.plan(chainages, y)
                points[:, 2] = self._level(line, self._section(line, 0))
                areas = share * lengths * width * (1 - y * line.curvature)
                forces = np.outer(areas, [0, 0, load["pz"]])
                yield Forces(name, chainages - shift, points, forces)

    def _load(self, load: Keys) -> Iterator[Forces]:
        if "deck" in load:
            yield from self._area_load(load)
            return
        line = self.lines[load["member"]]
        if "fz" in load:
            chainages = line.chainage([load["x"]])
            forces = _vector(load, "f")[None]
        else:
            chainages, lengths = _gauss(*line.chainage(load.get("x", (0, line.length))), self.cuts)
            forces = np.outer(lengths, _vector(load, "q"))
        yield Forces(load["member"], chainages, self._points(line, chainages, load), forces)

    def _supports(self) -> dict[str, Keys]:
        if not self.deck:
            return self.keys["supports"]
        return {
            f"deck_bearing{row}_{column}": {"member": name, "x": line.x(chainage), "z": 0}
            for row, chainage in enumerate(self._bearing_lines(), 1)
            for column, (name, line) in enumerate(self.lines.items(), 1)
        }

    def _read(self, quantities: tuple[str, ...], stage: str, **place: object) -> Floats:
        """Six components, of which a plane model has three."""
        values = [
            self.results.value(quantity, stage=stage, **place) if self.spatial or in_plane else 0.0
            for quantity, in_plane in zip(quantities, IN_PLANE, strict=True)
        ]
        return np.array(np.broadcast_arrays(*values))

    def _reactions(self, stage: str) -> Iterator[Forces]:
        for name, support in self._supports().items():
            line = self.lines[support["member"]]
            chainages = line.chainage([support["x"]])
            local = self._read(("Rx", "Ry", "Rz", "RMx", "RMy", "RMz"), stage, support=name)
            force, couple = local.reshape(2, 3) @ line.axes(chainages[0]).T
            points = self._points(line, chainages, support)
            yield Forces(support["member"], chainages, points, force[None], couple[None])

    def _motion(self, member: str, chainages: Floats, stage: str) -> tuple[Floats, Rotation]:
        """The displacements of a member's axis, and the rotations of its sections."""
        line = self.lines[member]
        if (member, stage) not in self._motions:
            cuts = [line.x(cut) for cut in self.cuts if line.start < cut < line.end]
            x = np.unique([*self.results.nodes(member), *cuts])
            quantities = "ux", "uy", "uz", "rx", "ry", "rz"
            self._motions[member, stage] = x, self._read(quantities, stage, member=member, x=x)
        x, motions = self._motions[member, stage]
        moved = np.column_stack([np.interp(line.x(chainages), x, motion) for motion in motions])
        return moved[:, :3], Rotation.from_rotvec(moved[:, 3:])

    def _about_origin(self, group: Forces, stage: str) -> Floats:
        """A row for each force: its chainage, its components, and its moments once it has moved."""
        on_axis = self._points(self.lines[group.member], group.chainages, {})
        displacements, rotations = self._motion(group.member, group.chainages, stage)
        points = on_axis + displacements + rotations.apply(group.points - on_axis)
        moments = np.cross(points, group.forces) + group.couples
        return np.column_stack([group.chainages, group.forces, moments])

    def forces(self, index: int) -> tuple[Floats, Floats]:
        """The rows of `_about_origin` for the loads after a stage, and for the reactions."""
        stages = self.keys["stages"]
        absent = {name for later in stages[index + 1 :] for name in later.get("build", ())}
        groups = [*self._girder_weights(absent), *(self._transverse_weights() if self.deck else ())]
        for stage, result in zip(stages[: index + 1], self.results.stages, strict=False):
            factor = result.load_factor if "until" in stage else 1
            for load in stage.get("loads", ()):
                groups += [unit._replace(forces=factor * unit.forces) for unit in self._load(load)]
        name = stages[index]["name"]
        loads = np.vstack([self._about_origin(group, name) for group in groups])
        return loads, np.vstack([self._about_origin(one, name) for one in self._reactions(name)])

    def totals(self, rows: Floats, cut: float, stage: str) -> tuple[Floats, Floats]:
        """The section forces at a cut by statics, and by the program, in the section's axes.

        On a deck they are those of all the girders together, about the first one.
        """
        chainages = np.array([cut])
        reported = np.zeros(6)
        frames = []
        for name, line in self.lines.items():
            if line.start < cut <= line.end:
                displacements, rotations = self._motion(name, chainages, stage)
                point = (self._points(line, chainages, {}) + displacements)[0]
                axes = rotations.as_matrix()[0] @ line.axes(cut)
                local = SIGNS * self._read(TOTALS, stage, member=name, x=float(line.x(cut)))
                force, moment = local.reshape(2, 3) @ axes.T
                reported += [*force, *(moment + np.cross(point, force))]
                frames.append((point, axes))
        point, axes = frames[0]

        def at_section(resultant: Floats) -> Floats:
            force, moment = resultant.reshape(2, 3)
            return SIGNS * (np.array([force, moment - np.cross(point, force)]) @ axes).ravel()

        return at_section(rows[rows[:, 0] < cut, 1:].sum(axis=0)), at_section(reported)


def check(keys: Keys, results: fem.Results) -> tuple[Discrepancy, Discrepancy]:
    """The worst errors of a run in the reactions, and in the total section forces.

    What a stage adds to the out-of-balance force is measured against the load that the stage adds,
    or a twentieth of all the load if that is more. For moments, that load has an arm of 10 m.
    Totals are measured against the greatest force, or moment, at any of the cuts in that stage.
    """
    statics = Statics(keys, results)
    in_reactions = [Discrepancy(0, "")]
    in_totals = [Discrepancy(0, "")]
    residual_before = np.zeros(6)
    load_before = 0.0
    finished = len(results.stages) - (results.status != "completed")
    for index, stage in enumerate(results.stages[:finished]):
        loads, reactions = statics.forces(index)
        rows = np.vstack([loads, reactions])
        residual = rows[:, 1:].sum(axis=0)
        load = np.abs(loads[:, 1:4]).sum()
        scale = max(load - load_before, load / 20) * np.repeat([1, 10], 3)
        errors = np.abs(residual - residual_before) / scale
        component = ("Fx", "Fy", "Fz", "Mx", "My", "Mz")[errors.argmax()]
        in_reactions.append(Discrepancy(float(errors.max()), f"{component} in '{stage.name}'"))
        residual_before = residual
        load_before = load
        if stage.name not in ("service", "temperature", "overload"):
            continue
        pairs = np.array([statics.totals(rows, cut, stage.name) for cut in statics.cuts])
        expected, reported = pairs.transpose(1, 0, 2)
        greatest = np.abs(expected).reshape(-1, 2, 3).max(axis=(0, 2))
        errors = np.abs(reported - expected) / np.repeat(greatest, 3)
        cut, column = np.unravel_index(errors.argmax(), errors.shape)
        place = f"{TOTALS[column]} at {statics.cuts[cut]:.1f} m in '{stage.name}'"
        in_totals.append(Discrepancy(float(errors.max()), place))
    return max(in_reactions), max(in_totals)
