"""The kinds of material that a model may name."""

from ... import materials as laws
from ...core.quantities import one_of

MATERIALS = [getattr(laws, name) for name in laws.__all__]
read_material = one_of("type", MATERIALS)
