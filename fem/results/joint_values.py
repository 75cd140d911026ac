"""How far a joint has opened and slid. The cut must hold every step."""

import numpy as np

from ...core.kernel import Floats
from ...core.rotations import size_of
from ..mesh.shear import shear_stiffness
from .cut import Cut
from .fibre_values import FibreValues, since_birth
from .tendon_values import section_forces


def joint_opening(cut: Cut) -> Floats:
    """At the face that is wider open: the strain there since it lost its last pressure."""
    values, widths = FibreValues(cut), []
    for faces in (fibres for fibres in cut.fibres if fibres.corners is not None):
        part, corners = cut.spec.section_of(cut.name).parts[faces.part], np.asarray(faces.corners)
        if faces.material != part.material:
            continue
        asides = None if faces.asides is None else corners[..., 1]
        faces = faces._replace(heights=corners[..., 0], asides=asides)
        strain, stress = values.strain(faces), values.response(faces)[0]
        warmth = cut.unit_thermal_strains() * (cut.spec.materials[part.material].alpha or 0.0)
        strain = strain - (warmth[..., :1] - faces.heights * warmth[..., 1:2])
        steps = np.arange(len(strain))[:, None, None]
        last_closed = np.maximum.accumulate(np.where(stress < 0, steps, 0))
        unloaded = strain - stress / cut.spec.materials[part.material].initial_modulus
        widths.append(
            np.where(stress < 0, 0, strain - np.take_along_axis(unloaded, last_closed, 0))
        )
    return np.asarray(np.concatenate(widths, axis=-1).max(axis=-1, initial=0.0) * cut.lengths)


def joint_slide(cut: Cut) -> Floats:
    """How far the side after the joint has moved: positive mostly towards the top, or towards y."""
    angles = cut.shear_angles()
    if cut.member.shear_deformation:
        stiffness = shear_stiffness(cut.spec, cut.name, cut.middles)
        angles = angles + section_forces(cut)[..., 1::3] / stiffness
    slides = since_birth(angles * cut.lengths[:, None], cut.stands)
    greater = np.take_along_axis(slides, np.abs(slides).argmax(axis=-1)[..., None], -1)[..., 0]
    return np.asarray(np.copysign(size_of(slides), greater))
