"""Snaps under constant load, and what is said when the solver alone gives up."""

import pytest
from pytest import approx

from fibrespan import fem
from fibrespan.solvers.newton import Newton
from models import SPAN, beam_r, loaded, of_material, point, prestressed, straight, tendon

CREEP = {"model": "table", "days": [1, 10, 100], "phi": [0.5, 1, 2]}
PUSH = point(SPAN / 2, fz=-10)


def run_failing(monkeypatch, keys):
    """Run a sound model in which no step converges after the first."""
    step = Newton.step
    commits = []

    def step_or_fail(newton, *arguments):
        return not commits and step(newton, *arguments)

    monkeypatch.setattr(Newton, "step", step_or_fail)
    return fem.Model(**keys).run(lambda *now: commits.append(now))


@pytest.mark.parametrize(
    "stage",
    [
        loaded(PUSH, name="second"),
        loaded(PUSH, name="second", until="failure"),
        {"name": "second", "stress": ["cable"]},
        {"name": "second", "days": 100},
    ],
    ids=["loading", "to failure", "jacking", "waiting"],
)
def test_a_solver_that_gives_up_claims_no_limit(monkeypatch, stage):
    keys = prestressed(tendon("external", straight(100))) if "stress" in stage else beam_r()
    keys = keys | {"stages": [loaded(PUSH, steps=1), stage]}
    keys = of_material(keys, type="concrete", fc=60, ft=6, density=0, creep=CREEP)
    results = run_failing(monkeypatch, keys)
    assert (results.status, results.events) == ("stopped", [])
    assert "the solver did not converge" in results.stages[1].ended
    assert "not the strength" in results.stages[1].ended


def test_a_slipping_slab_cracks_over_a_pier_for_years_and_the_girder_stands():
    ageing = {"model": "MC2010", "humidity": 50}
    bars = [{"material": "bar", "area": 0.004, "z": z} for z in (0.05, 0.17)]
    girder = {"shape": "i", "depth": 1.4, "flange_width": 0.5, "web_width": 0.016}
    girder |= {"name": "girder", "material": "steel", "flange_thickness": 0.035}
    slab = {"name": "slab", "shape": "rectangle", "material": "concrete", "bars": bars}
    slab |= {"z": 1.4, "width": 2.8, "depth": 0.22, "age": 3}
    studs = {"connector": {"stiffness": 2e5, "strength": 110}, "count": 3, "spacing": 0.25}
    member = {"start": [0, 0], "end": [56, 0], "section": "main"}
    results = fem.Model(
        units={"length": "m", "force": "kN", "stress": "MPa"},
        materials={
            "concrete": {"type": "concrete", "fc": 35, "creep": ageing, "shrinkage": ageing},
            "bar": {"type": "steel", "fy": 500},
            "steel": {"type": "steel", "fy": 355, "hardening": 0.01},
        },
        sections={"main": {"parts": [girder, slab]}},
        members={"beam": member | {"interface": {"part": "slab", **studs}}},
        supports={
            "a": {"member": "beam", "x": 0, "fix": ["ux", "uz"]},
            "b": {"member": "beam", "x": 28, "fix": ["uz"]},
            "c": {"member": "beam", "x": 56, "fix": ["uz"]},
        },
        stages=[
            {"name": "steel"},
            {"name": "slab", "build": ["beam.slab"], "days": 7},
            loaded({"member": "beam", "qz": -10}, days=10_000),
        ],
    ).run()
    assert results.status == "completed"
    assert results.stages[-1].time == approx(10_007)
    assert results.events[0].description.startswith("first cracking at the top of the slab of beam")
