"""The linearised structure that prestress, traffic and modes share."""

import subprocess
import sys

import numpy as np
import pytest
from tendon_frames import HARPED

from fibrespan.elements.friction import FRICTION
from fibrespan.fem.analysis.loading import stage_loading
from models import INERTIA, SPAN, E, beam_r, prestressed, run, tendon


def test_it_solves_many_loads_as_beam_theory_does():
    linearised = run(beam_r(member={"elements": 10})).solution.linearised_after("load")
    deflections = np.append(linearised.frame.dofs[:, 1], linearised.frame.dofs[-1, 4])
    x = linearised.frame.nodes[:, 0]
    flexibility = linearised.solve(np.eye(linearised.mesh.size)[deflections])[:, deflections]
    near, far = np.minimum.outer(x, x), SPAN - np.maximum.outer(x, x)
    expected = near * far * (SPAN**2 - near**2 - far**2) / (6 * 1000 * E * INERTIA * SPAN)
    assert flexibility == pytest.approx(expected, abs=1e-15)


def test_a_loading_gives_the_forces_of_statics():
    linearised = run(beam_r(member={"elements": 2})).solution.linearised_after("load")
    forces = linearised.forces_under(stage_loading(linearised.mesh, 0))
    assert np.abs(forces.basic[0]).max() == pytest.approx(100e3 * SPAN / 4)


def test_an_unsymmetric_stiffness_is_solved_either_way_in_any_order():
    results = run(prestressed(tendon("external", HARPED, friction=0.3)))
    linearised = results.solution.linearised_after("stress")
    assert not all(batch.symmetric for batch in linearised.structure.batches)
    linearised.structure.contacts.properties[:, FRICTION] *= 0.5  # so that it slips
    linearised.structure.evaluate(0.0)
    free = np.flatnonzero(~linearised.equations.fixed)
    inverse = np.linalg.inv(linearised.stiffness.toarray()[np.ix_(free, free)])
    size = np.abs(inverse).max()
    assert np.abs(inverse - inverse.T).max() > 1e-4 * size
    for transposed in (True, False, True):
        rows = linearised.solve(np.eye(linearised.mesh.size)[free], transposed)[:, free]
        assert np.abs(rows - (inverse if transposed else inverse.T)).max() < 1e-7 * size


SECONDARY_MOMENT = """
import sys
from fibrespan import fem
fem.Model(**{keys!r}).run().value("My_secondary", member="beam", x=100)
print("scipy.sparse" in sys.modules)
"""


def test_the_elastic_frame_needs_no_sparse_matrices():
    script = SECONDARY_MOMENT.format(keys=prestressed(tendon("external", HARPED)))
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"
