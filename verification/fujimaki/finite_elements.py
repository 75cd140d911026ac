"""The same girder as a model of this program, with its default mesh and time steps."""

from typing import Any, NamedTuple

import numpy as np

from ...fem import Model, Results
from .girder import Girder
from .laplace import Reals

DAYS = 20_000.0  # over twenty retardation times, so the last step stands for t = ∞
_AGE = 1.0  # days, on the day of connection; a three-element slab does not age
_STEEL_DEPTH, _SLAB_DEPTH = 2600.0, 400.0  # these only have to hold the stated second moments


class Stepped(NamedTuple):
    """An analysed girder. Histories start with the dead load on, and have the references' signs."""

    girder: Girder
    results: Results

    @property
    def times(self) -> Reals:
        """The days since connection at each step."""
        return self.results.times("creep")

    def history(self, quantity: str, x: Any, **place: str) -> Reals:
        """A quantity at x, in mm along the girder, at each step."""
        return self.results.history(quantity, stage="creep", member="girder", x=x, **place)

    def deflections(self, x: Any) -> Reals:
        """The downward deflection at x at each step, in mm."""
        return -self.history("uz", x)

    def slab_forces(self, x: Any) -> Reals:
        """The slab's axial force at x at each step, in N."""
        return self.history("N", x, part="slab")

    @property
    def creep_factors(self) -> Reals:
        """ψ_D at the middle of each span, at the last step."""
        deflections = self.deflections(self.girder.midspans)
        return np.asarray(deflections[-1] / deflections[0] - 1)


def _slab_material(girder: Girder) -> dict[str, Any]:
    keys: dict[str, Any] = {
        "type": "three_element",
        "E1": girder.slab_modulus,
        "E2": girder.kelvin_modulus,
        "eta": girder.viscosity,
    }
    if girder.free_shortening:
        days = np.geomspace(_AGE, _AGE + DAYS, 100) - _AGE
        strains = -girder.free_shortening * np.expm1(-girder.prestrain_rate * days)
        table = {"ages": (_AGE + days).tolist(), "strains": strains.tolist()}
        keys["shrinkage"] = {"model": "table", **table}
    return keys


def _section(girder: Girder) -> dict[str, Any]:
    steel = {"area": girder.steel_area, "inertia": girder.steel_inertia, "depth": _STEEL_DEPTH}
    slab = {"area": girder.slab_area, "inertia": girder.slab_inertia, "depth": _SLAB_DEPTH}
    slab["z"] = (_STEEL_DEPTH - _SLAB_DEPTH) / 2 + girder.centroid_distance
    parts = {"steel": steel, "slab": slab}
    return {
        "parts": [
            {"name": name, "material": name, "shape": "properties", **sizes}
            for name, sizes in parts.items()
        ]
    }


def girder_model(girder: Girder, loads: list[dict[str, Any]] | None = None) -> Model:
    """`loads`, on the member "girder", take the place of the dead load."""
    member = {
        "start": [0, 0],
        "end": [girder.spans * girder.span, 0],
        "section": "composite",
        "age": _AGE,
    }
    stiffness = girder.connector_stiffness
    if np.isfinite(stiffness):
        member["interface"] = {"part": "slab", "stiffness": stiffness, "slips": girder.slip_zone}
    supports = {
        f"support{n}": {"member": "girder", "x": n * girder.span, "fix": ["uz"]}
        for n in range(girder.spans + 1)
    }
    supports["support0"]["fix"] = ["uz", "ux"]
    return Model(
        units={"length": "mm", "force": "N", "stress": "MPa"},
        geometry="small",
        materials={
            "steel": {"type": "elastic", "E": girder.steel_modulus},
            "slab": _slab_material(girder),
        },
        sections={"composite": _section(girder)},
        members={"girder": member},
        supports=supports,
        stages=[
            {"name": "load", "loads": loads or [{"member": "girder", "qz": -girder.dead_load}]},
            {"name": "creep", "days": DAYS},
        ],
    )


def step_through(girder: Girder, loads: list[dict[str, Any]] | None = None) -> Stepped:
    """Analyse the girder through time."""
    return Stepped(girder, girder_model(girder, loads).run())
