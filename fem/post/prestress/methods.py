"""The section forces of prestress by the five methods of Ishiguro et al., as users hold them."""

from dataclasses import dataclass

import numpy as np

from ....core import units
from ....core.diagnostics import ModelWarning
from ....core.errors import InputError, choices
from ....core.kernel import Floats
from ....core.rotations import cross, into
from ...model.definition import Definition
from ...model.places import Place
from ...results.cut import Cut, as_section_forces
from ...results.prestressed_frame import resultants_of
from ...results.questions import read_question
from .deflection import Deflection, axis_places
from .external import COMPONENTS, external_methods, nonlinear_springs
from .internal import internal_methods
from .state import PrestressState

_LEVELS = ("axis", "anchor")
_ARE_MOMENTS = np.array([False, False, True, True, False, True])


@dataclass(frozen=True)
class SectionForces:
    """The axial force, shear force and bending moment in a section, in the model's units."""

    N: float
    Vz: float
    My: float


@dataclass(frozen=True)
class SpatialSectionForces(SectionForces):
    """The same in space, with the torque, and the lateral shear force and moment."""

    T: float
    Vy: float
    Mz: float


@dataclass(frozen=True)
class PrestressMethods:
    """What prestress alone does to one section, secondary effects included, in the model's units.

    Attributes:
        stage: The stage at whose end the tendon forces are taken.
        methods: By "A" (internal force, first order), "B" (second order), "C" (small angles),
            "D" (external loads, first order) and "E" (second order).
        components: For "D" and "E", the share of "anchor vertical", "anchor horizontal", the same
            two of "friction" and of "bearing", and their "total".
        warnings: Reasons to take a second look.
    """

    stage: str
    methods: dict[str, SectionForces]
    components: dict[str, dict[str, SectionForces]]
    warnings: tuple[ModelWarning, ...]


def _first_anchor(instant: PrestressState, member: str) -> Place:
    (name, values), *others = instant.tendons.items()
    if others:
        raise InputError("about 'anchor' needs one anchor's level; name a tendon, or use 'axis'")
    route, members = values.route, list(values.route.members.values())
    in_line = all(
        not m.is_curved and np.allclose(m.axes()[0], members[0].axes()[0]) for m in members
    )
    if member not in route.members or not in_line:
        raise InputError(
            f"about 'anchor': tendon '{name}' does not run along '{member}' on members in one "
            "line, so its anchor has no level there; use 'axis'"
        )
    return Place(*route.locate(route.profile.start), route.corners[0])


def _about_anchor(parts: Floats, anchor: Place, section: Cut, shape: Deflection | None) -> Floats:
    """Take each moment about the anchor's level. The anchor's row gets what that leaves over."""
    places = [anchor, *axis_places(section.spec, section.name, section.x)]
    anchor_point, axis = shape.carry(places) if shape else (place.point for place in places)
    arm = into(section.member.axes(), anchor_point - axis) * (0, 1, 1)
    force = resultants_of(parts)[:, 0]
    shifts = section.flattened(as_section_forces(np.stack((0 * force, cross(force, arm)), axis=1)))
    shifts[COMPONENTS.index("anchor horizontal")] -= shifts.sum(axis=0)
    return np.asarray(parts + shifts)


def _disagreement(
    instant: PrestressState, section: Cut, internal: Floats, external: Floats
) -> list[ModelWarning]:
    """The two first-order methods are equivalent, so each is a check on the other."""
    force = sum(instant.records.tendons[name].force[instant.step].max() for name in instant.tendons)
    levers = np.where(_ARE_MOMENTS[: len(internal)], section.member.length / 20, 1.0)
    if (np.abs(internal - external) <= 1e-3 * force * levers).all():
        return []
    text = (
        "methods A and D should be equal here, and are not; the section may lie on a jump of the "
        "tendon's force, so ask for one just beside it"
    )
    if any(member.is_curved for member in instant.spec.members.values()):
        text += ", or give the curved members more 'elements'"
    return [ModelWarning("prestress-methods-disagree", "", text)]


def prestress_methods(
    model: Definition,
    instant: PrestressState,
    member: str,
    x: float | str,
    side: str | None,
    about: str,
) -> PrestressMethods:
    """Compare the five methods at one section. Components are `about` its "axis" or "anchor"."""
    spec, before = instant.spec, side == "before"
    if spec.is_staged or any(member.interface for member in spec.members.values()):
        raise InputError(
            "the five methods take the frame as one whole, and do not support 'build', 'remove' "
            "or an 'interface'; ask for 'My_prestress', which follows them"
        )
    springs = nonlinear_springs(spec)
    if springs:
        raise InputError(
            f"{springs[0]}: the five methods take a linear frame, and this can yield or lose "
            "contact; fix it, or give it only a 'stiffness'"
        )
    if about not in _LEVELS:
        raise InputError(f"about: {about!r} is not valid; {choices(about, _LEVELS)}")
    question = read_question(spec, "My_prestress", {"member": member, "x": x, "side": side})
    if question.x is None or question.shape:
        raise InputError("x: the methods are compared at one section; give one value")
    anchor = _first_anchor(instant, member) if about == "anchor" else None
    section = Cut(spec, instant.records, member, question.x, before, np.array([instant.step]))
    size = spec.units.system.size
    sizes = np.where(_ARE_MOMENTS[: spec.space.size], size(units.MOMENT), size(units.FORCE))
    kind = SpatialSectionForces if spec.is_spatial else SectionForces

    def shown(forces: Floats) -> SectionForces:
        return kind(*(forces / sizes + 0.0).tolist())

    totals = internal_methods(instant, section)
    components = {}
    beside = section.x + (-1e-8 if before else 1e-8) * section.member.length
    for name, frame in external_methods(model, instant, section).items():
        parts = frame.forces(member, beside)[:, 0]
        totals[name] = parts.sum(axis=0)
        if anchor:
            parts = _about_anchor(parts, anchor, section, frame if name == "E" else None)
        components[name] = dict(zip(COMPONENTS, map(shown, parts), strict=True))
        components[name]["total"] = shown(totals[name])
    methods = {name: shown(forces) for name, forces in totals.items()}
    warnings = *instant.warnings, *_disagreement(instant, section, totals["A"], totals["D"])
    return PrestressMethods(instant.stage, methods, components, warnings)
