"""What the solver relies on in a law that creeps, within a step in which time passes."""

import numpy as np
import pytest
from pytest import approx

from fibrespan import materials
from fibrespan.materials import fibre_loop
from fibrespan.materials.creeping import CreepMemory, Run
from fibrespan.materials.material import Specimen
from fibrespan.materials.viscous import ageing_of

CODE = {"model": "MC2010", "humidity": 60, "fcm": 48}
LAWS = {
    "concrete": materials.Concrete(fc=40, creep=CODE),
    "elastic": materials.Elastic(E=30e3, creep=CODE),
    "three-element": materials.ThreeElement(E1=30e3, E2=10e3, eta=1e5),
}
AMPLITUDES = np.geomspace(5e-5, 4e-3, 40)


def trial(specimen, strains):
    specimen._strains[:, 0] = strains
    specimen._response.fill(0.0)
    specimen.fibre_kernel(fibre_loop.TRIAL)
    return specimen._response[:, [fibre_loop.AXIAL_FORCE, fibre_loop.AXIAL_STIFFNESS]].T


@pytest.mark.parametrize("law", LAWS.values(), ids=LAWS)
def test_the_tangent_is_the_slope_of_the_stress_and_trials_leave_no_trace(law):
    ageing, count, age = ageing_of(law, 200.0), len(AMPLITUDES), 5.0
    specimen = Specimen(law, count, *law.creeping_kernel())
    run = Run(slice(0, count), len(ageing.retardation_times), law.initial_modulus)
    memory, nudge = CreepMemory(specimen.state, [run]), 1e-7 * AMPLITUDES
    days = np.array([0, 0.1, 3, 0, 40, 0, 0, 900, 5000])
    history = np.random.default_rng(1).uniform(-1, 0.5, (len(days), count)) * AMPLITUDES
    untried = ageing.response(history, age + np.cumsum(days))[0]
    for strains, passing, expected in zip(history, days.tolist(), untried, strict=True):
        memory.foresee([ageing.creep_step(age, 77.0)])  # a step that is then rejected
        trial(specimen, 3 * strains)
        memory.foresee([ageing.creep_step(age, passing)])
        slope = (trial(specimen, strains + nudge) - trial(specimen, strains - nudge))[0] / (
            2 * nudge
        )
        assert trial(specimen, strains)[1] == approx(slope, abs=1e-6 * law.initial_modulus)
        assert specimen.strain_to(strains)[:, 0] == approx(expected, abs=1e-9)
        memory.remember()
        age += passing


def test_creep_cannot_take_concrete_past_its_strengths():
    ages = 5 + np.cumsum(np.random.default_rng(2).choice([0, 1, 100], 60))
    history = np.random.default_rng(3).uniform(-2, 1, (60, len(AMPLITUDES))) * AMPLITUDES
    stress = ageing_of(LAWS["concrete"], 200.0).response(history, ages.astype(float))[0]
    assert stress.min() == -40
    assert 0 < stress.max() <= 0.3 * 40 ** (2 / 3)
