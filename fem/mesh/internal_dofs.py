"""The further modes of each element, and their unknowns."""

import numpy as np

from ...core.kernel import Flags, Ints
from ...elements import beam_interpolation as mode
from ...elements.quadrature import GAUSS
from ..model.load import LineLoads
from ..model.spec import Spec
from .fibres import bending_stiffness, section_fibres
from .frame import Frame
from .joints import jointed_elements
from .shear import shear_stiffness
from .twisting import Twisting, twisting

_OF_FORCES = [mode.AXIAL_SLOPE, mode.AXIAL_BULGE, *mode.BENDING_BULGE]


def _has_sloping_load(spec: Spec, member: str) -> bool:
    loads = (load for stage in spec.stages for load in stage.loads if isinstance(load, LineLoads))
    return any(a.member == member and any(q[0] != q[1] for q in (a.qx, a.qy, a.qz)) for a in loads)


class InternalDofs:
    """`dofs` has a column for each mode in use. The slips' are left for `SlipLayout` to fill."""

    def __init__(self, frame: Frame) -> None:
        spec, count = frame.spec, len(frame.ends)
        used, joints = np.zeros((count, mode.MODES), dtype=bool), np.full(count, np.nan)
        reach, planes = np.full(count, GAUSS), spec.space.planes
        (bending, shear), centres = np.ones((2, count, planes)), np.zeros((count, 2))
        of_forces = _OF_FORCES[: 2 + planes]
        self.twisting: dict[str, Twisting] = {}
        for name, own in frame.elements.items():
            member, by_forces = spec.members[name], spec.is_force_based(name)
            reach[own], middles = spec.reach_of(name), frame.stations[name].middles
            if member.interface:
                used[own, : mode.SLIPS] = True
            if by_forces or spec.is_composite(name) or member.varies:
                used[own, of_forces if by_forces else mode.AXIAL_SLOPE] = True
            if by_forces and _has_sloping_load(spec, name):
                used[own, mode.SKEW[:planes]] = True
                bending[own] = bending_stiffness(spec, section_fibres(spec, name, middles))
            if member.shear_deformation:
                used[own, mode.SHEAR[:planes]], shear[own] = (
                    True,
                    shear_stiffness(spec, name, middles),
                )
            if spec.is_spatial and not member.is_truss:
                self.twisting[name] = twisting(spec, name, middles)
                centres[own] = self.twisting[name].centre
            for element, share, _ in jointed_elements(member, frame.stations[name]):
                at = own.start + element
                joints[at], reach[at], used[at, [*_OF_FORCES, *mode.SKEW]] = share, GAUSS, False
        self.interpolation = mode.BeamInterpolation(
            frame.lines.lengths, frame.bends, reach, used, joints, bending, shear, centres
        )
        jointed = any(member.joints for member in spec.members.values())
        self.is_plain = not (len(self.interpolation.modes) or jointed or spec.is_spatial)
        # An element with no use for a mode repeats one of its own unknowns, to no effect.
        self.dofs = np.repeat(frame.dofs[:, :1], len(self.interpolation.modes), axis=1)
        for column, each in enumerate(self.interpolation.modes.tolist()):
            if each >= mode.SLIPS:
                users = used[:, each]
                self.dofs[users, column] = frame.new_dofs(frame.ends[users, 0].tolist())

    def dofs_of(self, *modes: int, among: Flags | bool = True) -> Ints:
        """The unknowns of these modes, in the elements that use them."""
        chosen = self.interpolation.used[:, self.interpolation.modes] & np.isin(
            self.interpolation.modes, modes
        )
        return np.asarray(self.dofs[chosen & np.reshape(among, (-1, 1))])

    def free_dofs(self, acting: Flags) -> Ints:
        """Slips aside, and given which elements act."""
        return self.dofs_of(*_OF_FORCES, *mode.SHEAR, among=acting)
