"""The model's frame with no tendon acting: uncracked, weightless and linear."""

import copy
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ....core import units
from ....core.errors import InputError
from ....core.kernel import Floats, Ints
from ....core.rotations import size_of
from ...driver.driver import analyse
from ...mesh.shear import shear_modulus
from ...model.checks.springs import springs_of
from ...model.definition import Definition, define
from ...model.places import Place
from ...model.rigid_links import RIGID
from ...model.spec import Spec
from ...results.cut import Cut, as_resultants
from .deflection import Deflection

_LOAD_KEYS = ("fx", "fy", "fz", "mx", "my", "mz")


@dataclass(frozen=True)
class LoadCases:
    """Cases that were applied one on top of another. `shape` is under them all."""

    shape: Deflection
    steps: Ints

    def forces(self, member: str, x: Floats) -> Floats:
        """The section forces, by case and then by section."""
        cut = Cut(self.shape.spec, self.shape.records, member, x, False, self.steps)
        return np.diff(cut.forces_with_tendons(), axis=0, prepend=0.0)


def resultants_of(forces: Floats) -> Floats:
    """The force and the moment in the section's axes, from the section forces of either space."""
    six = np.zeros((*forces.shape[:-1], 6))
    six[..., : forces.shape[-1]] = forces
    return as_resultants(six.reshape(*forces.shape[:-1], 2, 3))


def nonlinear_springs(spec: Spec) -> list[str]:
    """The supports and foundations that can yield, lift off or close a gap."""
    return [
        place.partition(".springs.")[0]
        for place, spring in springs_of(spec)
        if not place.endswith(".interface")
        and (law := spring.law(spec.materials))
        and not law.material.is_linear
    ]


def load_keys(spec: Spec) -> list[str]:
    """The forces and moments that a point load has in the model's space."""
    return [_LOAD_KEYS[motion] for motion in spec.space.kept]


def _hole_makers(model: Definition) -> dict[str, dict[str, Any]]:
    """The tendons whose ducts or steel are taken out of a section, left with no force."""
    spec, kept = model.spec, ("member", "material", "area", "points", "smooth", "duct")
    found = {}
    for name, tendon in spec.tendons.items():
        sections = [spec.section_of(member) for member in tendon.member]
        net = any(section.net or any(part.net for part in section.parts) for section in sections)
        if tendon.duct or (net and not tendon.is_external):
            given = model.tables["tendons"][name]
            found[name] = {k: given[k] for k in kept if k in given} | {
                "type": "unbonded",
                "force": 0,
            }
    return found


def solve_cases(model: Definition, places: Sequence[Place], loads: Floats) -> LoadCases:
    """`loads` holds a force and a moment on the members' axes, by case and then by place."""
    spec, given = model.spec, copy.deepcopy(model.written_out)
    size = spec.units.system.size
    sizes, keys = np.array([[size(units.FORCE)], [size(units.MOMENT)]]), load_keys(spec)
    length = size(units.LENGTH)
    # Of loads too close together to have a node each, the first gets it; so the largest lead.
    order = np.argsort(-size_of(loads[:, :, 0]).max(axis=0), kind="stable")
    places, loads = [places[index] for index in order], loads[:, order]
    stages = [
        {
            "name": f"case {number}",
            "loads": [
                {"member": place.member, "x": place.x / length} | dict(zip(keys, own, strict=True))
                for place, own in zip(places, case, strict=True)
                if any(own) or not number  # every place gets its node
            ],
        }
        for number, case in enumerate(spec.space.own(loads / sizes).tolist())
    ]
    for member in given["members"].values():
        member.pop("elements", None)  # the default mesh is fine enough for the second order
        member.pop("joints", None)  # they stay shut, as the concrete stays uncracked
    tables = dict(
        **{key: given[key] for key in ("units", "sections", "members", "supports")},
        geometry="small",
        materials={
            name: {
                "type": "elastic",
                "E": material.initial_modulus / size(units.STRESS),
                "nu": round(material.initial_modulus / (2 * shear_modulus(material)) - 1, 12),
            }
            for name, material in spec.materials.items()
            if name != RIGID
        },
        tendons=(holes := _hole_makers(model)),
        # A tendon must be stressed at some time, and does not act until then.
        stages=[*stages, {"name": "after the cases", "stress": list(holes)}],
    )
    results = analyse(define(tables), None, None, False)
    if results.status != "completed":
        raise InputError(
            f"the frame cannot carry the prestress as loads ({results.stages[-1].ended}); "
            "check that it stands without its tendons"
        )
    steps = np.array([results.steps_of(f"case {number}")[-1] for number in range(len(loads))])
    return LoadCases(Deflection(results.spec, results.reader.records, int(steps[-1])), steps)
