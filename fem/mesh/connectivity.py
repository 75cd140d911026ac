"""Connected components. SciPy's version costs more than meshing a whole small model."""

import numpy as np

from ...core.kernel import Ints


def linked_groups(size: int, first: Ints, second: Ints) -> tuple[Ints, Ints]:
    """Return each item's component, given the linked pairs, and each component's first item."""
    lowest = np.arange(size)
    while (lowest[first] != lowest[second]).any():
        one, other = lowest[first], lowest[second]
        np.minimum.at(lowest, np.maximum(one, other), np.minimum(one, other))
        while (lowest[lowest] != lowest).any():
            lowest = lowest[lowest]
    leads = lowest == np.arange(size)
    return (np.cumsum(leads) - 1)[lowest], np.flatnonzero(leads)
