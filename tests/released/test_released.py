"""Models and result files of release 0.1.0 give the answers that they gave then."""

import json
import pickle

import numpy as np
import pytest
from released_answers import FOLDER, MODELS, SAVED, answers, read, run

from fibrespan import fem
from fibrespan.core.formats import reading_as_format
from fibrespan.fem.driver import driver

RELEASED = json.loads((FOLDER / "answers.json").read_text(encoding="utf-8"))


def differences(found, name, tolerance):
    assert found.keys() == RELEASED[name].keys()
    return {
        question: (found[question], then)
        for question, then in RELEASED[name].items()
        if not np.allclose(found[question], then, 0, tolerance * np.max(np.abs(then), initial=1e-2))
    }


@pytest.mark.parametrize("name", SAVED)
def test_a_released_result_file_gives_its_answers(name, tmp_path):
    assert differences(answers(read(name, tmp_path)), name, 1e-6) == {}


@pytest.mark.parametrize("name", [name for name in MODELS if name != "composite_deck"])
def test_a_released_model_gives_its_answers(name):
    """Another processor rounds differently, and so converges to other last digits."""
    assert differences(answers(run(name)), name, 1e-5) == {}


def test_the_skewed_deck_gives_its_answers_by_the_released_rules():
    """Its area loads and envelopes have been corrected, so only an old file keeps these."""
    with reading_as_format(1):
        definition = fem.read_model(FOLDER / "models" / "composite_deck.toml").definition
    solution = driver._Driver(definition, None, None, None).solve()
    assert differences(answers(fem.Results(solution)), "composite_deck", 1e-5) == {}


def test_an_old_file_keeps_its_rules_until_its_model_is_run_again(tmp_path):
    old = read("pretensioned", tmp_path)
    old.save(tmp_path / "again.h5")
    copies = old, fem.read_results(tmp_path / "again.h5"), pickle.loads(pickle.dumps(old))
    assert [each.solution.spec.result_format for each in copies] == [1, 1, 1]
    assert old.model.run().solution.spec.result_format == 2
