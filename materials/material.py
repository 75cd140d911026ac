"""What every material has in common."""

import math
from abc import abstractmethod
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from types import FunctionType
from typing import Annotated, Any, ClassVar, NamedTuple, Self, TypedDict, cast

import numpy as np
from numpy.typing import ArrayLike
from pydantic import BeforeValidator, PlainValidator, PrivateAttr

from ..core.errors import InputError
from ..core.kernel import Floats, bind, inlined, kernel, uncached
from ..core.quantities import Density, Expansion, units_in_force
from ..core.units import STRESS, unit_size
from . import fibre_loop, user_law
from .ageing import Relaxation, read_relaxation
from .creeping import EXTRA_STATE, creeping
from .fibre_loop import FibreArrays, Law, determine_state
from .user_law import LawName
from .written import WrittenTable

FibreKernel = Callable[[FibreArrays, int], None]


# Each law's loop is a copy of these, with other globals. A closure would miss numba's disk cache.
_LAW: Any = None
_STATE_SIZE = 0


def _loop(arrays: FibreArrays, task: int) -> None:
    determine_state(_LAW, arrays, task)


def _with_creep(strain: float, parameters: Floats, state: Floats, fibre: int) -> Any:
    return creeping(_LAW, _STATE_SIZE, strain, parameters, state, fibre)


@cache
def _fibre_kernel(law: Any, size: int, creeps: bool, is_ours: bool) -> tuple[FibreKernel, int]:
    name = f"{law.__module__}.{law.__name__}.{creeps}".replace(".", "_")

    def copy(template: Any, law: Any) -> Any:
        function = FunctionType(template.__code__, globals() | {"_LAW": law, "_STATE_SIZE": size})
        function.__qualname__ = f"{name}{template.__name__}"
        return function

    loop = copy(_loop, inlined(copy(_with_creep, law)) if creeps else law)
    return kernel(loop) if is_ours else uncached(loop), size + (EXTRA_STATE if creeps else 0)


class Limits(NamedTuple):
    """The strains, all positive, at which something happens to a material."""

    crushing: float = math.inf
    """Where it fails in compression, as concrete does."""
    rupture: float = math.inf
    """Where it fails in tension."""
    rupture_in_compression: float = math.inf
    """Where it fails in compression, as steel does."""
    cracking: float = math.inf
    """Where it cracks; zero if it takes no tension."""
    yielding: float = math.inf
    """Where it yields in tension."""
    yielding_in_compression: float = math.inf
    """Where it yields in compression."""
    parting: float = math.inf
    """Where a lone crack has spent its fracture energy."""
    softening: float = math.inf
    """Where the stress starts to fall in compression."""


Value = float | str  # a bare number, or text with its unit
Keys = Mapping[str, Any] | WrittenTable  # a table inside a material


class CommonKeys(TypedDict, total=False):
    """The keys of every material, for type checkers."""

    density: Value
    alpha: Value
    relaxation: Keys


class Material(WrittenTable):
    """A uniaxial law. Made on its own it takes MPa; inside a model, the model's units.

    To write a law, subclass this. Declare its keys as fields of the types `Stress`, `Strength`,
    `Length` or `Number`, set `state_size`, and write `initial_modulus`, `limits` and `update`.
    """

    type: str = ""
    """The name of the law. For a user's law it is by default the name of the class."""
    density: Density = 0.0
    """Mass per volume; a bare number is in kg/m³."""
    alpha: Expansion | None = None
    """The coefficient of thermal expansion, per kelvin."""
    relaxation: Annotated[Relaxation | None, PlainValidator(read_relaxation)] = None
    """The model of relaxation, for the material of a tendon."""

    state_size: ClassVar[int] = 0
    """The number of state variables that a fibre remembers. Each starts at zero."""
    fibre_law: ClassVar[Any]  # of a built-in material, in place of `update`
    _name: LawName | None = PrivateAttr(default=None)  # of a user's law, once it is in a model

    @classmethod
    def __pydantic_init_subclass__(cls, **options: Any) -> None:
        if cls.is_users():
            user_law.DEFINED[cls.__module__, cls.__qualname__] = cls
            for field in cls.model_fields.values():
                if isinstance(field.default, str | dict):  # such as "200 GPa"
                    field.validate_default = True

    @property
    @abstractmethod
    def initial_modulus(self) -> float:
        """The slope with which the law first takes load, in MPa."""

    @abstractmethod
    def limits(self) -> Limits:
        """Return the strains at which it cracks, yields and fails.

        The analysis reports these, and stops at failure. The law itself must go on past them.
        """

    def update(self, strain: float, state: Floats) -> tuple[float, float, Sequence[float] | Floats]:
        """Take one fibre from its last converged state to a strain. A user's law writes this.

        It is compiled by numba, with the plain functions that it calls. It may read the keys and
        the properties of `self`, which are in N, mm and MPa, but not call its methods.

        Args:
            strain: The total strain that causes stress; tension is positive.
            state: A copy of the `state_size` state variables, which may be changed.

        Returns:
            The stress and its slope in MPa, and the new state variables as a tuple or an array.
        """
        raise NotImplementedError("the built-in laws are compiled; call `response` instead")

    @classmethod
    def is_users(cls) -> bool:
        """Tell whether the class was written outside fibrespan."""
        return not cls.__module__.startswith("fibrespan.")

    @classmethod
    def has_update(cls) -> bool:
        """Tell whether the stress comes from a user's `update`."""
        return cls.update is not Material.update

    @classmethod
    def named(cls, name: LawName, keys: Mapping[str, Any]) -> Self:
        """Read the keys of a user's law for a model, in the units in force."""
        stress = units_in_force().stress
        for key, field in cls.model_fields.items():
            is_bare = field.annotation in (float, float | None, tuple[float, ...]) and not any(
                isinstance(mark, BeforeValidator) for mark in field.metadata
            )
            if is_bare and key in keys and unit_size(stress, STRESS) != 1:
                raise InputError(
                    f"{name.stem}: '{key}' is a plain float, so it cannot be converted from "
                    f"{stress}; declare it as materials.Stress, or as Number if it has no unit"
                )
        return cls.model_validate({k: keys[k] for k in keys if k != "type"}).known_as(name)

    def known_as(self, name: LawName) -> Self:
        """Tie the material to one version of a user's law, whatever is edited later."""
        self._name = name
        vars(self)["type"] = name.stem
        return self

    def _changes(self) -> dict[str, Any]:
        changes = super()._changes()
        return {key: changes[key] for key in changes if key != "type" or not self._name}

    def _kind(self) -> dict[str, Any]:
        kind = type(self)
        return {"type": self._users_name() or kind.model_fields["type"].default}

    def _users_name(self) -> LawName | None:
        """Name a user's law, and refuse the changes that an analysis would not follow."""
        kind, size = type(self), self.state_size
        if not kind.is_users():
            return None
        fixed = ["__init__", "response", "kernel", "fibre_law"]
        fixed.append("parameters" if kind.has_update() else "state_size")
        for base in filter(lambda base: not base.__module__.startswith("fibrespan."), kind.__mro__):
            for key in set(fixed).intersection(vars(base) if issubclass(base, Material) else ()):
                raise InputError(
                    f"{kind.__name__}: a law cannot replace '{key}' here; give its keys defaults, "
                    "and write its response in 'update'"
                )
        if not (kind.has_update() or hasattr(kind, "fibre_law")):
            raise InputError(f"{kind.__name__}: write its method update(self, strain, state)")
        if kind.has_update() and self.has_band:
            raise InputError(f"{kind.__name__}: with 'update' it takes no fracture energy")
        if not isinstance(size, int) or not 0 <= size <= user_law.MOST_STATE_VARIABLES:
            raise InputError(
                f"{kind.__name__}: state_size must be from 0 to {user_law.MOST_STATE_VARIABLES}"
            )
        return self._name or user_law.name_of(kind)

    def _constants(self) -> tuple[float, ...]:
        """Return the constants of a built-in law."""
        raise NotImplementedError

    def _compiled_law(self) -> Law:
        return cast(Law, type(self).fibre_law)

    def parameters(self) -> tuple[float, ...]:
        """Return the constants that the compiled law reads, in its order."""
        name = self._users_name()
        if name and name.update:
            return tuple(user_law.layout_of(self, name.update)[1])
        return self._constants()

    def kernel(self, creeping: bool = False) -> tuple[FibreKernel, int]:
        """Return the compiled loop over fibres, with or without creep, and its state size."""
        name, size = self._users_name(), self.state_size
        if name and name.update:
            layout = user_law.layout_of(self, name.update)[0]
            law = user_law.compiled_law(name.stem, name.update.function, layout, size)
            return _fibre_kernel(law, max(size, 1), creeping, is_ours=False)
        return _fibre_kernel(self._compiled_law(), size, creeping, is_ours=True)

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
        return None if self.has_update() else self._without_tension()

    def _without_tension(self) -> Self | None:
        return None

    def tensile_strength(self) -> float:
        """The greatest stress on the way to rupture."""
        rupture = self.limits().rupture
        if math.isinf(rupture):
            return math.inf
        return float(self.response(np.linspace(0, rupture, 50))[0].max())

    @property
    def rupture_is_assumed(self) -> bool:
        """Whether the rupture strain is a default, which the user did not state."""
        return False

    @property
    def flows_freely(self) -> bool:
        """Whether it yields without hardening, so that a hinge in it has no length."""
        return False

    @property
    def is_linear(self) -> bool:
        """Whether stress is in proportion to strain without limit, creep aside."""
        return not self.has_update() and self.limits() == Limits()

    @property
    def may_stiffen(self) -> bool:
        """Whether the stress may rise again after a plateau."""
        return self.has_update()

    @property
    def creeps(self) -> bool:
        """Whether it creeps."""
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
        self, material: Material, count: int, fibre_kernel: FibreKernel, state_size: int
    ) -> None:
        patches = np.zeros((count, 5), dtype=np.int64)
        patches[:, fibre_loop.SECTION] = patches[:, fibre_loop.FIRST_STATE] = np.arange(count)
        patches[:, fibre_loop.FIBRE_COUNT] = 1
        self.state = np.zeros((state_size, count))
        self._strains, self._response = np.zeros((count, 2)), np.zeros((count, 5))
        settings, fibre = np.tile([0.0, 0.0, 1.0], (count, 1)), np.array([[0.0], [1.0]])
        law = np.array([material.parameters()]), self.state
        arrays = patches, settings, fibre, *law, self._strains, self._response
        self.fibre_kernel = bind(fibre_kernel, arrays, later=(0,))

    def trial(self, strains: Floats) -> Floats:
        """Return each fibre's stress and tangent at these strains, and keep its state."""
        self._strains[:, 0] = strains
        self._response.fill(0.0)
        self.fibre_kernel(fibre_loop.TRIAL)
        return self._response[:, [fibre_loop.AXIAL_FORCE, fibre_loop.AXIAL_STIFFNESS]]

    def strain_to(self, strains: Floats) -> Floats:
        """Commit these strains, and return each fibre's stress and tangent."""
        response = self.trial(strains)
        self.fibre_kernel(fibre_loop.COMMIT)
        return response
