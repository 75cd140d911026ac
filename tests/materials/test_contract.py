"""What the elements and the solver rely on, checked for every registered law."""

import numpy as np
import pytest

from fibrespan import materials
from fibrespan.core.kernel import bind
from fibrespan.elements.sections import FibreGroup, FibreSections
from fibrespan.materials import fibre_loop

SAMPLES = {
    "Concrete": {
        "cracking": {"fc": 40},
        "no tension": {"fc": 30, "ft": 0},
        "long softening": {"fc": 80, "eps0": 0.0026, "eps_tu": 0.004},
        "fracture energies": {"fc": 40, "Gf": 0.1, "Gc": "from_fc", "band_width": 150},
        "stiffening": {"fc": 30, "tension_stiffening": True},
        "residual": {"fc": 30, "eps_residual": 0.006, "fc_residual": 6},
        "spalling": {"fc": 30, "curve": "mander", "eps_residual": 0.005},
        "en1992": {"fc": 30, "curve": "en1992"},
        "en1992, strong": {"fc": 90, "curve": "en1992", "Gc": 60, "band_width": 100},
        "confined": {"fc": 30, "confining_pressure": 3, "tension_stiffening": True},
    },
    "Elastic": {"plain": {"E": 30_000}},
    "FRP": {"carbon": {"E": 150_000, "fu": 2400, "fc": 900}},
    "MenegottoPinto": {"hardening": {"fy": 400, "hardening": 0.02}, "flat": {"fy": 250}},
    "Multilinear": {
        "hardening": {"points": [[0.002, 400], [0.006, 400], [0.03, 550]]},
        "softening": {"points": [[-0.01, -8], [-0.003, -40], [-0.001, -28], [2e-4, 4], [2e-3, 0]]},
        "dipping": {"points": [[0.001, 200], [0.003, 90], [0.008, 260]]},
        "stiffening": {"points": [[0.002, 40], [0.004, 400], [0.008, 450], [0.012, 10]]},
        "slip then bearing": {"points": [[0.001, 50], [0.004, 50], [0.005, 400], [0.02, 450]]},
        "slack": {"points": [[-1, 0], [0.002, 0], [0.004, 400], [0.02, 450]]},
        "no tension": {"points": [[-0.004, -30], [-0.001, -25], [1, 0]]},
    },
    "Steel": {"hardening": {"fy": 400, "hardening": 0.02}, "flat": {"fy": 250}},
    "ThreeElement": {"at once": {"E1": 30_000, "E2": 10_000, "eta": 1e6}},
    "Strand": {"strand": {"fpu": 1860}, "bar": {"fpu": 1030, "fpy": 835, "eps_py": 0.007}},
}
COUNT = 60
# From below the cracking of concrete to beyond the rupture of strand.
AMPLITUDES = np.geomspace(5e-5, 0.05, COUNT)


class Fibres:
    """Separate fibres of one material, tried and committed apart as the solver does."""

    def __init__(self, material, padding=0):
        patches = np.zeros((COUNT, 5), dtype=np.int64)
        patches[:, fibre_loop.SECTION] = patches[:, fibre_loop.FIRST_STATE] = np.arange(COUNT)
        patches[:, fibre_loop.FIBRE_COUNT] = 1
        determine_state, state_size = material.kernel()
        self.state = np.zeros((state_size, COUNT))
        self._strains, self._response = np.zeros((COUNT, 2)), np.zeros((COUNT, 5))
        arrays = (
            patches,
            np.tile([0.0, 0.0, 1.0], (COUNT, 1)),
            np.array([[0.0], [1.0]]),
            np.array([material.parameters() + (0.0,) * padding]),
            self.state,
            self._strains,
            self._response,
        )
        self.fibre_kernel = bind(determine_state, arrays, later=(0,))

    def trial(self, strain, task=fibre_loop.TRIAL):
        self._strains[:, 0] = strain
        self._response.fill(0.0)
        self.fibre_kernel(task)
        return self._response[:, [fibre_loop.AXIAL_FORCE, fibre_loop.AXIAL_STIFFNESS]].T

    def commit(self, strain):
        self.trial(strain, fibre_loop.COMMIT)


def turning_points(count=12):
    """Random strains for each fibre, over a range that grows to the fibre's amplitude."""
    growth = np.linspace(0.2, 1, count)[:, None]
    return np.random.default_rng(1).uniform(-1, 1, (count, COUNT)) * growth * AMPLITUDES


def through(points, steps):
    """A history from zero through these strains, with that many steps to each."""
    starts = np.vstack([np.zeros(COUNT), points[:-1]])
    legs = [np.linspace(a, b, steps + 1)[1:] for a, b in zip(starts, points, strict=True)]
    return np.vstack(legs)


def steepest(material):
    """The greatest slope of first loading, either way."""
    _, tangent = material.response([np.linspace(-0.05, 0.05, 2001)])
    return max(np.abs(tangent).max(), material.initial_modulus)


def work_done(material, history):
    history = np.vstack([np.zeros(COUNT), history])
    stress, _ = material.response(history)
    return np.cumsum((stress[1:] + stress[:-1]) / 2 * np.diff(history, axis=0), axis=0)


def cases():
    for law in (law.__name__ for law in materials.BUILT_IN):
        for name, keys in SAMPLES.get(law, {"no sample": None}).items():
            yield pytest.param((law, keys), id=f"{law}, {name}")


@pytest.fixture(params=list(cases()))
def material(request):
    law, keys = request.param
    assert keys is not None, f"{law} is registered, so it needs an entry in SAMPLES"
    return getattr(materials, law)(**keys)


def test_starts_free_of_stress_and_no_stiffer_than_its_modulus(material):
    stress, tangent = material.response([0.0])
    either_side = material.response([[-1e-9, 1e-9]])[0][0] / [-1e-9, 1e-9]
    assert stress[0] == 0
    assert tangent[0] == pytest.approx(either_side.max(), rel=1e-5)
    assert tangent[0] <= material.initial_modulus * (1 + 1e-12)


def test_tangent_is_the_slope_of_the_stress(material):
    fibres, nudge = Fibres(material), 1e-7 * AMPLITUDES
    for strain in through(turning_points(), 7):
        _, tangent = fibres.trial(strain)
        slope = (fibres.trial(strain + nudge)[0] - fibres.trial(strain - nudge)[0]) / (2 * nudge)
        assert tangent == pytest.approx(slope, abs=1e-6 * material.initial_modulus)
        fibres.commit(strain)


def test_committing_keeps_the_stress_and_leaves_the_unloading_tangent(material):
    fibres = Fibres(material)
    for strain in through(turning_points(), 7):
        before, _ = fibres.trial(strain)
        fibres.commit(strain)
        stress, tangent = fibres.trial(strain)
        assert stress == pytest.approx(before, abs=1e-9)
        nudge = 1e-8 * AMPLITUDES
        below = (stress - fibres.trial(strain - nudge)[0]) / nudge
        above = (fibres.trial(strain + nudge)[0] - stress) / nudge
        # Of the two ways to go, unloading is the stiffer.
        assert tangent == pytest.approx(
            np.maximum(below, above), abs=1e-3 * material.initial_modulus
        )


def test_stress_is_continuous(material):
    bound = 1.001 * steepest(material)
    history = through(turning_points(), 300)
    stress, _ = material.response(history)
    assert np.all(np.abs(np.diff(stress, axis=0)) <= bound * np.abs(np.diff(history, axis=0)))

    fibres, scan = Fibres(material), np.linspace(-AMPLITUDES, AMPLITUDES, 400)
    for strain in turning_points():
        fibres.commit(strain)
        stress = np.array([fibres.trial(trial)[0] for trial in scan])
        assert np.all(np.abs(np.diff(stress, axis=0)) <= bound * np.diff(scan, axis=0))


def test_trials_write_no_state(material):
    fibres = Fibres(material)
    for strain in turning_points():
        committed = fibres.state.copy()
        fibres.trial(3 * strain)
        fibres.trial(-3 * strain, fibre_loop.TRIAL_WITHOUT_SOFTENING)
        assert np.array_equal(fibres.state, committed)
        fibres.commit(strain)


def test_no_cycle_creates_energy(material):
    steps, repeats = 400, 20
    points = turning_points(6)
    quadrature_error = 1e-5 * steepest(material) * AMPLITUDES**2
    loop = [AMPLITUDES, -0.6 * AMPLITUDES]
    work = work_done(material, through(np.vstack([points, 0 * AMPLITUDES] + loop * repeats), steps))
    assert np.all(work >= -quadrature_error)
    # A loop that has been repeated closes in stress as well as in strain.
    assert np.all(work[-1] - work[-1 - 2 * steps] >= -quadrature_error)


def test_result_does_not_depend_on_step_size(material):
    for points in (np.array([AMPLITUDES]), np.array([-AMPLITUDES]), turning_points()):
        coarse, _ = material.response(points)
        fine, _ = material.response(through(points, 50))
        assert fine[49::50] == pytest.approx(coarse, abs=1e-8)


def test_padding_of_the_parameters_is_ignored(material):
    plain, padded = Fibres(material), Fibres(material, padding=9)
    for strain in turning_points():
        assert np.array_equal(plain.trial(strain), padded.trial(strain))
        plain.commit(strain)
        padded.commit(strain)


def test_extreme_strains_give_finite_answers(material):
    sizes = [0.0, 1e-300, 1e-30, 1e-15, 1.0, 1e3, 1e30]
    history = np.random.default_rng(2).choice(sizes + [-size for size in sizes], (30, COUNT))
    assert np.isfinite(material.response(history)).all()


def test_goes_on_past_failure_without_a_jump(material):
    limits = material.limits()
    for limit in (limits.rupture, -limits.rupture_in_compression, -limits.crushing):
        if np.isfinite(limit):
            stress, _ = material.response([limit * (1 - 1e-9), limit * (1 + 1e-9)])
            assert stress[1] == pytest.approx(stress[0], abs=1e-4)


def test_a_section_in_space_sums_the_same_law_over_both_levers(material):
    if material.creeps:
        pytest.skip("a law that creeps responds only once a clock has set its step")
    rng = np.random.default_rng(2)
    (z, y), areas = rng.uniform(-100, 100, (2, 70)), rng.uniform(1, 9, 70)
    levers, history = np.column_stack((1 + 0 * z, -z, -y)), rng.normal(size=(4, 3))
    history *= (1e-3, 1e-5, 2e-5)
    sections = FibreSections(1, [FibreGroup(material, np.array([0]), z, areas, y)], planes=2)
    stresses = material.response(history @ levers.T)[0]
    for strains, stress in zip(history, stresses, strict=True):
        answers = []
        for nudge in (*np.diag([1e-10, 1e-12, 1e-12]), 0.0):
            sections.strains[0] = strains + nudge
            for call in sections.responding(softening=True):
                call()
            answers.append(sections.response[0, fibre_loop.FORCE_COLUMNS])
        assert answers[-1] == pytest.approx((stress * areas) @ levers, rel=1e-9, abs=1e-6)
        slopes = (answers[:3] - answers[3]) / 1e-10 * (1, 0.01, 0.01)
        stiffness = sections.response[0, fibre_loop.STIFFNESS_COLUMNS] * (1, 0.01, 0.01)
        stiffness[1:] /= 100
        assert stiffness == pytest.approx(slopes, abs=1e-5 * material.initial_modulus * areas.sum())
        sections.commit()
