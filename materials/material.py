"""What every material has in common."""

import math
from abc import abstractmethod
from collections.abc import Callable
from typing import Annotated, Any, ClassVar, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import PlainValidator, PrivateAttr, ValidationError

from ..core.errors import InputError
from ..core.kernel import Floats, bind
from ..core.quantities import Density, Expansion, Table, errors_of
from . import fibre_loop
from .ageing import Relaxation, read_relaxation
from .fibre_loop import FibreArrays

FibreKernel = Callable[[FibreArrays, int], None]


class Limits(NamedTuple):
    """The strains, all positive, at which something happens to a material."""

    crushing: float = math.inf
    rupture: float = math.inf
    rupture_in_compression: float = math.inf
    cracking: float = math.inf
    yielding: float = math.inf
    yielding_in_compression: float = math.inf
    parting: float = math.inf  # in tension, where a lone crack has spent its fracture energy
    softening: float = math.inf  # in compression, where the stress starts to fall


class Material(Table):
    """A uniaxial law. Made on its own it takes MPa; inside a model, the model's units."""

    density: Density = 0.0
    alpha: Expansion | None = None
    relaxation: Annotated[Relaxation | None, PlainValidator(read_relaxation)] = None

    fibre_kernel: ClassVar[FibreKernel]
    state_size: ClassVar[int]
    _as_written: dict[str, Any] = PrivateAttr(default_factory=dict)

    def __init__(self, **keys: Any) -> None:
        try:
            super().__init__(**keys)
        except ValidationError as error:
            name = type(self).__name__
            lines = [line.removeprefix("model: ") for line in errors_of(error)]
            raise InputError("\n".join(f"{name}: {line}" for line in lines)) from None
        self._as_written = {"type": type(self).model_fields["type"].default, **keys}

    # Inside a model pydantic must validate the keys itself, to keep the place of each fault.
    __init__.__pydantic_base_init__ = True  # type: ignore[attr-defined]

    @property
    @abstractmethod
    def initial_modulus(self) -> float:
        """The slope at the origin."""

    @abstractmethod
    def parameters(self) -> tuple[float, ...]:
        """The constants that the law reads, in its order."""

    @abstractmethod
    def limits(self) -> Limits:
        """Where it cracks, yields and fails. The law itself goes on smoothly past failure."""

    def kernel(self) -> tuple[FibreKernel, int]:
        """Its sweep, and the size of its state."""
        return type(self).fibre_kernel, self.state_size

    @property
    def has_band(self) -> bool:
        """Whether the law depends on the length that a section stands for."""
        return False

    def in_band(self, length: float, crack_spacing: float | None) -> Self:
        """The law of a section that stands for this length.

        `crack_spacing` is the default for a reinforced part, and None for an unreinforced one.
        """
        return self

    def longest_band(self, reinforced: bool) -> float:
        """The greatest length of a section for which the law does not snap back."""
        return math.inf

    def without_tension(self) -> Self | None:
        """The same material across a joint that opens, if it can have one."""
        return None

    def tensile_strength(self) -> float:
        """The greatest stress on the way to rupture."""
        rupture = self.limits().rupture
        if math.isinf(rupture):
            return math.inf
        return float(self.response(np.linspace(0, rupture, 50))[0].max())

    @property
    def rupture_is_assumed(self) -> bool:
        return False

    @property
    def flows_freely(self) -> bool:
        """Whether it yields without hardening, so that a hinge in it has no length."""
        return False

    @property
    def is_linear(self) -> bool:
        """Whether stress is in proportion to strain without limit, creep aside."""
        return self.limits() == Limits()

    @property
    def creeps(self) -> bool:
        return False

    @property
    def is_ageing(self) -> bool:
        """Whether it creeps or shrinks."""
        return False

    def relaxation_strength(self) -> float | None:
        """The strength that its relaxation model asks for, if the material states one."""
        limits = self.limits()
        if self.relaxation and self.relaxation.strength_key == "fpy":
            if math.isinf(limits.yielding):
                return None
            return float(self.response([limits.yielding])[0][0])
        unknown = self.rupture_is_assumed or math.isinf(limits.rupture)
        return None if unknown else self.tensile_strength()

    def strain_at(self, stress: float) -> float:
        """The strain at which first loading reaches a stress below the tensile strength."""
        low, high = 0.0, min(self.limits().rupture, 1.0)
        for _ in range(4):
            strains = np.linspace(low, high, 201)
            stresses = self.response(strains[None])[0][0]
            above = max(int(np.argmax(stresses >= stress)), 1)
            low, high = strains[above - 1 : above + 1]
        return float(np.interp(stress, stresses[above - 1 : above + 1], (low, high)))

    def response(self, strains: ArrayLike) -> tuple[Floats, Floats]:
        """Stress and tangent in MPa along a history of strains, starting from the virgin state.

        The first axis is time. A second axis, if there is one, holds separate fibres.
        """
        history = np.asarray(strains, dtype=float)
        steps = history.reshape(len(np.atleast_1d(history)), -1)
        specimen = Specimen(self, steps.shape[1], *self.kernel())
        stress, tangent = np.moveaxis(np.array([specimen.strain_to(row) for row in steps]), -1, 0)
        return stress.reshape(history.shape), tangent.reshape(history.shape)


class Specimen:
    """Separate fibres of one material, each strained on its own."""

    def __init__(
        self, material: Material, count: int, determine_state: FibreKernel, state_size: int
    ) -> None:
        patches = np.zeros((count, 5), dtype=np.int64)
        patches[:, fibre_loop.SECTION] = patches[:, fibre_loop.FIRST_STATE] = np.arange(count)
        patches[:, fibre_loop.FIBRE_COUNT] = 1
        self.state = np.zeros((state_size, count))
        self._strains, self._response = np.zeros((count, 2)), np.zeros((count, 5))
        settings, fibre = np.tile([0.0, 0.0, 1.0], (count, 1)), np.array([[0.0], [1.0]])
        law = np.array([material.parameters()]), self.state
        arrays = patches, settings, fibre, *law, self._strains, self._response
        self.fibre_kernel = bind(determine_state, arrays, later=(0,))

    def strain_to(self, strains: Floats) -> Floats:
        """Commit these strains, and return each fibre's stress and tangent."""
        self._strains[:, 0] = strains
        self._response.fill(0.0)
        self.fibre_kernel(fibre_loop.TRIAL)
        self.fibre_kernel(fibre_loop.COMMIT)
        return self._response[:, [fibre_loop.AXIAL_FORCE, fibre_loop.AXIAL_STIFFNESS]]
