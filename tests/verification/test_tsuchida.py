"""What the comparisons of the case leave out: the mesh, and the lower bounds of Table 2."""

import pytest

from fibrespan.verification.tsuchida.beams import PRINTED, Specimen, keys_of
from fibrespan.verification.tsuchida.study import Layout


@pytest.mark.parametrize("number", PRINTED)
def test_the_default_mesh_is_within_one_percent_of_finer_ones(number):
    beam = Specimen(keys_of(number))
    assert beam.results.status == "completed"
    # The default mesh is graded, so it takes more than 4 to be finer under the loads too.
    for times in (4, 16):
        finer = beam.refined(times)
        assert finer.elements == pytest.approx(times * beam.elements, rel=0.02)
        assert beam.load == pytest.approx(finer.load, rel=0.01)


@pytest.mark.parametrize("number", [4, 5])
def test_bonded_tendons_pass_the_measured_lower_bound(number):
    assert Specimen(keys_of(number)).tendon_force >= PRINTED[number].measured_force


def test_the_study_passes_a_peak_of_load_on_a_mesh_that_is_fine_enough():
    beam = Layout(16, 0.5).specimen
    assert beam.drop > 0.001
    assert beam.strain_factor == pytest.approx(beam.refined(4).strain_factor, rel=0.005)
