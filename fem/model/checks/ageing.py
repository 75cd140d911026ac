"""Each material's time models must suit its use, and find what they need."""

from collections.abc import Iterator

from ....core.errors import InputError
from ....materials.viscous import Viscous
from ..spec import Spec
from .names import apart


def _shape_errors(spec: Spec, section: str) -> Iterator[str]:
    for part in spec.sections[section].parts:
        material = spec.materials[part.material]
        for key in ("creep", "shrinkage"):
            try:
                if isinstance(material, Viscous) and getattr(material, key):
                    getattr(material, key).check(material.context(part.notional_size))
            except InputError as error:
                yield f"materials.{part.material}.{key}, in section '{section}': {error}"
        for bar in part.bars:
            if spec.materials[bar.material].is_ageing:
                yield f"sections.{section}: bars cannot creep or shrink; '{bar.material}' does"
    for name in dict.fromkeys(spec.sections[section].material_names):
        if spec.materials[name].relaxation:
            yield (
                f"sections.{section}: only tendons relax; give the section a material without "
                f"the 'relaxation' of '{name}'"
            )


def ageing_errors(spec: Spec) -> Iterator[str]:
    """Yield the input errors of creep, shrinkage and relaxation."""
    for section in spec.sections:
        yield from apart(spec, _shape_errors(spec, section))
    for name, tendon in spec.tendons.items():
        material = spec.materials[tendon.material]
        if material.is_ageing:
            yield (
                f"tendons.{name}: a tendon cannot creep or shrink; give '{tendon.material}' "
                "'relaxation' instead"
            )
        try:
            if material.relaxation:
                material.relaxation.reference_strength(material.relaxation_strength())
        except InputError as error:
            yield f"materials.{tendon.material}.relaxation: {error}"
