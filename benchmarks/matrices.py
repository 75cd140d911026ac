"""Times both matrices on frames with six unknowns a node, to calibrate the choice between them.

OMP_NUM_THREADS=1 python -m benchmarks.matrices
"""

import time

import numpy as np

from fibrespan.core.kernel import Ints
from fibrespan.solvers.choice import cheaper_matrix
from fibrespan.solvers.matrix import Matrix
from fibrespan.solvers.ordering import least_fill, narrow_profile
from fibrespan.solvers.skyline import Skyline
from fibrespan.solvers.sparse import Sparse

# Nodes in each direction, and the elements in each member between two of them.
FRAMES = [
    ((2000,), 1),
    ((30, 4), 1),
    ((200, 4), 1),
    ((30, 4), 4),
    ((60, 10), 1),
    ((60, 10), 4),
    ((20, 20), 1),
    ((20, 20), 4),
    ((30, 30), 1),
    ((40, 40), 1),
    ((60, 60), 1),
    ((10, 5, 5), 1),
    ((10, 5, 5), 4),
    ((12, 8, 8), 1),
]


def frame(shape: tuple[int, ...], divisions: int) -> Ints:
    """The unknowns of each element."""
    nodes = np.arange(np.prod(shape)).reshape(shape)
    lines = [np.moveaxis(nodes, axis, 0) for axis in range(len(shape))]
    starts, ends = (np.concatenate([n[cut].ravel() for n in lines]) for cut in np.s_[:-1, 1:])
    inner = nodes.size + np.arange(len(starts) * (divisions - 1)).reshape(len(starts), -1)
    chains = np.column_stack((starts, inner, ends))
    pairs = np.column_stack((chains[:, :-1].ravel(), chains[:, 1:].ravel()))
    return (6 * pairs[:, :, None] + np.arange(6)).reshape(-1, 12)


def iteration_ms(matrix: Matrix, dofs: Ints) -> float:
    load, answer = np.zeros((2, dofs.max() + 1))
    stiffness = np.tile(12.01 * np.eye(12) - 1, (len(dofs), 1, 1))
    assemble = matrix.assembling(dofs, np.ones(dofs.shape), stiffness, load, afresh=True)
    times = []
    for _ in range(3):
        start = time.process_time()
        assemble()
        matrix.factorise()
        matrix.solve(load, answer)
        times.append(time.process_time() - start)
    return 1e3 * min(times)


def main() -> None:
    print("nodes, elements a member, symmetric, unknowns, skyline ms, sparse ms, chosen")
    for shape, divisions in FRAMES:
        dofs = frame(shape, divisions)
        order, fixed = np.arange(dofs.max() + 1), np.zeros(dofs.max() + 1, dtype=bool)
        profile, fill = narrow_profile([dofs], order), least_fill([dofs], len(order))
        for symmetric in (True, False):
            skyline = iteration_ms(Skyline(profile, fixed, symmetric), dofs)
            sparse = iteration_ms(Sparse([dofs], fill.order, fixed, symmetric), dofs)
            chosen = type(cheaper_matrix([dofs], order, fixed, symmetric)).__name__
            print(shape, divisions, symmetric, len(order), f"{skyline:.1f} {sparse:.1f}", chosen)


if __name__ == "__main__":
    main()
