import math

import pytest

from fibrespan.core.errors import InputError
from fibrespan.core.quantities import reading_in
from fibrespan.core.units import Units
from fibrespan.materials import Multilinear

HARDENING = [[0.002, 400], [0.012, 500]]
UNEQUAL = [[-0.005, -10], [-0.002, -40], [0.0001, 4], [0.0011, 0]]


def stresses(points, history):
    return pytest.approx(list(Multilinear(points=points).response(history)[0]), abs=1e-9)


def test_follows_the_table_and_extends_its_last_segment():
    assert stresses(HARDENING, [0.001, 0.002, 0.007, 0.012, 0.013]) == [200, 400, 450, 500, 510]


def test_compression_mirrors_tension_unless_it_has_points():
    assert stresses(HARDENING, [-0.001, -0.007]) == [-200, -450]
    assert stresses(UNEQUAL, [-0.001, -0.003, -0.005, -0.1]) == [-20, -30, -10, 0]
    assert stresses(UNEQUAL, [0.00005, 0.0006, 0.1]) == [2, 2, 0]


def test_stresses_take_units_and_the_origin_may_be_listed():
    with reading_in(Units(stress="GPa")):
        table = Multilinear(points=[[0, 0], ["0.2 %", 0.4], [0.012, "500 N/mm2"]])
    assert table.response([0.007])[0] == pytest.approx([450])


def test_unloads_with_the_initial_slope_and_rejoins_the_table():
    assert stresses(HARDENING, [0.007, 0.005, 0.006, 0.012]) == [450, 50, 250, 500]
    assert stresses(UNEQUAL, [-0.003, -0.002, -0.004]) == [-30, -10, -20]


def test_the_other_side_starts_from_the_residual_strain():
    residual = 0.007 - 450 / 200_000
    assert stresses(HARDENING, [0.007, residual - 0.007]) == [450, -450]


def test_a_side_without_stress_is_a_gap_that_must_close():
    assert stresses([[-1, 0], *HARDENING], [-0.05, -0.01, 0.001]) == [0, 0, 200]
    assert stresses([[-0.002, -40], [1, 0]], [0.05, 0.01, -0.001]) == [0, 0, -20]


def test_strain_beyond_the_loss_of_all_stress_is_a_gap_too():
    assert stresses(UNEQUAL, [0.05, 0.002, 0.0001]) == [0, 0, -20]


def test_a_stiffening_table_unloads_the_way_it_came():
    points = [[0.001, 0], [0.003, 40], [0.004, 240], [0.01, 240]]
    assert stresses(points, [0.004, 0.0035, 0.002, 0.0005]) == [240, 140, 20, 0]
    # After 0.004 of plastic strain, the same curve lies that much further on.
    assert stresses(points, [0.008, 0.0075, 0.006, 0.0045]) == [240, 140, 20, 0]


def test_limits():
    limits = Multilinear(points=UNEQUAL).limits()
    assert (limits.yielding, limits.rupture) == (0.0001, 0.0011)
    assert (limits.yielding_in_compression, limits.rupture_in_compression) == (0.002, 0.005)


def test_only_a_drop_of_slope_is_yielding_and_an_empty_side_never_fails():
    points = [[-1, 0], [0.001, 10], [0.002, 210], [0.003, 410], [0.01, 420]]
    limits = Multilinear(points=points).limits()
    assert limits.yielding == 0.003
    assert limits.rupture_in_compression == limits.yielding_in_compression == math.inf
    assert Multilinear(points=[[0.01, 100]]).limits().yielding == math.inf


@pytest.mark.parametrize(
    ("points", "message"),
    [
        ([], "none has any stress"),
        ([[0.01, 0]], "none has any stress"),
        ([[-0.002, -40]], "add the tension side"),
        ([0.002, 400], r"points\[0\]: must be a pair"),
        ([[0.002, 400, 1]], r"points\[0\]: must be a pair"),
        ([[0, 10], [0.002, 400]], r"points\[0\]: the stress must have the sign"),
        ([[-0.002, 40], [0.002, 400]], r"points\[0\]: the stress must have the sign"),
        ([[0.002, 400], [0.002, 0]], r"points\[1\]: .* no vertical step"),
        ([[0.002, 400], [-0.002, -40]], r"points\[1\]: .* by rising strain"),
        ([[0.002, math.nan]], "not a usable number"),
        ([[0.002, "400 kN"]], "a stress is needed"),
        ([[0.001, 10], [0.002, 0], [0.003, 5]], "rises again from the strain 0.002"),
        ([[-0.003, -90], [-0.002, -5], [-0.001, -10], [1, 0]], "strain -0.002 more steeply"),
    ],
)
def test_refusals(points, message):
    with pytest.raises(InputError, match=message):
        Multilinear(points=points)
