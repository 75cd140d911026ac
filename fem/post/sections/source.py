"""Finding the section that was asked for, in a model, its results, a file or bare keys."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from ....core import units
from ....core.errors import InputError, choices
from ...model.checks.frame import off_member
from ...model.definition import Definition, define
from ...model.rigid_links import RIGID
from ...model.spec import Spec
from ...results.solution import Solution
from .cross_section import CrossSection, bare_section
from .staged import Run, bring_to_stage

_FRAME_KEYS = ("members", "supports", "tendons", "stages", "probes")


def read_value(spec: Spec, key: str, given: object, dimension: units.Dimension) -> float:
    try:
        return spec.units.system.read(given, dimension)
    except InputError as error:
        raise InputError(f"{key}: {error}") from None


def from_keys(keys: Mapping[str, Any]) -> tuple[Definition, bool]:
    """The model, and whether its members are real."""
    keys = {
        key.lower() if isinstance(key, str) and key.lower() not in keys else key: value
        for key, value in keys.items()
    }
    if any(key in keys for key in _FRAME_KEYS):
        return define(keys), True
    sections = keys.get("sections")
    if not isinstance(sections, Mapping) or not sections:
        raise InputError("sections: there is none; add a table such as [sections.main]")
    # A truss suits any section, so the checks of a whole model find only the sections' faults.
    bar = {
        "type": "truss",
        "start": [0, 0],
        "end": ["1 m", 0],
        "section": str(next(iter(sections))),
    }
    return define(keys | {"members": {"bar": bar}, "stages": [{"name": "none"}]}), False


def _chosen(kind: str, name: str | None, defined: Mapping[str, object]) -> str:
    if name is None and len(defined) == 1:
        return next(iter(defined))
    if name is None:
        raise InputError(f"there are several {kind}s, so name one; {choices('', defined)}")
    if not isinstance(name, str) or name not in defined:
        raise InputError(f"there is no {kind} named {name!r}; {choices(name, defined)}")
    return name


def _left_out(spec: Spec, members: list[str]) -> Iterator[str]:
    for member in members:
        if spec.members[member].interface is not None:
            yield (
                f"members.{member}.interface: it is taken as rigid, so the section is stiffer "
                "than the member, and may be stronger"
            )
        if spec.timeline.is_built_in_parts(member):
            yield (
                f"members.{member}: its parts are built at different stages, but are taken to "
                "share one plane of strain; this moves cracking and yield more than the peak"
            )


def _named(spec: Spec, name: str | None) -> CrossSection:
    name = _chosen("section", name, {k: v for k, v in spec.sections.items() if k != RIGID})
    section = bare_section(spec, name, spec.sections[name])
    users = [
        m
        for m, member in spec.members.items()
        if name in (member.section, *(place.section for place in member.varies))
    ]
    section.warnings += _left_out(spec, users)
    if passing := [f"'{n}'" for n, t in spec.tendons.items() if set(t.member) & set(users)]:
        section.warnings.append(
            f"sections.{section.name}: it is taken without its tendons ({', '.join(passing)}); "
            "to include them, give 'member' and 'x' in place of its name"
        )
    return section


def _in_member(
    source: Definition | Solution,
    member: str | None,
    x: float | str | None,
    stage: str | None,
    run: Run,
) -> CrossSection:
    spec = source.spec
    member = _chosen("member", member, spec.members)
    if spec.members[member].type == "rigid":
        raise InputError(f"member '{member}' is a rigid link, and has no section; name another")
    if x is None:
        raise InputError(f"'x' is missing; give the section's place along member '{member}'")
    along = read_value(spec, "x", x, units.LENGTH)
    for fault in off_member(spec, "x", member, along):
        raise InputError(fault.removeprefix("x: "))
    if stage is not None:
        _chosen("stage", stage, dict.fromkeys(each.name for each in spec.stages))
    along = min(max(along, 0.0), spec.members[member].length)
    section = bare_section(spec, spec.members[member].section, spec.section_at(member, along))
    section.axis = float(spec.levels_at(member, along).axis)
    if spec.members[member].varies:  # it lies between those that have names
        section.place = "The section"
    section.place += f" in {member} at x = {spec.show_length(along)}"
    bring_to_stage(section, source, member, along, stage, run)
    if len(section.parts) > 1:
        section.warnings += _left_out(spec, [member])
    return section


def _axis(section: CrossSection, axis: float | str) -> float:
    bottom, top = (section.centroid + face for face in section.faces)
    named = {"centroid": section.centroid, "top": top, "bottom": bottom}
    if not (isinstance(axis, str) and axis.isalpha()):
        return read_value(section.spec, "axis", axis, units.LENGTH)
    if axis not in named:
        raise InputError(f"axis: '{axis}' is not valid; {choices(axis, named)}, or a height")
    return named[axis]


def find_section(
    found: Definition | Solution,
    has_members: bool,
    run: Run,
    name: str | None,
    member: str | None,
    x: float | str | None,
    stage: str | None,
    axis: float | str | None,
    angle: float | str,
) -> CrossSection:
    if member is None and x is None:
        if stage is not None:
            raise InputError("'stage' applies to a place in a member; give 'member' and 'x' too")
        section = _named(found.spec, name)
    elif not has_members:
        raise InputError("there are only sections, and no members; leave out 'member' and 'x'")
    elif name is not None:
        raise InputError("give a section's name, or 'member' and 'x', but not both")
    else:
        section = _in_member(found, member, x, stage, run)
    if axis is not None:
        section.axis = _axis(section, axis)
    section.angle = read_value(section.spec, "angle", angle, units.ANGLE)
    if abs(section.angle) > math.tau * (1 + 1e-9):
        raise InputError(f"angle: {angle} is more than a whole turn; for degrees, write '30 deg'")
    if section.angle:
        section.place += f", bent at {math.degrees(section.angle):.4g}° from its top towards y"
    return section
