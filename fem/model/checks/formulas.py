"""Design formulas inside a model: what they refuse, and where they leave their range."""

from collections.abc import Iterator

from ....core.diagnostics import ModelWarning
from ....core.errors import InputError, counting_from_one, place_of
from ..joint import JointFormula
from ..spec import Spec
from .springs import springs_of


def _joint_formulas(spec: Spec) -> Iterator[tuple[str, JointFormula]]:
    for name, member in spec.members.items():
        for index, joint in enumerate(member.joints):
            if joint.formula:
                formula = joint.formula.in_section(spec.section_of(name), spec.materials)
                yield place_of(("members", name, "joints", index, "shear_strength")), formula


def formula_errors(spec: Spec) -> Iterator[str]:
    """Errors in the inputs of the formulas for joints' strengths."""
    for place, formula in _joint_formulas(spec):
        try:
            if not formula.capacity.strength:
                yield f"{place}: it comes to zero; give stirrups, or a shorter 'splitting_length'"
        except InputError as error:
            yield from (f"{place}: {line}" for line in str(error).splitlines())


def formula_warnings(spec: Spec) -> Iterator[ModelWarning]:
    """Where a design formula is used outside its range. Its figures are in N, mm and MPa."""
    with counting_from_one():  # warnings are saved, and read the same wherever they were made
        by_place = [(place, formula.capacity.warnings) for place, formula in _joint_formulas(spec)]
    for place, spring in springs_of(spec):
        hole = getattr(getattr(spring, "connector", spring), "perfobond", None)
        if hole:
            by_place.append((place, hole.capacity.warnings))
    units = "" if (spec.units.length, spec.units.stress) == ("mm", "MPa") else " (in mm and MPa)"
    yield from dict.fromkeys(
        ModelWarning("formula-range", place, text + units)
        for place, texts in by_place
        for text in texts
    )
