"""The internal DOFs of each element, which are the amplitudes of its higher shape functions."""

import numpy as np

from ...core.kernel import Flags, Ints
from ...elements import beam_interpolation as mode
from ...elements.quadrature import GAUSS
from ..model.load import LineLoads
from ..model.spec import Spec
from .dofs import Activity, DofType, Kind
from .fibres import bending_stiffness, section_fibres
from .frame import Frame
from .shear_torsion import Twisting, shear_stiffness, twisting
from .stations import jointed_elements

_OF_FORCES = [mode.AXIAL_SLOPE, mode.AXIAL_BULGE, *mode.BENDING_BULGE]
# The slips' columns are missing here, since `SlipLayout` allocates them.
_TYPES = {
    mode.AXIAL_SLOPE: DofType("axial slope", Kind.TRANSLATION, Activity.ELEMENT),
    mode.AXIAL_BULGE: DofType("axial bulge", Kind.TRANSLATION, Activity.ELEMENT),
    **dict.fromkeys(mode.BENDING_BULGE, DofType("bending bulge", Kind.ROTATION, Activity.ELEMENT)),
    **dict.fromkeys(mode.SHEAR, DofType("shear angle", Kind.ROTATION, Activity.ELEMENT)),
    **dict.fromkeys(mode.SKEW, DofType("skew", Kind.ROTATION, Activity.OWNER)),
}


def _has_sloping_load(spec: Spec, member: str) -> bool:
    loads = (load for stage in spec.stages for load in stage.loads if isinstance(load, LineLoads))
    return any(a.member == member and any(q[0] != q[1] for q in (a.qx, a.qy, a.qz)) for a in loads)


class InternalDofs:
    """The elements' interpolation, and `dofs`, with a column for each shape function in use."""

    def __init__(self, frame: Frame) -> None:
        spec, count = frame.spec, len(frame.ends)
        used, joints = np.zeros((count, mode.MODES), dtype=bool), np.full(count, np.nan)
        reach, planes = np.full(count, GAUSS), spec.space.planes
        bending, shear = np.ones((2, count, planes))
        centres = np.zeros((count, 2))
        of_forces = _OF_FORCES[: 2 + planes]
        self.twisting: dict[str, Twisting] = {}
        for name, elements in frame.elements.items():
            member, by_forces = spec.members[name], spec.is_force_based(name)
            reach[elements] = spec.reach_of(name)
            middles = frame.stations[name].middles
            if member.interface:
                used[elements, : mode.SLIPS] = True
            if by_forces or spec.is_composite(name) or member.varies:
                used[elements, of_forces if by_forces else mode.AXIAL_SLOPE] = True
            if by_forces and _has_sloping_load(spec, name):
                used[elements, mode.SKEW[:planes]] = True
                bending[elements] = bending_stiffness(spec, section_fibres(spec, name, middles))
            if member.shear_deformation:
                used[elements, mode.SHEAR[:planes]] = True
                shear[elements] = shear_stiffness(spec, name, middles)
            if spec.is_spatial and not member.is_truss:
                self.twisting[name] = twisting(spec, name, middles)
                centres[elements] = self.twisting[name].centre
            for element, share, _ in jointed_elements(member, frame.stations[name]):
                at = elements.start + element
                joints[at], reach[at] = share, GAUSS
                used[at, [*_OF_FORCES, *mode.SKEW]] = False
        self.interpolation = mode.BeamInterpolation(
            frame.lines.lengths, frame.bends, reach, used, joints, bending, shear, centres
        )
        jointed = any(member.joints for member in spec.members.values())
        self.is_plain = not (len(self.interpolation.modes) or jointed or spec.is_spatial)
        # An element with no use for a shape function repeats its first DOF, to no effect.
        self.dofs = np.repeat(frame.dofs[:, :1], len(self.interpolation.modes), axis=1)
        for column, shape in enumerate(self.interpolation.modes.tolist()):
            if shape in _TYPES:
                users = used[:, shape]
                self.dofs[users, column] = frame.numbering.add(frame.ends[users, 0], _TYPES[shape])

    def dofs_of(self, *modes: int, among: Flags | bool = True) -> Ints:
        """Return the DOFs of these shape functions, in the elements that use them."""
        columns = self.interpolation.modes
        chosen = self.interpolation.used[:, columns] & np.isin(columns, modes)
        return np.asarray(self.dofs[chosen & np.reshape(among, (-1, 1))])
