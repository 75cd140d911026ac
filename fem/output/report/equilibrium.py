"""The loads against the reactions, at the end of each stage.

The loads are added up afresh from the model, without the mesh's load vectors or the solver's
residual. With large geometry each force acts where its point has moved to. Tendons, temperature,
creep and bearings between members are internal, and add nothing.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ....core.kernel import Floats, Ints
from ....core.units import GRAVITY
from ...mesh.frame import support_axes
from ...model.checks.stages import missing_bearer
from ...model.load import LineLoads, Load, PointLoad
from ...model.places import Locator, Place
from ...model.spec import Spec
from ...results.cut import Cut
from ...results.solution import Solution

_PIECES = 12  # of a member, or of a load's stretch
_ROOTS, _WEIGHTS = np.polynomial.legendre.leggauss(3)
_LEAST_STRAIN = 1e-7  # forces below this times EA are round-off
_OF_PRESTRESS = 0.01  # of the greatest jack force, or of the greatest loads in any stage


class Balance(NamedTuple):
    """By stage, in internal units. Forces and moments are in the global axes, about `origin`."""

    origin: Floats
    loads: Floats  # stage, force or moment, axis
    reactions: Floats
    shares: Floats  # stage, force or moment: what is left, over the sum of the forces' sizes
    is_known: list[bool]


class _Actions(NamedTuple):
    """The forces and moments at some points of one member."""

    member: str
    x: Floats
    points: Floats
    sizes: Floats  # stage, point, force or moment, axis


def _quadrature(bounds: Floats) -> tuple[Floats, Floats]:
    half = np.diff(bounds)[:, None] / 2
    return (bounds[:-1, None] + half * (1 + _ROOTS)).ravel(), (half * _WEIGHTS).ravel()


def _scaled(factors: Floats, forces: Floats, moments: Floats | float = 0.0) -> Floats:
    sizes = np.stack(np.broadcast_arrays(forces, moments), axis=-2)
    return np.asarray(factors[:, None, None, None] * sizes)


class _Statics:
    def __init__(self, solution: Solution) -> None:
        self._solution, self._spec, self._records = solution, solution.spec, solution.reader.records
        self._locator = Locator(solution.spec)
        self._steps: Ints = np.array(
            [solution.steps_of(stage.name)[-1] for stage in solution.stages]
        )
        self._active = [stage.final for stage in self._spec.timeline.stages[: len(self._steps)]]

    def weights(self) -> Iterator[_Actions]:
        spec = self._spec
        for name, member in spec.members.items():
            changes = np.clip([place.x for place in member.varies], 0, member.length)
            bounds = np.union1d(np.linspace(0, member.length, _PIECES + 1), changes)
            x, lengths = _quadrature(bounds)
            for number, first in enumerate(spec.section_of(name).parts):
                density = spec.materials[first.material].density
                if not density:
                    continue
                parts = [section.parts[number] for section in spec.sections_at(name, x)]
                area, z = np.transpose([part.moments[:2] for part in parts])
                y = np.array([p.lateral_moments[0] for p in parts]) if spec.is_spatial else None
                offsets = (0.0, 0.0) if member.is_truss else spec.offsets(name, x, z, y)
                forces = np.outer(GRAVITY * density * area * lengths, (0, 0, -1))
                there = np.array([(name, number) in active.parts for active in self._active], float)
                yield _Actions(name, x, member.position(x, *offsets), _scaled(there, forces))

    def _factors(self, first: int, load: Load) -> Floats:
        """Return a load's factor by stage: it acts until it, or what bears it, is removed."""
        factors = np.zeros(len(self._steps))
        for index in range(first, len(factors)):
            changes = self._spec.timeline.stages[index]
            may_go = index > first and self._spec.stages[index].remove
            if may_go and (
                load.name in changes.unloaded
                or missing_bearer(self._spec, self._locator, changes.final, load)
            ):
                break
            factors[index] = self._solution.stages[first].load_factor
        return factors

    def _at_point(self, item: PointLoad | str, sizes: Floats) -> Iterator[_Actions]:
        """Put forces on a point. At a joint, it moves with whichever member is active."""
        located = self._spec.supports[item] if isinstance(item, str) else item
        places: list[Place] = [
            self._locator.place_of(located),
            *(self._locator.through(located.at) if located.at else ()),
        ]
        left = np.ones(len(sizes), dtype=bool)
        for place in places:
            phases = self._records.phase[self._steps]
            here = left & self._records.members[place.member].active[phases, :-1].any(axis=1)
            left &= ~here
            if here.any():
                acting = sizes * here[:, None, None, None]
                yield _Actions(place.member, np.array([place.x]), place.point[None], acting)

    def loads(self) -> Iterator[_Actions]:
        spec = self._spec
        for index, stage in enumerate(spec.stages[: len(self._steps)]):
            for load in stage.loads:
                if isinstance(load, PointLoad):
                    force, moment = np.array(load.vectors)[:, None]
                    sizes = _scaled(self._factors(index, load), force, moment)
                    yield from self._at_point(load, sizes)
                elif isinstance(load, LineLoads):
                    yield _line_load(spec, load, self._factors(index, load))

    def reactions(self) -> Iterator[_Actions]:
        spec = self._spec
        for number, (name, support) in enumerate(spec.supports.items()):
            if support.on is None:
                local = spec.space.whole(self._records.reactions[self._steps, number])
                axes = support_axes(spec, name, self._locator.place_of(support))
                yield from self._at_point(name, (local @ axes)[:, None])
        for name, member in spec.members.items():
            if member.foundation:
                x, lengths = _quadrature(self._records.members[name].stations)
                pushes = self._cut(name, x).pressure() * lengths
                forces = pushes[..., None] * member.axes(x)[:, 2]
                yield _Actions(name, x, member.position(x), np.stack((forces, 0 * forces), axis=-2))

    def _cut(self, member: str, x: Floats) -> Cut:
        return Cut(self._spec, self._records, member, x, False, self._steps)

    def resultant(self, actions: Iterator[_Actions], origin: Floats) -> tuple[Floats, Floats]:
        """Return by stage the total force and moment, and the sums of their parts' sizes."""
        total, sizes = np.zeros((len(self._steps), 2, 3)), np.zeros((len(self._steps), 2))
        by_member: dict[str, list[_Actions]] = {}
        for action in actions:
            by_member.setdefault(action.member, []).append(action)
        for name, group in by_member.items():
            x, points = (np.concatenate([action[field] for action in group]) for field in (1, 2))
            acting = np.concatenate([action.sizes for action in group], axis=1)
            if self._spec.geometry == "large":
                arms = points - self._spec.members[name].position(x)
                points = points + self._cut(name, x).carried(arms)
            total += acting.sum(axis=1)
            total[:, 1] += np.cross(points - origin, acting[:, :, 0]).sum(axis=1)
            sizes += np.linalg.norm(acting, axis=-1).sum(axis=1)
        return total, sizes


def _line_load(spec: Spec, load: LineLoads, factors: Floats) -> _Actions:
    member = spec.members[load.member]
    ends = load.x or (0.0, member.length)
    x, lengths = _quadrature(np.linspace(ends[0], ends[1], _PIECES + 1).clip(0, member.length))
    *forces, torque = (
        np.interp(x, ends, q) * lengths for q in (load.qx, load.qy, load.qz, load.tx)
    )
    points = member.position(x, *spec.offsets(load.member, x, load.z, load.y))
    sizes = _scaled(factors, np.column_stack(forces), torque[:, None] * member.axes(x)[:, 0])
    return _Actions(load.member, x, points, sizes)


def _ends_under_known_loads(solution: Solution) -> bool:
    """The loads are unknown if it stopped while weight came on, or something was removed."""
    index = len(solution.stages) - 1
    stage = solution.spec.stages[index]
    if solution.status != "stopped" or solution.log.phases[-1].action in ("loads", "days", "grout"):
        return True
    return bool(index) and not (stage.build or stage.remove)


def balance(solution: Solution) -> Balance:
    """Add up the loads and the reactions at the end of each stage."""
    spec, statics = solution.spec, _Statics(solution)
    origin = next(iter(spec.members.values())).joint_points[0]
    actions = (action for source in (statics.weights(), statics.loads()) for action in source)
    loads, load_sizes = statics.resultant(actions, origin)
    reactions, reaction_sizes = statics.resultant(statics.reactions(), origin)
    per_force = np.array([1.0, spec.extent])
    at_work = (np.maximum(load_sizes, reaction_sizes) / per_force).sum(axis=1)
    # Prestress, temperature and unloading can leave no loads at all to measure round-off by.
    members = (name for name, member in spec.members.items() if member.type != "rigid")
    parts = (part for name in members for part in spec.section_of(name).parts)
    stiffnesses = (spec.materials[p.material].initial_modulus * p.moments[0] for p in parts)
    axial = max(stiffnesses, default=1.0)
    greatest = max(at_work.max(), *(tendon.force for tendon in spec.tendons.values()), 0.0)
    at_work = np.maximum(at_work, max(_OF_PRESTRESS * greatest, _LEAST_STRAIN * axial))
    shares = np.linalg.norm(loads + reactions, axis=-1) / np.outer(at_work, per_force)
    is_known = [True] * (len(loads) - 1) + [_ends_under_known_loads(solution)]
    return Balance(origin, loads, reactions, shares, is_known)
