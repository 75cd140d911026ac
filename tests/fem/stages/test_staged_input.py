"""Refusals, warnings and result files of models with stages, slip and time."""

import numpy as np
import pytest
from girders import SOLID, UNIFORM, beam_of, chain, column, girder, pressed, waiting

from fibrespan import fem
from models import (
    SPAN,
    clamp,
    loaded,
    of_material,
    pin,
    point,
    roller,
    run,
    straight,
    stressing,
    tendon,
)

CODE = {"model": "EN1992", "humidity": 70}
CONCRETE = {"type": "concrete", "fc": 30, "density": 0}
STUD = {"connector": {"stiffness": 1e5}}
CAST = {"name": "cast", "build": ["beam.slab"]}


def segments(*stages, **changes):
    keys = {"members": chain(0, 5000, SPAN), "supports": {"root": clamp(0, "a")}}
    return beam_of(SOLID, *stages, **keys | changes)


def with_cable(*stages):
    return segments(
        *stages, tendons={"cable": tendon("bonded", straight(0), 1e6, member=["a", "b"])}
    )


REFUSALS = {
    r"stage 'early', loads\[0\]: part 'beam.slab' is not built": girder(
        stages=[loaded(UNIFORM | {"part": "slab"}, name="early"), CAST]
    ),
    r"stage 'early', loads\[0\]: member 'b' is not built": segments(
        loaded({"at": [SPAN, 0], "fz": -1}, name="early"), {"name": "on", "build": ["b"]}
    ),
    r"stage 'early', stress: tendon 'cable' runs in member 'b', which is not built": with_cable(
        stressing(name="early"), {"name": "on", "build": ["b"]}
    ),
    r"stage 'strike', remove: the structure is a mechanism": girder(
        stages=[loaded(UNIFORM), {"name": "strike", "remove": ["right"]}]
    ),
    r"stage 'strike', remove: the structure is a mechanism: member 'b'": segments(
        waiting(1), {"name": "strike", "remove": ["a"]}
    ),
    r"stage 'cut', remove: tendon 'cable' runs in member 'b'": with_cable(
        stressing(), {"name": "cut", "remove": ["b"]}
    ),
    r"stage 'again', build: 'beam', or that part of it, is built already": girder(
        stages=[CAST, CAST | {"name": "again"}]
    ),
    r"nothing is named 'beam.slap'.*beam.slab": girder(stages=[CAST | {"build": ["beam.slap"]}]),
    r"no load named 'crane' is on": girder(
        stages=[loaded(UNIFORM | {"name": "crane"}, remove=["crane"])]
    ),
    r"only the slipping part of 'beam' stands": girder(
        {"stiffness": 1}, stages=[waiting(1, remove=["beam.steel"])]
    ),
    r"the connector at x = 500 mm lies in a zone": girder(
        STUD | {"at": [500], "zones": [{"x": [0, 900], "stiffness": 1}]}
    ),
    r"leave 'part' out of a load along x": girder(
        {"stiffness": 1}, stages=[loaded(point(0, fx=1, part="slab"))]
    ),
    r"zone 1 is too short": girder(
        {"stiffness": 1, "zones": [{"x": [0, 2], "stiffness": "rigid"}]}
    ),
    r"the member does not stand in stage 'wait'": girder(
        {"stiffness": 1, "slips": "hogging", "hogging_in": "wait"},
        stages=[waiting(1), {"name": "erect", "build": ["beam"]}],
    ),
    r"crosses the slipping interface": girder(
        {"stiffness": 1},
        tendons={"cable": tendon("bonded", [{"x": 0, "z": 500}, {"x": SPAN, "z": 100}], 1e6)},
        stages=[stressing()],
    ),
}


@pytest.mark.parametrize("message", REFUSALS)
def test_refusals(message):
    with pytest.raises(fem.InputError, match=message):
        fem.Model(**REFUSALS[message]).run()


def jacked(**keys):
    stage = loaded({"support": "tip", "uz": 1}, days=1000, **keys)
    return beam_of(SOLID, stage, supports={"root": clamp(0), "tip": roller(SPAN)})


def built_in(**keys):
    return girder({"stiffness": 500, **keys}, supports={"root": clamp(0)})


def grouted(*stages):
    return beam_of(SOLID, *stages, tendons={"cable": tendon("bonded", straight(0), 1e6)})


# Each with a model that deserves it, and a near one that does not.
WARNINGS = {
    "it has no 'creep' or 'shrinkage'": [
        column(CONCRETE | k, waiting(9)) for k in ({}, {"creep": CODE})
    ],
    "no material creeps": [girder(stages=[waiting(days)]) for days in (9, 0)],
    "more than 0.45 fc": [column(CONCRETE | {"creep": CODE}, pressed(s, days=9)) for s in (14, 13)],
    "outside 40 to 100": [
        column(CONCRETE | {"creep": CODE | {"humidity": humidity}}, waiting(9))
        for humidity in (30, 40)
    ],
    "give more 'steps'": [jacked(steps=3), jacked()],
    "it is unbonded for the 900 days": [
        grouted(stressing(days=900)),
        grouted(stressing(), waiting(900)),
    ],
    "nothing hogs": [
        girder({"stiffness": 500, "slips": "hogging"}, supports=supports)
        for supports in ({"left": pin(0), "right": roller(x)} for x in (SPAN, 8000))
    ],
    "does not hold the slipping part": [
        built_in(),
        built_in(zones=[{"x": [0, 20], "stiffness": "rigid"}]),
    ],
}


@pytest.mark.parametrize("message", WARNINGS)
def test_warnings(message):
    deserving, sound = WARNINGS[message]
    (warning,) = run(deserving).warnings
    assert message in warning
    assert run(sound).warnings == []


def test_a_saved_history_gives_the_same_answers(tmp_path):
    cable = tendon("bonded", [{"x": 0, "z": 475}, {"x": SPAN, "z": 475}], 1e6)
    stages = [CAST, stressing(), loaded(UNIFORM, days=100), waiting(100, remove=["prop"])]
    interface = {"stiffness": 500, "slips": "hogging", "hogging_in": "load"}
    keys = girder(interface, tendons={"cable": cable}, stages=stages)
    keys["supports"]["prop"] = roller(4000)
    results = run(of_material(keys, "slab", type="concrete", fc=30, creep=CODE, shrinkage=CODE))
    results.save(tmp_path / "girder.h5")
    again = fem.read_results(tmp_path / "girder.h5")
    assert again.summary() == results.summary()
    assert np.array_equal(again.times(), results.times())
    questions = {
        "slip": {},
        "precamber": {},
        "My_secondary": {},
        "N": {"part": "slab"},
        "stress": {"z": 550},
    }
    for quantity, place in questions.items():
        first, second = (
            r.history(quantity, member="beam", x=3700, **place) for r in (results, again)
        )
        assert first.any()
        assert np.array_equal(first, second)
