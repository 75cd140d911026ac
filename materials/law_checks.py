"""The cycles of strain on which a user's law is checked, and by which it is known again."""

from itertools import pairwise

import numpy as np

from ..core.errors import InputError
from ..core.kernel import Floats
from .material import Limits, Material, Specimen

_TURNING_POINTS = 0.0, 0.61, 0.23, 0.97, -0.43, -0.19, -0.97, 0.53  # times a fibre's amplitude
_STEPS = 16  # between two of them
_AMPLITUDES = np.geomspace(1.1e-4, 1.0, 13)  # times the strain at failure
_WITHOUT_FAILURE = 0.1  # takes the place of that strain
_TOLERANCE = 0.02  # of a slope
_NEGLIGIBLE = 1e-3  # of the initial modulus


def _history(limits: Limits) -> Floats:
    """Return the strains by step and fibre, which stay short of failure."""
    ends = np.array([limits.rupture, min(limits.rupture_in_compression, limits.crushing)])
    tension, compression = np.where(np.isinf(ends), _WITHOUT_FAILURE, ends)
    legs = [np.linspace(*pair, _STEPS + 1)[1:] for pair in pairwise(_TURNING_POINTS)]
    shares = np.concatenate(legs)[:, None] * _AMPLITUDES
    return np.asarray(shares * np.where(shares > 0, tension, compression))


def _check_constants(material: Material) -> None:
    modulus, limits = material.initial_modulus, material.limits()
    if not isinstance(modulus, int | float) or not 0 < modulus < np.inf:
        raise InputError("'initial_modulus' must be a @property that gives a number above zero")
    if not isinstance(limits, Limits) or not all(
        strain > 0 or (strain == 0 and key == "cracking")
        for key, strain in limits._asdict().items()
    ):
        raise InputError("'limits' must return materials.Limits, with every strain above zero")


def _check_origin(material: Material, history: Floats) -> None:
    modulus = material.initial_modulus
    stress, tangent = (values[0] for values in material.response([[0.0, -1e-10, 1e-10]]))
    if not abs(stress[0]) <= 1e-12 * modulus:
        raise InputError(f"its stress is {stress[0]:.4g} MPa at zero strain; make that zero")
    slope = tangent[1:].max()
    if slope < _NEGLIGIBLE * modulus:  # it starts slack, and must stiffen somewhere
        slope = min(material.response(history.reshape(1, -1))[1].max(), modulus)
    if not abs(slope - modulus) <= _TOLERANCE * modulus:
        raise InputError(
            f"'initial_modulus' is {modulus:.5g} MPa, but the law first takes load with a tangent "
            f"of {slope:.5g} MPa; make them agree"
        )


def _check_tangent(specimen: Specimen, strains: Floats, step: Floats, modulus: float) -> None:
    """Look a little beyond the committed strains. At a corner, any slope of either side will do."""
    ahead, nudge = strains + 1e-2 * step, 1e-3 * step
    stress, tangent = specimen.trial(ahead).T
    slopes = [(specimen.trial(ahead + h)[:, 0] - stress) / h for h in (-nudge, nudge)]
    margin = _TOLERANCE * np.abs(slopes).max(axis=0) + _NEGLIGIBLE * modulus
    excess = np.maximum(np.min(slopes, axis=0) - tangent, tangent - np.max(slopes, axis=0))
    for fibre in np.flatnonzero(excess > margin):
        raise InputError(
            f"its tangent is {tangent[fibre]:.5g} MPa at a strain of {ahead[fibre]:.4g}, where the "
            f"slope of its stress is {slopes[0][fibre]:.5g} MPa; return that slope"
        )


def _cycled(material: Material) -> Floats:
    history = _history(material.limits())
    specimen = Specimen(material, history.shape[1], *material.kernel())
    stresses = []
    for strains, step in zip(history, np.diff(history, axis=0, prepend=0.0), strict=True):
        response = specimen.strain_to(strains)
        is_finite = np.isfinite(response).all(axis=1) & np.isfinite(specimen.state).all(axis=0)
        for strain in strains[~is_finite]:
            raise InputError(
                f"its stress, tangent or state is NaN or infinite at a strain of {strain:.4g}; "
                "correct 'update', or let 'limits' end the analysis before that"
            )
        _check_tangent(specimen, strains, step, material.initial_modulus)
        stresses.append(response[:, 0])
    _check_origin(material, history)
    return np.array(stresses[3::4])


def checked_response(material: Material) -> Floats:
    """Take a user's law through cycles of strain, and return its stresses on the way.

    Raises:
        InputError: If the law cannot be compiled, gives NaN, or contradicts itself.
    """
    if material.has_band:
        material = material.in_band(min(100.0, material.longest_band(False) / 2), None)
    try:
        _check_constants(material)
        return _cycled(material)
    except (ValueError, IndexError) as error:
        cure = "" if isinstance(error, InputError) else "'update' failed; check state_size: "
        reason = str(error).removeprefix(f"{material.type}: ") or type(error).__name__
        raise InputError(f"{material.type}: {cure}{reason}") from None
