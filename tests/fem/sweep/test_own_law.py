"""The guide's flag-shaped law as a girder's connectors, in a sweep on a Dask cluster."""

import math
import re
from pathlib import Path

import pytest
from pytest import approx

from fibrespan import fem

ROOT = Path(__file__).parents[3]
SPAN, LOAD = 6000, 40  # mm, N/mm


def flag(**keys):
    """The class has no module that a worker could import, as in a notebook."""
    guide = (ROOT / "docs" / "guide" / "own-law.md").read_text(encoding="utf-8")
    scope = {"__name__": "__main__"}
    exec(re.search(r"```python\n(.*?)```", guide, re.DOTALL)[1], scope)
    return scope["Flag"](**keys)


def girder(stud):
    parts = [
        {"name": "steel", "shape": "rectangle", "material": "steel", "width": 20, "depth": 300},
        {"name": "slab", "shape": "rectangle", "material": "slab", "width": 600, "depth": 100}
        | {"z": 300},
    ]
    connector = {"material": "stud", "area": 100, "length": 200}
    interface = {"part": "slab", "connector": connector, "spacing": 200}
    return fem.Model(
        units={"length": "mm", "force": "N", "stress": "MPa"},
        geometry="small",
        materials={
            "steel": {"type": "elastic", "E": 200_000},
            "slab": {"type": "elastic", "E": 30_000},
            "stud": stud,
        },
        sections={"both": {"parts": parts}},
        members={
            "beam": {"start": [0, 0], "end": [SPAN, 0], "section": "both", "interface": interface}
        },
        supports={
            "left": {"member": "beam", "x": 0, "fix": ["ux", "uz"]},
            "right": {"member": "beam", "x": SPAN, "fix": ["uz"]},
        },
        probes={"uz": {"quantity": "uz", "member": "beam", "x": SPAN / 2}},
        stages=[
            {"name": "load", "loads": [{"member": "beam", "qz": -LOAD}]},
            {"name": "unload", "loads": [{"member": "beam", "qz": LOAD}]},
        ],
    )


def newmark_deflection():
    connection = 200_000 * 100 / 200 / 200
    apart = 200_000 * 20 * 300**3 / 12 + 30_000 * 600 * 100**3 / 12
    axial = 1 / (1 / (200_000 * 20 * 300) + 1 / (30_000 * 600 * 100))
    joined = apart + axial * 200**2
    decay = math.sqrt(connection * joined / (axial * apart))
    shape = 1 / math.cosh(decay * SPAN / 2) + (decay * SPAN) ** 2 / 8 - 1
    return LOAD * (5 * SPAN**4 / (384 * joined) + (1 / apart - 1 / joined) * shape / decay**4)


def test_connectors_of_a_users_law_yield_and_recentre_on_a_cluster(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.syspath_prepend(ROOT)
    from benchmarks.loopback import loopback_cluster

    study = fem.Study(girder(flag(fy=400)), {"materials.stud.fy": [4000, 400]})
    with loopback_cluster(workers=1) as cluster:
        sweep = study.run(cluster=cluster.address)
    elastic, yielded = -sweep["load.uz"]
    assert elastic == approx(newmark_deflection(), rel=1e-5)
    # The two laws differ only as they unload.
    steel = girder({"type": "steel", "fy": 400, "hardening": 0.05}).run()
    assert yielded == approx(-steel.value("uz", stage="load"), rel=1e-5)
    assert steel.value("uz") < -1
    assert sweep["unload.uz"] == approx([0, 0], abs=1e-4)
