"""Vectors in space inside kernels, as tuples."""

from ..core.kernel import Floats, shared

Vector = tuple[float, float, float]


@shared
def vector_at(values: Floats, row: int, first: int) -> Vector:
    """Read three entries of a row, from the column `first` on."""
    return values[row, first], values[row, first + 1], values[row, first + 2]


@shared
def put(values: Floats, row: int, first: int, vector: Vector) -> None:
    """Write a vector into a row, from the column `first` on."""
    values[row, first], values[row, first + 1], values[row, first + 2] = vector


@shared
def dot(one: Vector, other: Vector) -> float:
    """Return the scalar product."""
    return one[0] * other[0] + one[1] * other[1] + one[2] * other[2]


@shared
def cross(one: Vector, other: Vector) -> Vector:
    """Return the vector product."""
    return (
        one[1] * other[2] - one[2] * other[1],
        one[2] * other[0] - one[0] * other[2],
        one[0] * other[1] - one[1] * other[0],
    )


@shared
def mix(first: float, one: Vector, second: float, other: Vector) -> Vector:
    """Return the linear combination first · one + second · other."""
    return (
        first * one[0] + second * other[0],
        first * one[1] + second * other[1],
        first * one[2] + second * other[2],
    )


@shared
def swing(w: float, axis: Vector, arm: Vector) -> Vector:
    """Return how far an arm's tip moves under the quaternion (w, axis)."""
    once = cross(axis, arm)
    return mix(2.0 * w, once, 2.0, cross(axis, once))
