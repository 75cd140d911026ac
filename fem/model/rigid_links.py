"""A rigid link is a weightless beam, far stiffer than any other."""

from ...materials import Elastic
from .section import Section
from .shapes import StatedProperties
from .spec import Spec

_STIFFER = 1e4
RIGID = "rigid link"


def with_rigid_links(spec: Spec) -> Spec:
    """The model with a section and a material for its rigid links."""
    links = {name: member for name, member in spec.members.items() if member.type == "rigid"}
    if not links:
        return spec
    sections = spec.sections.values()
    area = max(
        (sum(part.moments[0] for part in section.parts) for section in sections), default=1.0
    )
    inertia = area * max((area, *(section.depth**2 for section in sections))) / 4
    modulus = max((material.initial_modulus for material in spec.materials.values()), default=1.0)
    sizes = dict.fromkeys(("inertia", "lateral_inertia", "torsion"), inertia)
    shape = StatedProperties.model_construct(material=RIGID, area=area, **sizes)  # type: ignore[arg-type]
    as_beam = {"section": RIGID, "elements": 1}
    update = {
        "materials": spec.materials
        | {RIGID: Elastic.model_construct(E=_STIFFER * modulus, alpha=0.0)},
        "sections": spec.sections | {RIGID: Section.model_construct(parts=(shape,))},
        "members": spec.members | {n: link.model_copy(update=as_beam) for n, link in links.items()},
    }
    return spec.model_copy(update=update)
