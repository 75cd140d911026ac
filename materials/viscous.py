"""Materials that may creep and shrink, and how a part made of one answers to time."""

from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import Annotated

import numpy as np
from pydantic import PlainValidator

from ..core.diagnostics import ModelWarning
from ..core.kernel import Floats
from .ageing import Context, Creep, KelvinChain, Shrinkage, read_creep, read_shrinkage
from .creeping import CreepMemory, CreepStep, Run
from .material import CommonKeys, FibreKernel, Keys, Material, Specimen

_fitted_chain = lru_cache(maxsize=128)(KelvinChain)
# The units' retardation times, and their final strains per stress added at an age.
Chain = tuple[Floats, Callable[[float], Floats]]


class ViscousKeys(CommonKeys, total=False):
    """The keys of every material that may creep and shrink, for type checkers."""

    creep: Keys
    shrinkage: Keys


class Viscous(Material):
    """A material that may creep and shrink."""

    creep: Annotated[Creep | None, PlainValidator(read_creep)] = None
    """The model of creep, and of the growth of the modulus."""
    shrinkage: Annotated[Shrinkage | None, PlainValidator(read_shrinkage)] = None
    """The model of shrinkage."""

    def creeping_kernel(self) -> tuple[FibreKernel, int]:
        """Return the loop over fibres in series with creep, and the size of the state of both."""
        return self.kernel(creeping=True)

    @property
    def creeps(self) -> bool:
        """Whether it has a model of creep."""
        return self.creep is not None

    @property
    def is_ageing(self) -> bool:
        """Whether it creeps or shrinks."""
        return self.creeps or self.shrinkage is not None

    def context(self, notional_size: float | None) -> Context:
        """Return what its creep and shrinkage models may take from it and from its part."""
        return Context(getattr(self, "fc", None), self.initial_modulus, notional_size)

    def creep_chain(self, context: Context) -> Chain:
        """Return the Kelvin chain that stands for its creep."""
        assert self.creep is not None
        chain = _fitted_chain(self.creep, context)
        return chain.retardation_times, chain.compliances


class Ageing:
    """One material in a part of one size. Ages are in days."""

    def __init__(self, material: Viscous, notional_size: float | None) -> None:
        self.material = material
        self.context = material.context(notional_size)
        self.creep_step = lru_cache(maxsize=1024)(self._creep_step)
        self.shrunk = lru_cache(maxsize=1024)(self._shrunk)

    @cached_property
    def _chain(self) -> Chain:
        return self.material.creep_chain(self.context)

    @property
    def retardation_times(self) -> Floats:
        """The retardation time of each Kelvin unit, in days."""
        return self._chain[0]

    def warnings(self) -> list[ModelWarning]:
        """Warn of inputs outside a model's range. The place is the key of that model."""
        models = {"creep": self.material.creep, "shrinkage": self.material.shrinkage}
        return [
            ModelWarning("outside-model-range", key, text)
            for key, model in models.items()
            if model
            for text in model.warnings(self.context)
        ]

    def misfit(self, age: float, days: float) -> float:
        """How far the chain strays from the creep model, at most, over so many days."""
        creep = self.material.creep
        return 0.0 if creep is None else _fitted_chain(creep, self.context).misfit(age, days)

    def _shrunk(self, age: float) -> float:
        model = self.material.shrinkage
        return 0.0 if model is None else float(model.strain(self.context, age))

    def _creep_step(self, age: float, days: float) -> CreepStep:
        middle, creep = age + days / 2, self.material.creep
        times, compliances = self.retardation_times, self._chain[1](middle)
        given = -np.expm1(-days / times)
        stored = compliances * (given * times / days if days else 1.0)
        # The law keeps its 28-day modulus; what another age adds is creep that takes no time.
        growth = 1.0 if creep is None else float(creep.modulus_ratio(self.context, middle))
        instant = (1 / growth - 1) / self.context.modulus
        return CreepStep(instant + float((compliances - stored).sum()), given, stored)

    def response(self, strains: Floats, ages: Floats) -> tuple[Floats, Floats]:
        """As `Material.response`, with the age at each step. The strains include shrinkage."""
        material, shape = self.material, strains.shape
        shrunk = np.array([self.shrunk(age) for age in ages.tolist()])
        steps = strains.reshape(len(ages), -1) - (shrunk - shrunk[0])[:, None]
        if not material.creeps:
            return material.response(steps.reshape(shape))
        count = steps.shape[1]
        specimen = Specimen(material, count, *material.creeping_kernel())
        run = Run(slice(0, count), len(self.retardation_times), material.initial_modulus)
        memory = CreepMemory(specimen.state, [run])
        answers = []
        for row, age, days in zip(
            steps, ages.tolist(), np.diff(ages, prepend=ages[0]).tolist(), strict=True
        ):
            memory.foresee([self.creep_step(age - days, days)])
            answers.append(specimen.strain_to(row))
            memory.remember()
        stress, tangent = np.moveaxis(np.array(answers), -1, 0)
        return stress.reshape(shape), tangent.reshape(shape)


@lru_cache(maxsize=128)
def ageing_of(material: Material, notional_size: float | None) -> Ageing:
    """Return the creep and shrinkage of a material in a part of this notional size."""
    assert isinstance(material, Viscous)
    return Ageing(material, notional_size)
