"""The skyline and the sparse matrix against numpy, and the choice between them."""

import subprocess
import sys
import tracemalloc

import numpy as np
import pytest
from pytest import approx

from fibrespan.solvers.choice import cheaper_matrix
from fibrespan.solvers.ordering import least_fill, narrow_profile
from fibrespan.solvers.skyline import Skyline
from fibrespan.solvers.sparse import Sparse

SIZE = 120


def skyline(connections, fixed, symmetric):
    return Skyline(narrow_profile(connections, np.arange(len(fixed))), fixed, symmetric)


def sparse(connections, fixed, symmetric):
    return Sparse(connections, least_fill(connections, len(fixed)).order, fixed, symmetric)


either_kind = pytest.mark.parametrize("kind", [skyline, sparse])
either_symmetry = pytest.mark.parametrize("symmetric", [True, False])


def system(kind, symmetric, shuffled=True, shift=8.0):
    """A chain of elements with a few long ties, and one that names an unknown twice."""
    rng = np.random.default_rng(3)
    names = rng.permutation(SIZE) if shuffled else np.arange(SIZE)
    chain = names[np.arange(0, SIZE - 3, 2)[:, None] + np.arange(4)]
    ties, own = names[np.array([[0, 50], [90, 50], [90, 119]])], np.arange(SIZE)[:, None]
    connections, fixed = (
        [chain, ties, names[np.array([[5, 6, 5]])], own],
        np.zeros(SIZE, dtype=bool),
    )
    matrix = kind(connections, fixed, symmetric)
    dense, vector, expected = np.zeros((SIZE, SIZE)), np.zeros(SIZE), np.zeros(SIZE)
    for dofs in connections:
        force = rng.normal(size=dofs.shape)
        stiffness = rng.normal(size=(*dofs.shape, dofs.shape[1]))
        if symmetric:
            stiffness = (stiffness + stiffness.transpose(0, 2, 1)) / 2
        stiffness += shift * (dofs is own)
        matrix.assembling(dofs, force, stiffness, vector)()
        np.add.at(dense, (dofs[:, :, None], dofs[:, None]), stiffness)
        np.add.at(expected, dofs, force)
    assert vector == approx(expected)
    return matrix, dense, vector, fixed


def holdings(fixed):
    """Changes `held` in place, and gives the free unknowns each time."""
    for step in (7, 0, 3):
        fixed[:] = step and np.arange(SIZE) % step == 0
        yield ~fixed


@either_kind
@either_symmetry
@pytest.mark.parametrize("shuffled", [False, True])
def test_it_solves_as_numpy_does(kind, symmetric, shuffled):
    matrix, dense, load, fixed = system(kind, symmetric, shuffled)
    for free in holdings(fixed):
        answer, expected = np.full(SIZE, np.nan), np.zeros(SIZE)
        expected[free] = np.linalg.solve(dense[np.ix_(free, free)], load[free])
        assert matrix.factorise() == 0
        assert matrix.solve(load, answer) == approx(load @ expected)
        assert answer == approx(expected, abs=1e-12)
        assert matrix.diagonal() == approx(dense.diagonal())


@either_kind
@either_symmetry
def test_it_solves_many_loads(kind, symmetric):
    matrix, dense, _, fixed = system(kind, symmetric)
    for free in holdings(fixed):
        block = np.ix_(free, free)
        inverse = np.zeros((SIZE, SIZE))
        inverse[block] = np.linalg.inv(dense[block])
        matrix.factorise()
        assert matrix.solve_many(np.eye(SIZE)[:70]) == approx(inverse.T[:70], abs=1e-12)


@either_kind
@pytest.mark.parametrize("shift", [2.0, 0.0, -2.0])
def test_negative_pivots_count_the_negative_eigenvalues(kind, shift):
    matrix, dense, _, fixed = system(kind, True, shift=shift)
    for free in holdings(fixed):
        negative = (np.linalg.eigvalsh(dense[np.ix_(free, free)]) < 0).sum()
        assert matrix.factorise() == negative > 0


@either_kind
@either_symmetry
@pytest.mark.parametrize(
    "entries", [(0, 0, 0, 0), (1, 1, 1, 1), (0, 1, 1, 0), (1, np.nan, np.nan, 1), (np.inf,) * 4]
)
def test_a_breakdown_is_seen_in_the_answer_and_does_not_last(kind, symmetric, entries):
    dofs, stiffness = np.array([[0, 1]]), np.array([[[2.0, 0.0], [0.0, 4.0]]])
    matrix, (load, answer) = kind([dofs], np.zeros(2, dtype=bool), symmetric), np.zeros((2, 2))
    assemble = matrix.assembling(dofs, np.array([[1.0, 2.0]]), stiffness, load, afresh=True)
    for broken in (False, True, False):
        stiffness.flat = entries if broken else (2, 0, 0, 4)
        assemble()
        assert (matrix.factorise() > 0) == broken
        assert np.isfinite(matrix.solve(load, answer)) != broken
        assert not np.isfinite(answer).all() if broken else answer == approx([0.5, 0.5])


def test_a_bad_numbering_is_replaced():
    matrix, dense, *_ = system(skyline, True)
    as_numbered = (np.arange(SIZE) - (dense != 0).argmax(axis=0) + 1).sum()
    assert matrix.values.size < as_numbered / 3


def chosen(first, second):
    dofs = (6 * np.column_stack((first, second))[:, :, None] + np.arange(6)).reshape(-1, 12)
    size = dofs.max() + 1
    return cheaper_matrix([dofs], np.arange(size), np.zeros(size, dtype=bool), True)


def test_a_long_girder_with_long_ties_keeps_the_skyline():
    nodes, deviators = np.arange(2001), np.arange(0, 2001, 200)
    matrix = chosen(np.append(nodes[:-1], deviators[:-1]), np.append(nodes[1:], deviators[1:]))
    assert type(matrix) is Skyline


def test_a_wide_band_is_sparse_and_its_skyline_is_never_allocated():
    """A branching tree has no narrow profile, and needs no fill at all."""
    children = np.arange(1, 4000)
    tracemalloc.start()
    matrix = chosen((children - 1) // 3, children)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert type(matrix) is Sparse
    assert peak < 150e6


SMALL_MODEL = """
import sys
import numpy as np
from fibrespan.solvers.choice import cheaper_matrix
dofs = np.arange(0, 900, 3)[:, None] + np.arange(6)
cheaper_matrix([dofs], np.arange(903), np.zeros(903, dtype=bool), True).factorise()
print("scipy.sparse.linalg" in sys.modules)
"""


def test_a_girder_does_not_import_the_sparse_solver():
    assert subprocess.check_output([sys.executable, "-c", SMALL_MODEL], text=True) == "False\n"


@either_kind
def test_solving_downhill_takes_the_pivots_as_positive(kind):
    matrix, dense, *_ = system(kind, True, shift=0.0)
    assert matrix.factorise() > 0
    inverse = np.zeros((SIZE, SIZE))
    for unit, row in zip(np.eye(SIZE), inverse, strict=True):
        matrix.solve_downhill(unit, row)
    # L·|D|·U against L·D·U: each mode keeps its stiffness, or has it reversed.
    assert np.abs(np.linalg.eigvals(inverse @ dense)) == approx(1, rel=1e-4)
    assert np.linalg.eigvalsh(inverse).min() > 0
