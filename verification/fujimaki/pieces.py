"""The girder cut where its equations change, and closed-form functions over the pieces."""

import itertools

import numpy as np

from .girder import Girder
from .laplace import Complexes, Reals


def uniform_support_moments(spans: int) -> Reals:
    """Support moments over wℓ² at a uniform stiffness, by the three-moment equation."""
    inner = spans - 1
    matrix = 4 * np.eye(inner) + np.eye(inner, k=1) + np.eye(inner, k=-1)
    return np.pad(np.linalg.solve(matrix, np.full(inner, -0.5)), 1).astype(float)


class Pieces:
    """Cuts at the supports and at the ends of the slipping zones. Lengths are in spans.

    On a piece of length h, at u from its start, every field is a sum of 1, u, u², exp(−λu) and
    exp(−λ(h − u)). A field is an array of these five coefficients for each piece. Exponentials
    that decay inwards stay finite at any stiffness, where sinh and cosh overflow.
    """

    def __init__(self, girder: Girder) -> None:
        self.spans = girder.spans
        flexible = np.isfinite(girder.connector_stiffness)
        cuts, slips = [0.0], []
        moments = uniform_support_moments(girder.spans)
        for span, (left, right) in enumerate(itertools.pairwise(moments)):
            zones = [(1.0, bool(flexible))]
            if flexible and girder.slip_zone == "hogging":
                first, second = np.sort(np.roots([-0.5, 0.5 + right - left, left]))
                zones = [(first, True)] if left else []
                zones += [(second, False), (1.0, True)] if right else [(1.0, False)]
            cuts += [span + end for end, _ in zones]
            slips += [slipping for _, slipping in zones]
        self.starts, self.ends = np.array(cuts[:-1]), np.array(cuts[1:])
        self.lengths = self.ends - self.starts
        self.slips = np.array(slips)
        self.count = len(slips)

    def simple_moment(self) -> Reals:
        """The field of a unit load's moment on simply supported spans."""
        offset = self.starts % 1
        field = np.zeros((self.count, 5))
        field[:, 0], field[:, 1], field[:, 2] = offset * (1 - offset) / 2, 0.5 - offset, -0.5
        return field

    def support_shapes(self) -> Reals:
        """For each inner support, the field that falls from 1 there to 0 at its neighbours."""
        supports = np.arange(1, self.spans)[:, None]
        at_start = np.maximum(1 - abs(self.starts - supports), 0)
        at_end = np.maximum(1 - abs(self.ends - supports), 0)
        fields = np.zeros((self.spans - 1, self.count, 5))
        fields[..., 0], fields[..., 1] = at_start, (at_end - at_start) / self.lengths
        return fields

    def containing(self, x: float) -> int:
        """The piece that contains x; at a cut, the one on the left."""
        return min(int(np.searchsorted(self.ends, x)), self.count - 1)

    def value(self, fields: Complexes, decay: complex, x: float, piece: int) -> Complexes:
        """The value of each field at x, on the given piece."""
        u, left, right = self._local(decay, x, piece)
        return np.asarray(fields[..., piece, :] @ [1, u, u**2, left, right])

    def slope(self, fields: Complexes, decay: complex, x: float, piece: int) -> Complexes:
        """The slope of each field at x, on the given piece."""
        u, left, right = self._local(decay, x, piece)
        return np.asarray(fields[..., piece, :] @ [0, 1, 2 * u, -decay * left, decay * right])

    def deflection(self, curvatures: Complexes, decay: complex, x: float) -> Complexes:
        """The deflection at x from sagging curvature fields, with only the two ends supported."""
        at_far_end = self._double_integral(decay, self.spans)
        weights = at_far_end * x / self.spans - self._double_integral(decay, x)
        return np.asarray(np.tensordot(curvatures, weights, 2), dtype=complex)

    def _local(self, decay: complex, x: float, piece: int) -> tuple[float, complex, complex]:
        u = x - self.starts[piece]
        return u, np.exp(-decay * u), np.exp(-decay * (self.ends[piece] - x))

    def _double_integral(self, decay: complex, x: float) -> Complexes:
        """Each of the five functions of each piece, integrated twice from the left end to x."""
        u = np.clip(x - self.starts, 0, self.lengths)
        left = -np.expm1(-decay * u) / decay
        right = np.exp(-decay * (self.lengths - u)) * left
        right_at_start = np.exp(-decay * self.lengths)
        once = np.array([u, u**2 / 2, u**3 / 3, left, right])
        exponentials = (u - left) / decay, (right - u * right_at_start) / decay
        twice = np.array([u**2 / 2, u**3 / 6, u**4 / 12, *exponentials])
        return np.asarray((twice + once * (x - self.starts - u)).T, dtype=complex)


def decay_per_span(girder: Girder, a: complex) -> complex:
    """λℓ = ℓ √(C a). A rigid interface has no exponentials, and any value serves."""
    if np.isinf(girder.connector_stiffness):
        return 1.0
    return complex(girder.span * np.sqrt(complex(girder.connector_stiffness * a)))
