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
from ..mesh.tendon_layout import force_ratios
from ..model.stage import Jacking
from .diagnostics import structure as diagnostics
from .loading import Loading
from .phases import PhaseRunner, Stopped
from .records import BONDED, SLIDING, UNSTRESSED
from .structure import Structure


class TendonWork:
    """The operations on one tendon. It has no state but that in the structure."""

    def __init__(self, structure: Structure, name: str) -> None:
        mesh, pieces = structure.mesh, structure.pieces
        assert pieces is not None
        self._structure = structure
        self._pieces = pieces
        self._name = name
        self._layout, self._rows = mesh.tendons[name], mesh.pieces[name]
        self._patches = structure.patches.of_tendon[name]
        self.tendon = mesh.spec.tendons[name]
        self._material = mesh.spec.materials[self.tendon.material]
        self._fixed = structure.equations.fixed
        before = structure.contacts.pieces if structure.contacts else np.empty(0)
        self._contacts = (self._rows.start <= before) & (before < self._rows.stop)

    def pull(self, end: int, force: float, rate: Loading) -> bool:
        """Put a jack on an end (0 or −1), and add its force to `rate`.

        Return False, and do nothing, if the end has that force already.
        """
        structure, layout = self._structure, self._layout
        anchor, outwards = layout.slips[end], 1.0 if end else -1.0
        if structure.tendon_states[self._name] == UNSTRESSED:
            self._thread(outwards)
        now = float(self._tensions[end])
        # The piece's force is that at its middle, past some friction already.
        exponents = layout.route.friction_exponent([layout.stations[end], layout.middles[end]])
        kept = math.exp(-min(abs(exponents[1] - exponents[0]), 100.0))
        target = force * kept if force * kept >= now else min(force / kept, now)
        if abs(target - now) <= 1e-7 * target:
            return False
        self._set_friction(self.tendon.friction)
        self._fixed[layout.slips[1:-1]] = self._fixed[anchor] = False
        structure.applied.nodal[anchor] = outwards * now
        rate.nodal[anchor] = outwards * (target - now)
        return True

    def lock(self) -> None:
        """Fix the slip at both anchors, and take the jacks off."""
        anchors = self._layout.slips[[0, -1]]
        self._fixed[anchors] = True
        self._structure.applied.nodal[anchors] = 0.0

    def add_anchor_set(self, rate: Loading) -> None:
        """Add to `rate` the slip by which the wedges draw in at each jacked end."""
        for end in self.tendon.jacked_ends:
            rate.imposed[self._layout.slips[end]] = self.tendon.anchor_set * (-1.0 if end else 1.0)

    def put_in_service(self) -> None:
        """Lock the deviators, or change to the friction in service."""
        if self.tendon.deviators == "locked":
            self._fixed[self._layout.slips] = True
        elif self.tendon.service_friction is not None:
            self._set_friction(self.tendon.service_friction)

    def release(self, force: float, rate: Loading) -> None:
        """Bond a pretensioned tendon in. The bed holds its force, and lets go with the factor."""
        structure, patches = self._structure, self._structure.patches
        structure.evaluate(0.0)
        before = structure.equations.internal.copy()
        patches.set_strains(self._patches, self._material.strain_at(force / self.tendon.area))
        grips = self._layout.grips
        if structure.mesh.spec.result_format == 1:  # the last section of a sleeve had bond then
            grips = self._layout.route.grip(self._layout.points.ravel())
        patches.settings[self._patches, SHARE] = grips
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
        tensions = self._tensions
        index = np.repeat(np.arange(len(strains)), 3)
        ratios = force_ratios(layout.route, layout.stations, tensions, index, layout.points.ravel())
        stiffness = self._material.initial_modulus * self.tendon.area
        strains = np.maximum(strains.ravel(), 0.0) + (ratios - 1) * tensions[index] / stiffness
        self._pieces.maps[self._rows] = layout.maps
        self._pieces.sliding[self._rows] = False
        self._fixed[layout.slips] = True
        structure.evaluate(0.0)
        patches.set_strains(self._patches, strains)
        self._structure.tendon_states[self._name] = BONDED
        structure.update_patches()

    def install(self) -> None:
        """Put it in with no force, and anchor it."""
        self._thread(1.0)
        self._set_friction(self.tendon.friction)
        self._fixed[self._layout.slips[1:-1]] = False
        self.put_in_service()

    def cut(self) -> None:
        """Let the tendon cease to act."""
        self._structure.patches.settings[self._patches, SHARE] = 0.0
        self._pieces.sliding[self._rows] = False
        self._fixed[self._layout.slips] = True
        self._structure.tendon_states[self._name] = UNSTRESSED

    @property
    def _tensions(self) -> Floats:
        return self._pieces.transformation.basic_force[self._rows, END_SLIP].copy()

    def _thread(self, towards_jack: float) -> None:
        """Let the tendon act, free of stress in the deformed structure."""
        structure, layout = self._structure, self._layout
        self._pieces.maps[self._rows] = sliding_maps(layout.maps, layout.served)
        self._pieces.sliding[self._rows] = True
        if structure.contacts:  # with no tension yet, only this tells friction its direction
            structure.contacts.committed_slip[self._contacts] = -1e-20 * towards_jack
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
        route, middles, lengths = layout.route, layout.middles, layout.served.sum(axis=1)
        directions = route.direction(middles)
        angles = angle_between(directions[:-1], directions[1:])
        wobble = tendon.wobble_with(coefficient)
        reversed_turn = np.maximum(np.diff(route.turn(middles)) - angles, 0.0)
        fixed = coefficient * reversed_turn + wobble * np.diff(route.length(middles))
        shorter = np.minimum(lengths[:-1], lengths[1:])
        stiffness = self._material.initial_modulus * tendon.area / shorter
        contacts.properties[self._contacts, friction.FRICTION] = coefficient
        contacts.properties[self._contacts, friction.FIXED_EXPONENT] = fixed
        contacts.properties[self._contacts, friction.SLIP_SCALE] = stiffness


def stress_tendons(phases: PhaseRunner, together: tuple[Jacking, ...], weight: Loading) -> None:
    """Jack or release some tendons at once, while a weight comes on."""
    structure, journal, stage = phases.structure, phases.journal, phases.journal.stage
    tendons = structure.mesh.spec.tendons
    forces = {j.tendon: tendons[j.tendon].force if j.force is None else j.force for j in together}
    works = {name: TendonWork(structure, name) for name in forces}
    jacked = [name for name in forces if tendons[name].type != "pretensioned"]

    def jack(action: str, rate: Loading, names: list[str]) -> None:
        phases.complete(action, rate, names, None if stage.loads else stage.steps)
        for name in names:
            works[name].lock()

    for name, force in forces.items():
        if name in jacked:
            works[name].pull(tendons[name].jacked_ends[0], force, weight)
        else:
            works[name].release(force, weight)
    if_harmed = diagnostics.early_weight(stage) if weight else []
    earlier = len(journal.log.events)
    try:
        jack("jack" if jacked else "release", weight, list(forces))
    except Stopped:
        journal.warn(*if_harmed)
        raise
    if any(event.kind in ("cracking", "yielding") for event in journal.log.events[earlier:]):
        journal.warn(*if_harmed)
    rate = Loading.none(structure.mesh)
    both = [name for name in jacked if tendons[name].jack == "both"]
    pulled = [name for name in both if works[name].pull(-1, forces[name], rate)]
    if pulled:
        jack("second jack", rate, pulled)
    setting = [name for name in jacked if tendons[name].anchor_set]
    if setting:
        rate = Loading.none(structure.mesh)
        for name in setting:
            works[name].add_anchor_set(rate)
        phases.complete("set", rate, setting)
    for name in jacked:
        works[name].put_in_service()
    journal.warn(*diagnostics.slack_warnings(structure, f"once locked off in stage '{stage.name}'"))


def grout_tendons(phases: PhaseRunner) -> None:
    """Grout the tendons that are due at the end of the present stage."""
    structure, journal, stage = phases.structure, phases.journal, phases.journal.stage
    tendons = structure.mesh.spec.tendons
    sliding = (name for name, state in structure.tendon_states.items() if state == SLIDING)
    ungrouted = [name for name in sliding if tendons[name].type == "bonded"]
    journal.warn(*diagnostics.ungrouted_warnings(stage, ungrouted, journal.log.events))
    due = [name for name in ungrouted if tendons[name].grout in (None, stage.name)]
    if due and stage.until != "failure":
        for name in due:
            TendonWork(structure, name).grout()
        phases.complete("grout", Loading.none(structure.mesh), due)
