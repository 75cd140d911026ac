"""What every batch of elements owes the solver: a true tangent, and no force from rigid motion.

In space, turns do not commute, so a tangent is the slope of the force at a committed state, plus
half of the cross product with the moment on each node, which is zero at equilibrium.
"""

import numpy as np
import pytest
from pytest import approx
from scipy.spatial.transform import Rotation

from fibrespan import materials
from fibrespan.core.rotations import axes_along, unit
from fibrespan.elements import beam_interpolation as mode
from fibrespan.elements.beams import DisplacementBeams, EnrichedBeams
from fibrespan.elements.eccentric_loads import COUPLE, EccentricLoads
from fibrespan.elements.friction import FrictionContacts
from fibrespan.elements.joint_shear import JointShear
from fibrespan.elements.kinematics import Kinematics, Lines
from fibrespan.elements.law_springs import LawSprings, SpringMaps
from fibrespan.elements.mapped_sections import MappedElements
from fibrespan.elements.quadrature import GAUSS, LOBATTO
from fibrespan.elements.sections import FibreGroup, FibreSections
from fibrespan.elements.tendon_pieces import END_SLIP, TendonPieces, sliding_maps, with_slips
from fibrespan.elements.turned_nodes import TurnedNodes
from fibrespan.fem.model.space import PLANE, SPATIAL

NODES = np.array([[0.0, 0.0, 0.0], [900.0, 200.0, -250.0], [2000.0, -100.0, 150.0]])
ARMS = np.array([[30.0, 70.0, -120.0], [-50.0, -40.0, 80.0], [20.0, 90.0, 60.0]])
STEEL = materials.MenegottoPinto(fy=400, hardening=0.05, R0=4)
SKEW = Rotation.from_rotvec([0.3, -0.5, 0.8]).as_matrix()
TURN_AXIS = np.array([2.0, 6.0, -3.0]) / 7
INTERNAL = 6  # DOFs in each element


class Rig:
    """Two elements on three nodes, whose DOFs are followed by three slips and internal DOFs."""

    def __init__(self, space, large, arms, prestrain=0.002, skewed=False):
        self.space, self.large, self.prestrain, size = space, large, prestrain, space.size
        self.spatial, self.nodal = space is SPATIAL, np.arange(3 * size).reshape(3, size)
        slips = 3 * size + np.array([[0, 1], [1, 2]])
        modes = 3 * size + 3 + np.arange(2 * INTERNAL).reshape(2, -1)
        self.dofs = np.hstack((self.nodal[:-1], self.nodal[1:], slips, modes))
        of_a_node = space.to_dofs(np.array([[1.0] * 3, [1e-3] * 3])).tolist()
        self.scales = np.array(of_a_node * 3 + [1.0] * 3 + [1e-3] * 2 * INTERNAL)
        self.displacement, self.turns = np.zeros(len(self.scales)), self.nodal[:, space.shifts :]
        self.nodes, self.arms = (each * (1, self.spatial, 1) for each in (NODES, ARMS * arms))
        self.turned = TurnedNodes(np.array([6, 9]), np.array([SKEW] * 2)) if skewed else None
        self.kinematics = Kinematics(self.displacement, self.turns, large, self.turned)

    def transformation(self, extra=0):
        """The second one's section is upside down."""
        runs = np.diff(self.nodes + self.arms, axis=0)
        axes = axes_along(unit(runs), np.array([[0.0, 0.0, 1.0], [0.0, 0.0, -1.0]]))
        arms = np.stack((self.arms[:-1], self.arms[1:]), axis=1)
        lines = Lines(np.linalg.norm(runs, axis=1), axes, arms)
        return self.kinematics.transformation(self.dofs[:, : 2 * self.space.size + extra], lines)

    def sections(self, *parts):
        """Six sections for each part, which is a list of heights."""
        groups = [
            FibreGroup(
                *(STEEL, 6 * number + np.arange(6), z, np.full(len(z), 500.0)),
                np.sin(z) * 80 if self.spatial else None,
            )
            for number, z in enumerate(map(np.array, parts))
        ]
        self.fibres = FibreSections(6 * len(parts), groups, self.space.planes)
        return self.fibres.strains, self.fibres.response

    def modes(self, transformation, used=((), ()), reach=GAUSS, joints=np.nan, bends=True):
        flags = np.array([np.isin(np.arange(mode.MODES), own) for own in used])
        flags[:, [mode.BENDING_BULGE[1], mode.SHEAR[1]]] &= self.spatial
        each = np.full(2, bends), np.full(2, reach), flags, np.full(2, joints)
        stiffness = (np.full((2, self.space.planes), value) for value in (4e12, 1e6))
        centres = self.spatial * np.array([[20.0, -35.0], [0.0, 15.0]])
        return mode.BeamInterpolation(transformation.lengths, *each, *stiffness, centres)

    def hold(self, elements, *batches):
        self.calls = [*elements.straining, *self.fibres.responding(True), *elements.resisting]
        self.batches = list(batches or [elements.transformation])

    def respond(self, displacement):
        self.displacement[:] = displacement
        for call in (*self.kinematics.following, *self.calls):
            call()
        force, stiffness = np.zeros(len(self.scales)), np.zeros((len(self.scales),) * 2)
        for batch in self.batches:
            if self.turned:
                self.turned.turning(batch.dofs, batch.force, batch.stiffness)()
            np.add.at(force, batch.dofs, batch.force)
            np.add.at(stiffness, (batch.dofs[:, :, None], batch.dofs[:, None]), batch.stiffness)
        return force, stiffness

    def rigid_motion(self, angle):
        turn = angle * (TURN_AXIS if self.spatial else np.array([0.0, 1.0, 0.0]))
        swung = Rotation.from_rotvec(turn).apply(self.nodes) - self.nodes
        moved = (swung if self.large else np.cross(turn, self.nodes)) + np.array([70, 25, -40])
        state = np.zeros(len(self.scales))
        state[self.nodal] = self.space.to_dofs(np.stack((moved, np.tile(turn, (3, 1))), axis=1))
        if self.turned:
            self.turned.to_local_axes(state)
        return state

    def strained(self):
        noise = np.random.default_rng(1).normal(size=len(self.scales))
        self.respond(state := self.rigid_motion(0.7) + 0.3 * self.scales * noise)
        if self.kinematics.nodal_rotations:
            self.kinematics.nodal_rotations.commit()
        return state


def frame(rig, bends):
    transformation, rows = rig.transformation(), rig.sections([-90.0, 10.0, 140.0], [0.0])
    if rig.spatial:
        rig.hold(
            EnrichedBeams(transformation, rig.modes(transformation, bends=bends), (0, 6), rows)
        )
    else:
        rig.hold(DisplacementBeams(transformation, np.full(2, 1.0 * bends), *rows))


def enriched(rig, kind):
    used, reach, joint_strength = kind
    rows = rig.sections([-90.0, 10.0], [100.0, 140.0], [0.0])
    transformation = rig.transformation(len(rig.modes(rig.transformation(), used).modes))
    modes = rig.modes(transformation, used, reach, 0.3 if joint_strength else np.nan)
    beams = EnrichedBeams(transformation, modes, (6, 12), rows)
    if joint_strength:
        properties = [(joint_strength, 20.0, 5e10, 2e10)[: 2 + rig.space.planes]] * 2
        maps = modes.joint_shear_maps(np.arange(2))
        joints = JointShear(transformation, np.arange(2), maps, np.array(properties))
        joints.active[:] = 1.0
        beams.resisting.insert(-1, joints.resist)
    rig.hold(beams)


def springs(rig, on_chords):
    size = rig.space.size if on_chords else 3
    maps = np.random.default_rng(2).uniform(size=(2, 3, size)) / 100
    own, rows = (
        SpringMaps(np.arange(6).reshape(2, 3), maps, np.full((2, 3), 40.0)),
        rig.sections([0.0]),
    )
    if on_chords:
        return rig.hold(MappedElements(rig.transformation(), own.as_sections(), rows))
    batch = LawSprings(rig.dofs[:, -INTERNAL - 2 :][:, :3].copy(), own, rig.displacement, rows)
    return rig.hold(batch, batch)


def tendon(rig, kind):
    transformation, rows, inside = (
        rig.transformation(2),
        rig.sections([0.0]),
        kind in ("internal", "bonded"),
    )
    rig.fibres.settings[:, 0] = -rig.prestrain
    heights = inside * np.array([[-40.0, -90.0, -120.0], [-110.0, -50.0, 30.0]])
    rises = inside * np.array([[-0.15, -0.1, -0.05], [0.1, 0.15, 0.2]])
    places, slopes = (np.stack((z, rig.spatial * z[::-1]), axis=-1) for z in (heights, rises))
    modes = rig.modes(transformation, bends=inside)
    maps = with_slips(modes.tendon_maps(np.arange(2), places, slopes, np.zeros(2, bool)))
    served = modes.weights * np.sqrt(1 + (slopes**2).sum(axis=-1))
    pieces = TendonPieces(
        transformation, maps if kind == "bonded" else sliding_maps(maps, served), served, *rows
    )
    pieces.sliding[:] = kind != "bonded"
    rig.hold(pieces)
    if kind in ("stuck", "slipping"):
        contacts = FrictionContacts(transformation, np.array([0]), np.tile([1.0, 0.0, 0.0], (2, 1)))
        contacts.properties[:] = 5.0 if kind == "stuck" else 0.01, 0.002, 1e5
        rig.batches.append(contacts)
        rig.calls.append(contacts.resist)


def eccentric_loads(rig, _):
    batch = EccentricLoads(rig.turns[::2], rig.kinematics.moved, rig.kinematics.nodal_rotations)
    batch.levers[:, :COUPLE] = 3e6 * np.random.default_rng(3).normal(size=(2, 3, 3))
    rig.calls, rig.batches = [batch.resist], [batch]


SLAB = mode.SLIP_START, mode.SLIP_END, mode.SLIP_RISE, mode.AXIAL_SLOPE
BY_FORCES = mode.AXIAL_SLOPE, mode.AXIAL_BULGE, *mode.BENDING_BULGE, *mode.SHEAR
FREE_BODIES = {
    "beam": (frame, True),
    "truss": (frame, False),
    "slipping slab": (enriched, ((SLAB, SLAB), GAUSS, 0)),
    "bonded slab": (enriched, ((SLAB[3:], SLAB), GAUSS, 0)),
    "force-based": (enriched, ((BY_FORCES, BY_FORCES[:4]), LOBATTO, 0)),
    "sticking joint": (enriched, (((), ()), GAUSS, 1e12)),
    "sliding joint": (enriched, (((), ()), GAUSS, 1e3)),
    "links": (springs, True),
}
FREE_BODIES |= {
    kind: (tendon, kind) for kind in ("external", "internal", "bonded", "stuck", "slipping")
}
BATCHES = FREE_BODIES | {"springs": (springs, False)}
GEOMETRIES = pytest.mark.parametrize("large", [False, True], ids=["small", "large"])
WITH_ARMS = pytest.mark.parametrize("arms", [False, True], ids=["plain", "arms"])
SPACES = pytest.mark.parametrize("space", [PLANE, SPATIAL], ids=["plane", "space"])


def make(name, *setting, **keys):
    (maker, kind), rig = BATCHES[name], Rig(*setting, **keys)
    maker(rig, kind)
    return rig


def check_the_tangent(rig, unturned_moments=0.0):
    state, scales = rig.strained(), np.outer(rig.scales, rig.scales)
    force, tangent = rig.respond(state)
    nudges = np.diag(1e-4 * rig.scales)
    changes = [rig.respond(state + d)[0] - rig.respond(state - d)[0] for d in nudges]
    slopes = np.transpose(changes) / (2e-4 * rig.scales)
    if rig.kinematics.nodal_rotations:
        for turns, moment in zip(rig.turns, force[rig.turns] - unturned_moments, strict=True):
            slopes[np.ix_(turns, turns)] += np.cross(np.eye(3), moment) / 2
    tangent, slopes = tangent * scales, slopes * scales
    assert np.abs(tangent).max() > 1
    assert np.abs(tangent - slopes).max() < 2e-7 * np.abs(tangent).max()
    if all(batch.symmetric for batch in rig.batches):
        assert np.abs(tangent - tangent.T).max() < 1e-12 * np.abs(tangent).max()


@SPACES
@GEOMETRIES
@WITH_ARMS
@pytest.mark.parametrize("name", BATCHES)
def test_the_tangent_is_the_derivative_of_the_force(name, space, large, arms):
    check_the_tangent(make(name, space, large, arms))


@GEOMETRIES
@pytest.mark.parametrize("name", FREE_BODIES)
def test_so_it_is_at_a_node_with_axes_of_its_own(name, large):
    check_the_tangent(make(name, SPATIAL, large, True, skewed=True))
    rig = make(name, SPATIAL, large, True, prestrain=0.0, skewed=True)
    assert rig.respond(rig.rigid_motion(0.7))[0] * rig.scales == approx(0, abs=1e-5)


@SPACES
def test_so_it_is_for_loads_on_arms(space):
    rig, unturned = Rig(space, True, False), np.zeros((3, 3))
    eccentric_loads(rig, None)
    unturned[::2] = np.cross(rig.batches[0].levers[:, :COUPLE], np.eye(3)).sum(axis=1)
    check_the_tangent(rig, unturned)


@SPACES
@GEOMETRIES
@WITH_ARMS
@pytest.mark.parametrize("name", FREE_BODIES)
def test_rigid_motion_is_free_of_force(name, space, large, arms):
    rig = make(name, space, large, arms, prestrain=0.0)
    for turn in (0.01, -2.0, np.pi, 7.0):
        assert rig.respond(rig.rigid_motion(turn))[0] * rig.scales == approx(0, abs=1e-5)


@SPACES
@GEOMETRIES
@WITH_ARMS
@pytest.mark.parametrize("name", FREE_BODIES)
def test_nodal_forces_are_in_equilibrium(name, space, large, arms):
    rig = make(name, space, large, arms)
    state = rig.strained()
    forces, moments = space.whole(rig.respond(state)[0][rig.nodal]).swapaxes(0, 1)
    points = rig.nodes + large * space.whole(state[rig.nodal])[:, 0]
    totals = np.hstack((forces, (moments + np.cross(points, forces)) / 1000)).sum(axis=0)
    assert totals == approx(0, abs=1e-12 * np.abs(forces).max())


@SPACES
@pytest.mark.parametrize("name", ["stuck", "slipping"])
def test_a_contact_is_in_the_state_that_its_name_says(name, space):
    rig = make(name, space, False, False)
    state, slip = rig.strained(), 2 * space.size + 1
    transformation, contact = rig.batches
    (behind, ahead), held = transformation.basic_force[:, END_SLIP], contact.force[0, slip]
    if name == "stuck":
        assert held == approx(ahead - behind + 1e5 * state[rig.dofs[0, slip]])
    else:
        angle = np.arccos(np.dot(*unit(np.diff(rig.nodes, axis=0))))
        ratio = (behind + ahead + abs(held)) / (behind + ahead - abs(held))
        assert ratio == approx(np.exp(0.01 * angle + 0.002))


@SPACES
@pytest.mark.parametrize(("name", "carries"), [("external", False), ("bonded", True)])
def test_only_a_bonded_piece_carries_compression(name, carries, space):
    rig = make(name, space, False, False, prestrain=-0.001)
    assert rig.respond(0 * rig.scales)[0].any() == carries
