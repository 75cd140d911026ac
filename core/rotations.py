"""Finite rotations of many things at once. A quaternion is (w, x, y, z) along the last axis."""

import numpy as np

from .kernel import Floats

_NEXT, _LAST = [1, 2, 0], [2, 0, 1]


def cross(one: Floats, other: Floats) -> Floats:
    """Return cross products. numpy's function is slow on small arrays."""
    return np.asarray(one[..., _NEXT] * other[..., _LAST] - one[..., _LAST] * other[..., _NEXT])


def dot(one: Floats, other: Floats) -> Floats:
    """Return dot products along the last axis."""
    return np.asarray((one * other).sum(axis=-1))


def size_of(vectors: Floats) -> Floats:
    """Return the lengths of vectors."""
    return np.asarray(np.sqrt(dot(vectors, vectors)))


def unit(vectors: Floats) -> Floats:
    """Scale vectors to a length of one."""
    return np.asarray(vectors / size_of(vectors)[..., None])


def angle_between(one: Floats, other: Floats) -> Floats:
    """Return the angles between vectors, in radians."""
    return np.asarray(np.arctan2(size_of(cross(one, other)), dot(one, other)))


def into(axes: Floats, vectors: Floats) -> Floats:
    """Return the components of global vectors along local axes, which are rows."""
    return np.asarray((axes @ vectors[..., None])[..., 0])


def out_of(axes: Floats, vectors: Floats) -> Floats:
    """Return the global vectors that have these components along local axes."""
    return np.asarray((vectors[..., None, :] @ axes)[..., 0, :])


def axes_along(direction: Floats, top: Floats) -> Floats:
    """Rows x, y and z: x along a unit direction, and z as near to `top` as that allows."""
    aside = unit(cross(top, direction))
    return np.stack((direction, aside, cross(direction, aside)), axis=-2)


def quaternion(turns: Floats) -> Floats:
    """Convert rotation vectors to quaternions."""
    angle = size_of(turns)[..., None]
    return np.concatenate((np.cos(angle / 2), turns * np.sinc(angle / (2 * np.pi)) / 2), axis=-1)


def inverse(rotations: Floats) -> Floats:
    """Return the opposite rotations."""
    return np.asarray(rotations * (1, -1, -1, -1))


def after(second: Floats, first: Floats) -> Floats:
    """Compose two rotations: `first`, and then `second`."""
    one, other = second[..., 1:], first[..., 1:]
    scalar = second[..., :1] * first[..., :1] - dot(one, other)[..., None]
    vector = second[..., :1] * other + first[..., :1] * one + cross(one, other)
    return np.concatenate((scalar, vector), axis=-1)


def swing(rotations: Floats, arms: Floats) -> Floats:
    """How far the tips of arms move, free of cancellation at small rotations."""
    twice = 2 * cross(rotations[..., 1:], arms)
    return np.asarray(rotations[..., :1] * twice + cross(rotations[..., 1:], twice))


def rotated(rotations: Floats, vectors: Floats) -> Floats:
    """Rotate vectors by quaternions."""
    return np.asarray(vectors + swing(rotations, vectors))


def swung(arms: Floats, turns: Floats, large: bool) -> Floats:
    """How far the tips of arms move, by rotation vectors."""
    return swing(quaternion(turns), arms) if large else cross(turns, arms)


def aligning(one: Floats, other: Floats) -> Floats:
    """The least rotation from one unit vector to another."""
    return unit(np.concatenate((1 + dot(one, other)[..., None], cross(one, other)), axis=-1))


def turn_of(rotations: Floats, near: Floats | None = None) -> Floats:
    """The rotation vector; of those that differ by whole turns, the one nearest to `near`."""
    rotations = np.where(rotations[..., :1] < 0, -rotations, rotations)
    half = np.arctan2(size_of(rotations[..., 1:]), rotations[..., 0])[..., None]
    turns = 2 * rotations[..., 1:] / np.sinc(half / np.pi)
    if near is None or not size_of(near).max(initial=0.0) > 3:
        return np.asarray(turns)
    # At a whole turn the rotation has no axis of its own.
    axis = np.where(half > 1e-7, turns, near)
    axis = axis / np.maximum(size_of(axis), 1e-300)[..., None]
    whole = np.round(dot(near - turns, axis) / (2 * np.pi))
    return np.asarray(turns + 2 * np.pi * whole[..., None] * axis)
