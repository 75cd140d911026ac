"""Neither the number of threads nor the bound on memory changes an answer."""

import numpy as np
import pytest
from turning import Turned

from fibrespan import fem
from fibrespan.fem.analysis import partitions, recorder
from models import SPAN, beam_r, loaded, of_material, parabola, point, run, stressing, tendon

SLAB = {"name": "slab", "shape": "rectangle", "material": "elastic", "width": 900, "depth": 150}
QUESTIONS = [
    *({"quantity": q, "member": "beam", "x": [1234, 5000]} for q in ("uz", "My", "N")),
    {"quantity": "stress", "member": "beam", "x": 5000, "z": 590},
    {"quantity": "force", "tendon": "cable", "x": 3000},
    {"quantity": "Rz", "support": "left"},
]


def girder(kind):
    test = loaded(point(SPAN / 2, fz=-1), until={"probe": "tension", "value": 1030}, steps=12)
    member = {"elements": 12, "formulation": "displacement" if kind == "plain" else "force"}
    keys = beam_r(
        member=member | {"axis": "top"},
        tendons={"cable": tendon("bonded", [p | {"e": p["e"] + 300} for p in parabola(480)])},
        stages=[stressing(), test],
        probes={"tension": {"quantity": "force", "tendon": "cable", "x": SPAN / 2}},
        geometry="large",
    )
    if kind == "composite":
        keys["sections"]["main"] = {
            "parts": [keys["sections"]["main"] | {"name": "web"}, SLAB | {"z": 600}]
        }
        keys["members"]["beam"]["interface"] = {"part": "slab", "stiffness": 1}
    keys = of_material(keys, type="concrete", fc=60, ft=0)
    return Turned().keys(keys) if kind == "spatial" else keys


def answers(results):
    asked = (dict(question) for question in QUESTIONS)
    return np.concatenate([results.history(q.pop("quantity"), **q).ravel() for q in asked])


@pytest.mark.parametrize("kind", ["plain", "composite", "spatial"])
def test_threads_give_the_same_bits(kind, monkeypatch):
    monkeypatch.setattr(partitions, "_LEAST_FIBRES", 1)
    monkeypatch.setattr(partitions.threads.Ledger, "allows_threads", lambda *_: True)
    together, sizes, found = partitions.threads.together, [], []
    monkeypatch.setattr(
        partitions.threads, "together", lambda own: sizes.append(len(own)) or together(own)
    )
    for count in ("1", "3"):
        monkeypatch.setenv("FIBRESPAN_THREADS", count)
        found.append(answers(run(girder(kind))))
    assert set(sizes) == {3}
    assert np.array_equal(*found)


@pytest.mark.parametrize("kind", ["composite", "spatial"])
def test_steps_beyond_the_bound_go_to_disk_and_come_back(kind, monkeypatch, tmp_path):
    in_memory = answers(run(girder(kind)))
    monkeypatch.setattr(recorder, "memory_bound", lambda: 20_000)
    spilled = run(girder(kind))
    assert not spilled.solution.reader.records.members["beam"].strains.flags.writeable
    spilled.save(tmp_path / "long.h5")
    monkeypatch.setenv("FIBRESPAN_HISTORY_MB", "0")
    monkeypatch.setattr(fem.results.files, "_SMALL", 0)
    reopened = fem.read_results(tmp_path / "long.h5")
    assert not reopened.solution.reader.records.members["beam"].strains.flags.writeable
    assert np.array_equal(answers(spilled), in_memory)
    assert np.array_equal(answers(reopened), in_memory)


def test_a_bound_that_is_no_number_is_refused(monkeypatch):
    monkeypatch.setenv("FIBRESPAN_HISTORY_MB", "plenty")
    with pytest.raises(fem.InputError, match="FIBRESPAN_HISTORY_MB is 'plenty'"):
        run(beam_r())
