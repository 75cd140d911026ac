"""How a beam's deformations strain its three sections, with internal DOFs for further shapes.

Each kind of beam is the displacement-based one with some of these internal DOFs:

- **Composite.** The slip is quadratic along the element, and the slipping part's strain is that of
  a plane section plus the slip's slope. With no slip it is exactly the ordinary beam, so a stiff
  interface cannot lock it. A sloping axial strain lets each part bend about its own centroid.
- **Force-based.** A slope and two bulges make the six strains of the three sections independent.
  Their equations say that the sections' forces are those of statics, so no section's flexibility
  is ever needed. The skew is imposed: it is the elastic effect of the cubic part of the moment
  under a sloping load, which is zero at all three sections.
- **Shear.** One angle, by which both ends turn without curvature.
- **Joint.** No internal DOF. All its sections lie at the joint, and a spring resists the rest.

In space the last three internal DOFs come again for the second plane. Twist strains one more
section, and the element bends about the chord through its shear centres, which twist shears from
the chord through its centroids.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..core.kernel import Flags, Floats, Ints
from . import line_loads
from .quadrature import curvature_shapes, section_shares, section_weights

SLIP_START, SLIP_END, SLIP_RISE, AXIAL_SLOPE, AXIAL_BULGE = range(5)
BENDING_BULGE, SHEAR, SKEW = np.arange(5, 11).reshape(2, 3).T  # each in both planes
SLIPS, MODES = 3, 11
TORSION_RADIUS = 100.0  # mm; any length serves to make a strain of a twist
# The elongation and two end rotations come first, and then the twist and the other two.
_BASIC, _TWIST = 6, 3


def slip_shapes(share: Floats) -> Floats:
    """Return the shape functions of the slip: at the start, at the end, and the rise between."""
    return np.stack((1 - share, share, 4 * share * (1 - share)), axis=-1)


def slip_slopes(share: Floats) -> Floats:
    """Return the slopes of those shape functions, times the element's length."""
    return np.stack((-1 + 0 * share, 1 + 0 * share, 4 - 8 * share), axis=-1)


@dataclass
class BeamInterpolation:
    """Every array has a row for each element. Internal DOFs that none uses are left out."""

    lengths: Floats
    bends: Flags
    reach: Floats
    used: Flags  # by internal DOF
    joints: Floats  # the share of the element at which a joint lies, or NaN
    bending: Floats  # by plane: the initial EI
    shear: Floats  # by plane: GAs
    centres: Floats  # the z and y of the shear centre

    @property
    def planes(self) -> int:
        """The number of planes of bending: 1, or 2 in space."""
        return int(self.bending.shape[1])

    @cached_property
    def modes(self) -> Ints:
        """The internal DOFs that some element uses."""
        return np.flatnonzero(self.used.any(axis=0))

    @cached_property
    def weights(self) -> Floats:
        """The length that each section stands for."""
        return np.asarray(self.lengths[:, None] * section_weights(self.reach))

    @cached_property
    def shear_per_twist(self) -> Floats:
        """By plane, the angle of shear that a unit twist about the shear centre gives."""
        return np.asarray(self.centres[:, ::-1] * (-1, 1) / self.lengths[:, None])

    @cached_property
    def _columns(self) -> Ints:
        return np.append(np.arange(3 * self.planes), _BASIC + self.modes)

    def _kept(self, values: Floats, elements: Ints | slice = slice(None)) -> Floats:
        """Reduce the last axis from all deformations to those in use."""
        inner = tuple(range(1, values.ndim - 1))
        twisting = np.expand_dims(self.shear_per_twist[elements], inner)
        values[..., _TWIST] += (values[..., _BASIC + SHEAR] * twisting).sum(axis=-1)
        values[..., _BASIC:] *= np.expand_dims(self.used[elements], inner)
        return np.ascontiguousarray(values[..., self._columns])

    def _field(self, elements: Ints | slice, slipping: Flags | bool) -> Floats:
        share = section_shares(self.reach[elements])
        maps = np.zeros((len(share), 3, 1 + self.planes, _BASIC + MODES))
        axial, bulge = maps[:, :, 0], 1 - 6 * share * (1 - share)
        slips = np.asarray(slipping, dtype=float).reshape(-1, 1, 1)
        axial[..., 0] = 1.0
        axial[..., _BASIC : _BASIC + SLIPS] = slip_slopes(share) * slips
        axial[..., _BASIC + AXIAL_SLOPE], axial[..., _BASIC + AXIAL_BULGE] = 4 - 8 * share, bulge
        for plane in range(self.planes):
            bend = maps[:, :, 1 + plane]
            bend[..., 3 * plane + 1 : 3 * plane + 3] = curvature_shapes(share)
            bend[..., _BASIC + BENDING_BULGE[plane]] = bulge
            bend[..., _BASIC + SHEAR[plane]] = bend[..., _BASIC + SKEW[plane]] = 12 * share - 6
            bend *= self.bends[elements, None, None]
        return np.asarray(maps / self.lengths[elements, None, None, None])

    def strain_maps(self, slipping: bool) -> Floats:
        """Return the axial strain and curvatures per basic deformation, by element and section."""
        maps = self._field(slice(None), slipping)
        at_joint = ~np.isnan(self.joints)
        maps[at_joint] = maps[at_joint, 1:2]
        return self._kept(maps)

    def torsion_maps(self) -> Floats:
        """Return the strain maps of the one section that resists twist."""
        maps = np.zeros((len(self.lengths), 1, 3, len(self._columns)))
        maps[:, 0, 0, _TWIST] = TORSION_RADIUS * self.bends / self.lengths
        return maps

    def tendon_maps(self, hosts: Ints, places: Floats, slopes: Floats, slipping: Flags) -> Floats:
        """Return the strain maps of a tendon that follows its hosts' fibres.

        `places` has its z and y at each section, and `slopes` has their slopes.
        """
        field, planes = self._field(hosts, slipping), self.planes
        maps = field[:, :, 0] - np.einsum("pgk,pgkb->pgb", places[..., :planes], field[:, :, 1:])
        maps[..., _BASIC + SHEAR] += slopes
        winding = places[..., 1] * slopes[..., 0] - places[..., 0] * slopes[..., 1]
        maps[..., _TWIST] = winding / self.lengths[hosts, None]
        maps /= 1 + (slopes**2).sum(axis=-1, keepdims=True)
        # Across a joint it has one strain, and so is no dowel.
        mean = np.einsum("pg,pgb->pb", section_weights(self.reach[hosts]), maps)[:, None]
        return self._kept(np.where(np.isnan(self.joints[hosts, None, None]), maps, mean), hosts)

    def joint_shear_maps(self, elements: Ints) -> Floats:
        """Return the maps to the angle by which a joint's element ends turn beyond its shear."""
        maps = np.zeros((len(elements), self.planes, _BASIC + MODES))
        share = self.joints[elements]
        for plane in range(self.planes):
            maps[:, plane, 3 * plane + 1], maps[:, plane, 3 * plane + 2] = share, 1 - share
            maps[:, plane, _BASIC + SHEAR[plane]] = -1.0
        return self._kept(maps, elements)

    def constant_stiffness(self) -> Floats:
        """Return the stiffness of shear and of the skew's moment; empty without these."""
        if not self.used[:, [*SHEAR, *SKEW]].any():
            return np.empty((0, 0, 0))
        transposed = np.zeros((len(self.lengths), _BASIC + MODES, _BASIC + MODES))
        for plane, (shear, skew) in enumerate(np.column_stack((SHEAR, SKEW))[: self.planes]):
            moment = 6 * self.bending[:, plane] / self.lengths * self.used[:, skew]
            transposed[:, _BASIC + skew, 3 * plane + 1 : 3 * plane + 3] = moment[:, None]
            transposed[:, _BASIC + skew, _BASIC + shear] = -2 * moment
        stiffness = self._kept(transposed)[:, self._columns].transpose(0, 2, 1)
        for plane in np.flatnonzero(np.isin(SHEAR, self.modes)).tolist():
            column = np.searchsorted(self._columns, _BASIC + SHEAR[plane])
            rigidity = self.shear[:, plane] * self.lengths
            stiffness[:, column, column] = rigidity * self.used[:, SHEAR[plane]]
        return stiffness

    def internal_loads(self, loads: Floats, elements: Ints | slice = slice(None)) -> Floats:
        """Return the loads on the internal DOFs in use, from line loads in local axes."""
        lengths, share = self.lengths[elements], section_shares(self.reach[elements])
        spans = lengths[:, None, None]
        forces = line_loads.simple_span_forces(loads[:, None], spans, share[..., None])
        resultants = forces[..., (0, 0, 1), (0, 2, 2)][..., : 1 + self.planes]
        field = self._field(elements, False)
        work = np.einsum("eg,egk,egkb->eb", self.weights[elements], resultants, field)
        moments = line_loads.end_moments(loads, lengths[:, None], True).sum(axis=-1)
        couples = lengths[:, None] * loads[:, :, line_loads.TWIST].mean(axis=-1)
        work[:, _BASIC + SHEAR], work[:, _BASIC + SKEW] = couples - moments, 0.0
        return self._kept(work, elements)[:, 3 * self.planes :]

    def skews(self, loads: Floats) -> Floats:
        """Return the values of the skew DOFs in use, under line loads in local axes."""
        rise = np.diff(loads[:, : self.planes, line_loads.ACROSS])[..., 0]
        skews = rise * self.lengths[:, None] ** 3 / (720 * self.bending)
        return np.asarray(skews[self.used[:, SKEW[: self.planes]]])
