"""The descent in energy that crosses a snap under constant load."""

import numpy as np
from pytest import approx

from fibrespan.solvers.equations import Equations
from fibrespan.solvers.newton import Descent, Newton

ACROSS, ALONG = np.array([1.0, -1.0]), np.array([1.0, 1.0])
FALL, PUSH = 2e-3, 1e-3


class Valley:
    """Two DOFs tied by a stiff spring, whose sum softens gently until a stop at 1 catches it.

    Without softening, its tangent is far too stiff along the valley, as that of a cracking slab is.
    """

    most_iterations, can_buckle, symmetric = 25, False, True

    def __init__(self):
        self.dofs = np.array([[0, 1]])
        self.force, self.stiffness = np.zeros((1, 2)), np.zeros((1, 2, 2))
        self.equations = Equations([self], np.zeros(2), np.arange(2), np.ones(2))
        self.equations.load_rate[:] = PUSH * ALONG

    def evaluate(self, factor, softening=True):
        apart, moved = np.array([ACROSS, ALONG]) @ self.equations.displacement
        self.force[0] = apart * ACROSS + (max(moved - 1, 0) - FALL * moved) * ALONG
        tangent = np.outer(ACROSS, ACROSS) + ((moved > 1) - FALL) * np.outer(ALONG, ALONG)
        self.stiffness[0] = tangent if softening else np.diag([1.0, 3.0])
        for assemble in self.equations.assembling:
            assemble()
        return self.equations.balance(factor)

    def residual_rate(self, factor):
        return self.equations.load_rate


def test_a_descent_with_too_stiff_a_tangent_gets_to_the_end_of_a_long_snap():
    valley = Valley()
    newton = Newton(valley, displacement_controlled=False)
    newton.start()
    assert newton.step(None, 1.0, Descent.SAFE)
    assert newton.iterations < 40  # a plain zigzag takes 171
    assert valley.equations.displacement.sum() == approx((1 + PUSH) / (1 - FALL))
