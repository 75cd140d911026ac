"""A DOF's weight and activity follow from its declared type."""

from collections import Counter

import numpy as np

from fibrespan import fem
from fibrespan.fem.mesh.dofs import Activity, DofType, Kind
from fibrespan.fem.mesh.mesh import Mesh

SPAN = 8000


def hinged_beam_on_a_spring():
    beam = {"start": [0, 0], "end": [SPAN, 0], "section": "beam", "elements": 4, "hinges": [4000]}
    model = fem.Model(
        units={"length": "mm", "force": "N", "stress": "MPa"},
        materials={"steel": {"type": "elastic", "E": 200_000}},
        sections={"beam": {"shape": "rectangle", "material": "steel", "width": 100, "depth": 300}},
        members={"beam": beam | {"shear_deformation": True}},
        supports={
            "clamp": {"member": "beam", "x": 0, "fix": ["ux", "uz", "ry"]},
            "spring": {"member": "beam", "x": SPAN, "springs": {"uz": 1000}},
        },
        stages=[{"name": "load", "loads": [{"member": "beam", "qz": -1}]}],
    )
    return Mesh(model.definition.spec)


def test_every_dof_has_a_name_from_which_its_weight_and_activity_follow():
    mesh = hinged_beam_on_a_spring()
    names = np.array([dof.name for dof in mesh.frame.numbering.types])
    assert Counter(names) == {"ux": 5, "uz": 5, "ry": 6, "ground uz": 1, "shear angle": 4}
    rotates = np.isin(names, ("ry", "shear angle"))
    assert np.array_equal(mesh.weights, np.where(rotates, 1 / SPAN, 1.0))
    fixed = mesh.fixed_in(mesh.spec.timeline.stages[0].final)
    assert list(names[fixed]) == ["ux", "uz", "ry", "ground uz"]


def test_a_new_dof_on_some_nodes_is_active_where_an_element_uses_it():
    mesh = hinged_beam_on_a_spring()
    numbering = mesh.frame.numbering
    used, unused = numbering.add([0, 1], DofType("new", Kind.ROTATION, Activity.ELEMENT))
    column = mesh.frame.dofs[:, :1].copy()
    column[0] = used
    mesh.internal_dofs.dofs = np.hstack((mesh.internal_dofs.dofs, column))
    fixed = mesh.fixed_in(mesh.spec.timeline.stages[0].final)
    assert list(fixed[[used, unused]]) == [False, True]
    assert numbering.weights(SPAN)[used] == 1 / SPAN
