"""Random variables and their samples."""

import hashlib
import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ....core.errors import InputError, choices
from ....core.kernel import Floats
from .targets import is_number

SAMPLINGS = "latin hypercube", "random"
_BY_MOMENTS = "normal", "lognormal", "gumbel"
Quantiles = Callable[[Floats], Floats]


def quantiles_of(distribution: Any) -> Quantiles | None:
    """scipy.stats has two generations of distributions, which name this differently."""
    return getattr(distribution, "ppf", None) or getattr(distribution, "icdf", None)


def _require_keys(keys: Mapping[str, Any], *wanted: str) -> None:
    if set(keys) != {"distribution", *wanted}:
        listed = " and ".join(f"'{key}'" for key in wanted) or "no other key"
        also = ", or 'cov' in place of 'sd'" if "sd" in wanted else ""
        raise InputError(f"this distribution takes {listed}{also}")


def _by_moments(name: str, mean: float, sd: float) -> Any:
    from scipy import stats

    if not sd > 0:
        raise InputError("its standard deviation must be greater than zero")
    if name == "normal":
        return stats.norm(mean, sd)
    if not mean > 0:
        raise InputError(
            f"a {name} variable needs a positive mean; for a negative value, give its path the "
            "factor -1"
        )
    if name == "gumbel":
        scale = sd * math.sqrt(6) / math.pi
        return stats.gumbel_r(mean - np.euler_gamma * scale, scale)
    spread = 1 + (sd / mean) ** 2
    return stats.lognorm(math.sqrt(math.log(spread)), scale=mean / math.sqrt(spread))


def _from_scipy(keys: Mapping[str, Any], number: Callable[[Any], float]) -> Any:
    from scipy import stats

    name, kinds = keys["distribution"], stats.rv_continuous | stats.rv_discrete
    known = {key: family for key, family in vars(stats).items() if isinstance(family, kinds)}
    if name not in known:
        hint = choices(name, [*_BY_MOMENTS, "uniform", *known]).split("choose")[0]
        raise InputError(
            f"unknown distribution '{name}'; {hint}choose from: {', '.join(_BY_MOMENTS)}, "
            "uniform, or any name in scipy.stats"
        )
    _require_keys(keys, "parameters")
    given = keys["parameters"]
    try:
        if not all(is_number(given[key]) or key in ("loc", "scale") for key in given):
            raise TypeError
        return known[name](
            **{k: number(v) if k in ("loc", "scale") else v for k, v in given.items()}
        )
    except TypeError:
        scale = "scale" if isinstance(known[name], stats.rv_continuous) else ""
        takes = ", ".join(filter(None, (known[name].shapes, "loc", scale)))
        raise InputError(f"the 'parameters' of '{name}' are a table of numbers: {takes}") from None


def read_distribution(keys: Mapping[str, Any], number: Callable[[Any], float]) -> Quantiles:
    """`number` reads a value that may have a unit."""
    from scipy import stats

    name = distribution = keys["distribution"]
    if not isinstance(name, str):
        _require_keys(keys)
    elif name in _BY_MOMENTS:
        _require_keys(keys, "mean", "cov" if "cov" in keys else "sd")
        if not is_number(keys.get("cov", 0)):
            raise InputError("'cov' is a plain number, such as 0.15")
        mean = number(keys["mean"])
        sd = abs(mean) * keys["cov"] if "cov" in keys else number(keys["sd"])
        distribution = _by_moments(name, mean, sd)
    elif name == "uniform":
        _require_keys(keys, "from", "to")
        low, high = sorted((number(keys["from"]), number(keys["to"])))
        distribution = stats.uniform(low, high - low)
    else:
        distribution = _from_scipy(keys, number)
    quantiles = quantiles_of(distribution)
    if quantiles is None:
        raise InputError("'distribution' takes a name, or a distribution of scipy.stats")
    return quantiles


def draw(quantiles: Quantiles, name: str, count: int, seed: int, sampling: str) -> list[float]:
    """Each variable has its own stream, so adding or reordering others does not change it."""
    stream = np.random.default_rng([seed, *hashlib.sha256(name.encode()).digest()])
    shares = stream.random(count)
    if sampling == "latin hypercube":
        shares = (np.argsort(stream.random(count)) + shares) / count
    try:
        with np.errstate(all="ignore"):
            values = np.asarray(quantiles(shares), dtype=float)
    except (TypeError, ValueError):
        values = np.empty(0)
    if values.shape != shares.shape or not np.isfinite(values).all():
        raise InputError("its distribution gives no usable numbers; check its parameters")
    # Twelve digits hide the last bits, in which machines differ.
    return [float(f"{value:.12g}") for value in values]
