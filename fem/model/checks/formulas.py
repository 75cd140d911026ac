"""Design formulas inside a model: what they refuse, and where they leave their range."""

from collections.abc import Iterator

from ....core.errors import InputError
from ..joint_strength import JointFormula
from ..spec import Spec
from .springs import springs_of


def _joint_formulas(spec: Spec) -> Iterator[tuple[str, JointFormula]]:
    for name, member in spec.members.items():
        for number, joint in enumerate(member.joints, start=1):
            if joint.formula:
                formula = joint.formula.in_section(spec.section_of(name), spec.materials)
                yield f"members.{name}.joints[{number}].shear_strength", formula


def formula_errors(spec: Spec) -> Iterator[str]:
    for place, formula in _joint_formulas(spec):
        try:
            if not formula.capacity.strength:
                yield f"{place}: it comes to zero; give stirrups, or a shorter 'splitting_length'"
        except InputError as error:
            yield from (f"{place}: {line}" for line in str(error).splitlines())


def formula_warnings(spec: Spec) -> Iterator[str]:
    """A formula's own words, in which figures are in N, mm and MPa."""
    found = [(place, formula.capacity.warnings) for place, formula in _joint_formulas(spec)]
    for place, spring in springs_of(spec):
        if hole := getattr(getattr(spring, "connector", spring), "perfobond", None):
            found.append((place, hole.capacity.warnings))
    units = "" if (spec.units.length, spec.units.stress) == ("mm", "MPa") else " (in mm and MPa)"
    yield from dict.fromkeys(f"{place}: {text}{units}" for place, texts in found for text in texts)
