"""What is done to tendons: jacking, locking off, releasing from the bed, and grouting.

A jack is a force on the slip at an anchor, so it keeps its force while the structure shortens.
Locking holds that slip, and anchor set is a slip imposed on it.
"""

import math

import numpy as np

from ...core.kernel import Floats
from ...core.rotations import angle_between
from ...elements import friction
from ...elements.tendon_pieces import END_SLIP, sliding_maps
from ...materials.fibre_loop import SHARE
from ..mesh.friction_profile import force_ratios
from .loading import Loading
from .records import BONDED, SLIDING, UNSTRESSED
from .structure import Structure


class TendonWork:
    def __init__(self, structure: Structure, name: str) -> None:
        mesh, pieces = structure.mesh, structure.pieces
        assert pieces is not None
        self._structure, self._pieces, self._name = structure, pieces, name
        self._layout, self._own = mesh.tendons[name], mesh.pieces[name]
        self._patches = structure.patches.of_tendon[name]
        self.tendon = mesh.spec.tendons[name]
        self._material = mesh.spec.materials[self.tendon.material]
        self._held = structure.equations.fixed
        before = structure.contacts.pieces if structure.contacts else np.empty(0)
        self._contacts = (self._own.start <= before) & (before < self._own.stop)

    @property
    def state(self) -> int:
        return self._structure.tendon_states[self._name]

    def pull(self, end: int, force: float, rate: Loading) -> bool:
        """Put a jack on an end (0 or −1), and add its force to `rate`. False if it is there."""
        structure, layout = self._structure, self._layout
        anchor, outwards = layout.slips[end], 1.0 if end else -1.0
        if self.state == UNSTRESSED:
            self._thread(outwards)
        now = float(self._tensions[end])
        # The piece's force is that at its middle, past some friction already.
        exponents = layout.route.friction_exponent([layout.stations[end], layout.middles[end]])
        kept = math.exp(-min(abs(exponents[1] - exponents[0]), 100.0))
        target = force * kept if force * kept >= now else min(force / kept, now)
        if abs(target - now) <= 1e-7 * target:
            return False
        self._set_friction(self.tendon.friction)
        self._held[layout.slips[1:-1]] = self._held[anchor] = False
        structure.applied.nodal[anchor] = outwards * now
        rate.nodal[anchor] = outwards * (target - now)
        return True

    def lock(self) -> None:
        anchors = self._layout.slips[[0, -1]]
        self._held[anchors] = True
        self._structure.applied.nodal[anchors] = 0.0

    def let_wedges_in(self, rate: Loading) -> None:
        for end in self.tendon.jacked_ends:
            rate.imposed[self._layout.slips[end]] = self.tendon.anchor_set * (-1.0 if end else 1.0)

    def put_in_service(self) -> None:
        if self.tendon.deviators == "locked":
            self._held[self._layout.slips] = True
        elif self.tendon.service_friction is not None:
            self._set_friction(self.tendon.service_friction)

    def release(self, force: float, rate: Loading) -> None:
        """Bond a pretensioned tendon in. The bed holds its force, and lets go with the factor."""
        structure, patches = self._structure, self._structure.patches
        structure.evaluate(0.0)
        before = structure.equations.internal.copy()
        patches.set_strains(self._patches, self._material.strain_at(force / self.tendon.area))
        patches.settings[self._patches, SHARE] = self._layout.route.grip(
            self._layout.points.ravel()
        )
        patches.sections.note_shares()
        structure.evaluate(0.0)
        in_bed = structure.equations.internal - before
        structure.applied.nodal += in_bed
        rate.nodal -= in_bed
        self._structure.tendon_states[self._name] = BONDED

    def grout(self) -> None:
        """Bond each point with the force that friction has left there."""
        structure, layout, patches = self._structure, self._layout, self._structure.patches
        strains = patches.strains(self._patches)[:, 0].reshape(-1, 3)
        tensions, index = self._tensions, np.repeat(np.arange(len(strains)), 3)
        ratios = force_ratios(layout.route, layout.stations, tensions, index, layout.points.ravel())
        stiffness = self._material.initial_modulus * self.tendon.area
        strains = np.maximum(strains.ravel(), 0.0) + (ratios - 1) * tensions[index] / stiffness
        self._pieces.maps[self._own], self._pieces.sliding[self._own] = layout.maps, False
        self._held[layout.slips] = True
        structure.evaluate(0.0)
        patches.set_strains(self._patches, strains)
        self._structure.tendon_states[self._name] = BONDED
        structure.update_patches()

    def install(self) -> None:
        """Put it in with no force, and anchor it."""
        self._thread(1.0)
        self._set_friction(self.tendon.friction)
        self._held[self._layout.slips[1:-1]] = False
        self.put_in_service()

    def cut(self) -> None:
        self._structure.patches.settings[self._patches, SHARE] = 0.0
        self._pieces.sliding[self._own], self._held[self._layout.slips] = False, True
        self._structure.tendon_states[self._name] = UNSTRESSED

    @property
    def _tensions(self) -> Floats:
        return self._pieces.transformation.basic_force[self._own, END_SLIP].copy()

    def _thread(self, towards_jack: float) -> None:
        """Let the tendon act, free of stress in the structure as it stands."""
        structure, layout = self._structure, self._layout
        self._pieces.maps[self._own] = sliding_maps(layout.maps, layout.served)
        self._pieces.sliding[self._own] = True
        if structure.contacts:  # with no tension yet, only this tells friction its direction
            structure.contacts.settled_slip[self._contacts] = -1e-20 * towards_jack
        structure.evaluate(0.0)
        structure.patches.set_strains(self._patches)
        structure.patches.settings[self._patches, SHARE] = 1.0
        structure.patches.sections.note_shares()
        structure.evaluate(0.0)
        self._structure.tendon_states[self._name] = SLIDING

    def _set_friction(self, coefficient: float) -> None:
        contacts, layout, tendon = self._structure.contacts, self._layout, self.tendon
        if contacts is None or not tendon.has_friction:
            return
        own = self._contacts
        route, middles, lengths = layout.route, layout.middles, layout.served.sum(axis=1)
        directions = route.direction(middles)
        angles = angle_between(directions[:-1], directions[1:])
        wobble = tendon.wobble_with(coefficient)
        reversed_turn = np.maximum(np.diff(route.turn(middles)) - angles, 0.0)
        fixed = coefficient * reversed_turn + wobble * np.diff(route.length(middles))
        stiffness = (
            self._material.initial_modulus * tendon.area / np.minimum(lengths[:-1], lengths[1:])
        )
        contacts.properties[own, friction.FRICTION] = coefficient
        contacts.properties[own, friction.FIXED_EXPONENT] = fixed
        contacts.properties[own, friction.SLIP_SCALE] = stiffness
