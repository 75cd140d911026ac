"""A slice of the population of whole bridges; `python -m benchmarks whole-bridges` runs it all."""

from functools import cache
from importlib import import_module

import pytest
from pytest import approx

from fibrespan import fem

SLICE = 0, 13, 2, 63, 70, 25
ELASTIC = {"type": "elastic", "E": 35000, "nu": 0.2, "density": 2500, "alpha": 1e-5}


@pytest.fixture(autouse=True)
def _from_the_checkout(monkeypatch, pytestconfig):
    monkeypatch.syspath_prepend(pytestconfig.rootpath)  # the benchmarks are not installed


def module(name):
    return import_module(f"benchmarks.whole_bridges.{name}")


@cache
def segmental():
    keys = module("designs").bridge(7)
    return keys, fem.Model(**keys).run()


def test_the_slice_has_every_kind_and_some_in_space():
    designs = module("designs")
    kinds, forms = zip(*map(designs.kind_and_form, SLICE), strict=True)
    assert set(kinds) == set(designs.KINDS)
    assert forms.count("plane") < len(SLICE) - 1


@pytest.mark.parametrize("seed", SLICE)
def test_a_bridge_reaches_a_stable_limit_and_obeys_statics(seed):
    trial = module("trial").run_trial(seed)
    assert trial.faults() == []
    assert len(trial.changes()) == 2
    assert trial.ending.load_factor > 1


@pytest.mark.parametrize("seed", [24, 72, 110, 196])
def test_a_deck_carries_its_area_loads_to_the_bearings(seed):
    keys = module("designs").bridge(seed)
    for name, material in keys["materials"].items():
        if material["type"] == "concrete":
            keys["materials"][name] = ELASTIC
    keys["decks"]["deck"]["girder"]["elements"] = 20
    for stage in keys["stages"]:
        stage.pop("days", None)
        stage.pop("until", None)
    results = fem.Model(**keys).run()
    assert results.status == "completed"
    reactions, totals = module("statics").check(keys, results)
    assert reactions.size < module("trial").REACTION_TOLERANCE, reactions.place
    assert totals.size < module("trial").TOTALS_TOLERANCE, totals.place


def test_statics_notices_a_load_that_is_out_of_place():
    results = segmental()[1]
    keys = module("designs").bridge(7)
    keys["stages"][-1]["loads"][-1]["x"] += 0.2
    reactions, _ = module("statics").check(keys, results)
    assert reactions.size > module("trial").REACTION_TOLERANCE
    assert reactions.place == "My in 'overload'"


def test_statics_tells_totals_from_the_forces_in_the_concrete(monkeypatch):
    statics = module("statics")
    monkeypatch.setattr(statics, "TOTALS", ("N", "Vy", "Vz", "T", "My", "Mz"))
    assert statics.check(*segmental())[1].size > 0.5


def test_a_variant_changes_the_strength_that_it_names():
    keys = module("designs").bridge(4)
    variants = module("variants")
    assert set(variants.strengths(keys)) == {"slab", "rebar", "plate", "studs"}
    changed = variants.with_strength(keys, "studs", 1.001)
    assert changed["materials"] == keys["materials"]
    for member in changed["members"].values():
        assert member["interface"]["connector"]["strength"] == approx(110.11)


def test_a_jump_in_the_failure_load_or_a_stop_is_a_fault():
    trial = module("trial")
    sound = trial.run_trial(7, "none")
    jumped = sound.ending._replace(load_factor=1.011 * sound.ending.load_factor)
    stopped = sound.ending._replace(limit=None)
    assert sound.faults() == []
    assert sound._replace(variants={"reversed": jumped}).faults()
    assert sound._replace(variants={"reversed": stopped}).faults()
    assert module("survey").verdict([sound] * 98 + [sound._replace(ending=stopped)] * 2)
