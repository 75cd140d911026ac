"""The equilibrium equations: internal force = load + load factor · load rate."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np

from ..core.kernel import Call, Flags, Floats, Ints, bind, kernel
from .choice import cheaper_matrix


class Batch(Protocol):
    """Elements that hold their forces and tangents, over their DOFs."""

    dofs: Ints
    force: Floats
    stiffness: Floats
    symmetric: bool


@kernel
def _balance(vectors: Floats, fixed: Flags, scales: Floats, factor: float) -> float:
    """Fill the residual, and return its largest free entry over the largest force at work."""
    internal, load, rate = vectors[0], vectors[1], vectors[2]
    residual, weights = vectors[3], vectors[4]
    worst, scale, total = 0.0, scales[1], 0.0
    for dof in range(len(fixed)):
        applied = load[dof] + factor * rate[dof]
        residual[dof] = applied - internal[dof]
        total += abs(residual[dof])
        worst = max(worst, 0.0 if fixed[dof] else abs(residual[dof]) * weights[dof])
        scale = max(scale, max(abs(applied), abs(internal[dof])) * weights[dof])
    scales[0] = scale
    return worst / max(scale, 1e-300) if total < np.inf else np.inf


class Equations:
    """The vectors and the tangent matrix, which the calls in `assembling` sum from batches."""

    def __init__(
        self, batches: Sequence[Batch], displacement: Floats, order: Ints, weights: Floats
    ) -> None:
        """`weights` turn each equation into a force: 1 for forces, 1/length for moments."""
        self._batches = batches
        self.displacement = displacement
        vectors = np.zeros((5, len(order)))
        self.internal, self.load, self.load_rate, self.residual, self.weights = vectors
        self.weights[:] = weights
        self.fixed = np.zeros(len(order), dtype=bool)
        self.imposed_rate = np.zeros(len(order))  # of fixed DOFs, per unit load factor
        # The largest force now, and in any committed state: so unloading to zero converges.
        self.scales = np.zeros(2)
        symmetric = all(batch.symmetric for batch in batches)
        self.matrix = cheaper_matrix([b.dofs for b in batches], order, self.fixed, symmetric)
        self.assembling: list[Call] = [
            self.matrix.assembling(b.dofs, b.force, b.stiffness, self.internal, b is batches[0])
            for b in batches
        ]
        self.balance = bind(_balance, vectors, self.fixed, self.scales, later=(0.0,))

    def commit(self) -> None:
        """Keep the largest force so far, as a floor for the scale of the error."""
        self.scales[1] = self.scales[0]

    def times(self, motion: Floats) -> Floats:
        """Multiply a vector by the tangent matrix."""
        product = np.zeros(len(motion))
        for batch in self._batches:
            local = np.einsum("eij,ej->ei", batch.stiffness, motion[batch.dofs])
            product += np.bincount(batch.dofs.ravel(), local.ravel(), len(motion))
        return product

    def is_round_off(self, correction: Floats, precision: float) -> bool:
        """Return whether the residual is only the noise of very stiff or very short elements.

        It must be no larger than rounding explains, and correcting it must move nothing.
        """
        motion = np.abs(self.displacement / self.weights).max()
        if not np.abs(correction / self.weights).max() <= 1e-10 * motion:
            return False
        noise = precision * motion * np.abs(self.matrix.diagonal() * self.weights**2).max()
        return bool(np.abs(self.residual * self.weights)[~self.fixed].max(initial=0.0) <= noise)
