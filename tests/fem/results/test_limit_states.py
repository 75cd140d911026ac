"""Named limit states, their providers, and the codes of warnings."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from fibrespan import fem
from fibrespan.core.diagnostics import ModelWarning
from fibrespan.elements import limit_states
from fibrespan.fem.analysis.events import limit_state_event
from fibrespan.materials import Strand

LENGTH = 4000.0


def cantilever(**stage):
    """Under its own weight."""
    bars = [{"material": "rebar", "area": 1500, "z": 50}]
    shape = {"shape": "rectangle", "material": "concrete", "width": 300, "depth": 600, "bars": bars}
    return {
        "units": {"length": "mm", "force": "N", "stress": "MPa"},
        "materials": {
            "concrete": {"type": "concrete", "fc": 30, "ft": 3},
            "rebar": {"type": "steel", "fy": 500, "hardening": 0.01},
        },
        "sections": {"main": shape},
        "members": {"beam": {"start": [0, 0], "end": [LENGTH, 0], "section": "main"}},
        "supports": {"wall": {"at": [0, 0], "fix": ["ux", "uz", "ry"]}},
        "stages": [{"name": "bend", **stage}],
    }


def test_limit_states_have_distinct_names_and_whole_descriptions():
    declared = limit_states.LIMIT_STATES
    assert len({state.name for state in declared}) == len(declared)
    assert all("here" in s.description.format(place="here", material="") for s in declared)
    assert [declared[i].name for i in limit_states.LIMITS] == ["crushing", "rupture", "strain"]


def test_a_provided_ratio_is_measured_and_placed():
    results = fem.Model(**cantilever()).run()
    structure = results.solution.structure_after("bend")
    ratios, elements, shares = np.array([0.3, 1.2]), np.array([0, 1]), np.array([0.0, 0.5])
    structure.patches.provide(limit_states.JOINT_SLIDING, ratios, elements, shares)
    event = limit_state_event(structure, limit_states.JOINT_SLIDING)
    assert structure.patches.extreme_fibres.ratios[limit_states.JOINT_SLIDING] == 1.2
    assert (event.kind, event.member) == ("joint sliding", "beam")
    assert event.x == approx(results.nodes("beam")[1:3].mean())


def test_warnings_have_a_code_and_a_place():
    (warning,) = fem.Model(**cantilever(days=100)).run().warnings
    assert isinstance(warning, ModelWarning)
    assert (warning.code, warning.place) == ("concrete-without-creep", "materials.concrete")


def test_a_bonded_tendons_strain_is_read_without_its_law(monkeypatch):
    results = fem.read_model(Path(__file__).parents[3] / "examples" / "pretensioned.toml").run()
    place = {"tendon": next(iter(results.model.to_dict()["tendons"])), "x": 3}
    strain = results.value("strain", **place)

    def refuse(*_):
        raise fem.InputError("the law is missing")

    monkeypatch.setattr(Strand, "response", refuse)
    assert results.value("strain", **place) == strain > 0
    with pytest.raises(fem.InputError, match="the law is missing"):
        results.value("force", **place)
