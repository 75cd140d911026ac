"""Laws that users write. Each one compiled takes seconds, so these tests share a few."""

import gc
import json
import math
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from fibrespan import fem
from fibrespan.core.errors import InputError
from fibrespan.materials import Limits, Material, Number, Steel, Strand, Strength

SCRIPT = (Path(__file__).parent / "flag_script.txt").read_text(encoding="utf-8")
PLASTIC = """
from fibrespan.materials import Limits, Material, Strength

OVERSTRENGTH = 1.0

def clipped(value, bound):
    return max(-OVERSTRENGTH * bound, min(OVERSTRENGTH * bound, value))

class Plastic(Material):
    fy: Strength
    E: Strength = "200 GPa"
    state_size = 1

    @property
    def initial_modulus(self):
        return self.E

    @property
    def slope(self):
        return 0.02 * self.E

    def limits(self):
        yielding = self.fy / self.E
        return Limits(rupture=0.1, rupture_in_compression=0.1, yielding=yielding,
                      yielding_in_compression=yielding)

    def update(self, strain, state):
        (plastic,) = state
        trial = self.E * (strain - plastic) - self.slope * strain
        kept = clipped(trial, 0.98 * self.fy)
        tangent = self.E if abs(trial - kept) < 1e-9 else self.slope
        return kept + self.slope * strain, tangent, (plastic + (trial - kept) / self.E,)
"""
STEEL = {"type": "steel", "fy": 400, "hardening": 0.02, "eps_u": 0.1, "density": 0}
ROOT = {"member": "beam", "x": 0}


def defined(source, **scope):
    """A class with no file, as in a notebook."""
    scope["__name__"] = "__main__"
    exec(source, scope)
    return scope


NOTEBOOK = defined(PLASTIC)
Plastic = NOTEBOOK["Plastic"]


def cantilever(material, fz=50, **changes):
    keys = {
        "units": {"length": "mm", "force": "kN", "stress": "MPa"},
        "materials": {"it": material},
        "sections": {"bar": {"shape": "rectangle", "width": 50, "depth": 100, "material": "it"}},
        "members": {"beam": {"start": [0, 0], "end": [1000, 0], "section": "bar"}},
        "supports": {"root": ROOT | {"fix": ["ux", "uz", "ry"]}},
        "probes": {"tip": {"quantity": "uz", "member": "beam", "x": 1000}},
        "stages": [
            {"name": name, "steps": 4, "loads": [{"member": "beam", "x": 1000, "fz": sign * fz}]}
            for name, sign in (("up", 1), ("back", -1))
        ],
    }
    return fem.Model(**keys | changes)


def python(script, folder):
    (folder / "script.py").write_text(script, encoding="utf-8")
    printed = subprocess.check_output([sys.executable, "script.py"], cwd=folder, text=True)
    return [json.loads(line) for line in printed.splitlines()]


def test_a_short_script_cycles_a_flag_shaped_law_and_sweeps_it_on_two_processes(tmp_path):
    assert len(SCRIPT.splitlines()) < 30
    (up, back, down, rest), swept = python(SCRIPT, tmp_path)
    elastic = 55e3 * 1000**3 / (3 * 200e3 * 50 * 100**3 / 12)
    assert up > 1.2 * elastic and down == approx(-up, rel=1e-4)
    assert [back, rest] == approx([0, 0], abs=1e-4)
    assert swept == approx([up, elastic], rel=5e-3)


def test_it_answers_as_the_same_built_in_law_in_a_beam_its_section_and_its_modes(tmp_path):
    models = cantilever(Plastic(fy=400, density=7850)), cantilever(STEEL | {"density": 7850})
    answers = []
    for model in models:
        results = model.run()
        results.report(tmp_path / "report.html")
        answers.append(
            [
                *results.history("tip"),
                *results.history("stress", z=100, **ROOT),
                *results.vibration(1, stage="back").frequencies,
                *pickle.loads(pickle.dumps(results)).history("stress", z=0, **ROOT),
            ]
        )
    assert answers[0] == approx(answers[1], rel=1e-6, abs=1e-6)
    assert abs(answers[0][len(results.history("tip")) - 1]) > 1  # it has yielded


def test_it_serves_in_bars_springs_and_tendons_that_relax():
    def answers(law):
        relaxing = law | {"fy": 1600, "relaxation": {"model": "Magura"}}
        bars = [{"material": "it", "area": 100, "z": 10}]
        spring = {"material": "it", "area": 1, "length": 100}
        points = [{"x": 0, "z": 50}, {"x": 1000, "z": 50}]
        results = cantilever(
            law,
            materials={"it": law, "wire": relaxing, "wood": {"type": "elastic", "E": 1e4}},
            sections={
                "bar": {"shape": "rectangle", "width": 50, "depth": 100, "material": "wood"}
                | {"bars": bars}
            },
            supports={
                "root": ROOT | {"fix": ["ux", "uz", "ry"]},
                "prop": {"member": "beam", "x": 1000, "springs": {"uz": spring}},
            },
            tendons={
                "cable": {"member": "beam", "material": "wire", "type": "unbonded"}
                | {"area": 20, "force": 26, "points": points}
            },
            stages=[
                {"name": "stress", "stress": ["cable"]},
                {"name": "wait", "days": 1000},
                {"name": "load", "steps": 4, "loads": [{"member": "beam", "x": 1000, "fz": 3}]},
            ],
        ).run()
        force = results.value("force", tendon="cable", x=500, stage="wait")
        return results.value("tip"), results.value("Rz", support="prop"), force

    ours = answers({"type": Plastic(fy=400).as_written()["type"], "fy": 400})
    assert ours == approx(answers(STEEL), rel=1e-5)
    assert -ours[1] > 0.4 and ours[2] < 25.7  # the spring has yielded, and the tendon relaxed


class Iwan(Material):
    """Forty elastic-plastic springs side by side, which yield one after another."""

    E: Strength
    step: Number = 1e-4
    state_size = 40

    @property
    def initial_modulus(self):
        return self.E

    def limits(self):
        return Limits()

    def update(self, strain, state):
        stresses, tangent = np.zeros(40), 0.0
        for spring in range(len(state)):
            reach, elastic = (spring + 1) * self.step, strain - state[spring]
            if abs(elastic) > reach * (1 + 1e-9):
                state[spring] = strain - math.copysign(reach, elastic)
            else:
                tangent += self.E / 40
            stresses[spring] = self.E / 40 * (strain - state[spring])
        return stresses.sum(), tangent, state


def test_forty_state_variables_follow_masings_rule_in_space():
    def first_loading(strain):
        return 2e5 * np.minimum(strain, 1e-4 * np.arange(1, 41)).mean()

    tip = {"member": "beam", "x": 1000}
    results = cantilever(
        {"type": "Iwan", "E": 2e5},
        geometry="small",
        members={"beam": {"start": [0, 0, 0], "end": [1000, 0, 0], "section": "bar"}},
        supports={"root": ROOT | {"fix": ["ux", "uy", "uz", "rx", "ry", "rz"]}},
        stages=[
            {"name": "pull", "loads": [tip | {"fx": 5 * first_loading(3.05e-3)}]},
            {"name": "back", "loads": [tip | {"fx": -10 * first_loading(2.05e-3)}]},
        ],
    ).run()
    moved = [results.value("ux", stage=stage, **tip) for stage in ("pull", "back")]
    assert moved == approx([3.05, 3.05 - 2 * 2.05], rel=1e-4)


def test_an_edited_global_is_seen_by_new_models_checkpoints_and_sweeps(tmp_path, monkeypatch):
    def interrupt(stage, *_):
        if stage == "back":
            raise KeyboardInterrupt

    def sweep(model):
        return fem.Study(model, {"materials.it.fy": [400]}).run(tmp_path / "sweep.csv")

    law, checkpoint = Plastic(fy=400), tmp_path / "run.h5"
    before = cantilever(law)
    with pytest.raises(fem.Interrupted):
        before.run(interrupt, checkpoint=checkpoint)
    assert sweep(before)["back.tip"] == approx([before.run().value("tip")])

    with monkeypatch.context() as patch:
        patch.setitem(NOTEBOOK, "OVERSTRENGTH", 2.0)
        after = cantilever(law)
        assert after != before
        assert after.run().value("tip") == approx(0, abs=1e-4)
        assert before.run().value("tip") > 1
        with pytest.raises(InputError, match=r"materials\.it has changed"):
            after.run(checkpoint=checkpoint, resume=True)
        with pytest.raises(InputError, match="the model changed"):
            sweep(after)
    resumed = cantilever(law).run(checkpoint=checkpoint, resume=True)
    assert resumed.value("tip") == approx(before.run().value("tip"))


def test_a_function_that_builds_the_model_may_define_the_law_or_name_it():
    def build(factor, law):
        class Scaled(Steel):
            def parameters(self):
                return self.E, 0.0, factor * self.fy

        laws = {"it": Scaled(fy=200, density=0), "spare": law, "named": {"type": "Soft", "fy": 1}}
        keys = json.loads(text)
        return keys | {"materials": laws}

    class Soft(Steel):
        pass

    text = json.dumps(cantilever(STEEL, fz=45).to_dict())
    sweep = fem.Study(build, {"factor": [2, 4], "law": [Soft(fy=100)]}).run(workers=1)
    assert list(sweep["ended"]) == ["completed"] * 2
    frame = sweep.to_dataframe()
    assert list(frame["up.tip"]) == list(sweep["up.tip"]) and frame.attrs["units"]["up.tip"] == "mm"
    assert sweep["back.tip"][0] > 0.1 and sweep["back.tip"][1] == approx(0, abs=1e-4)


OPEN = """
import json
from fibrespan import fem
from fibrespan.core.errors import InputError

def show(path):
    results = fem.read_results(path)
    results.summary(), results.plot("load-deflection"), results.save("again.h5")
    try:
        stress = results.value("stress", member="beam", x=0, z=100)
    except InputError as error:
        stress = str(error)
    moment = results.value("My", member="beam", x=0, stage="up")
    reaction = results.value("Rz", support="root", stage="up")
    print(json.dumps([results.value("tip"), moment, reaction, stress]))

show("saved.h5")
"""


def test_saved_results_open_without_the_law_and_use_only_the_same_one(tmp_path):
    results = cantilever(Plastic(fy=400)).run()
    results.save(tmp_path / "saved.h5")
    assert b"clipped" not in (tmp_path / "saved.h5").read_bytes()
    other, reworded = PLASTIC.replace("= 1.0", "= 1.001"), PLASTIC.replace("kept", "bounded")
    without, with_other, with_same = python(
        f"{OPEN}{other}show('again.h5')\n{reworded}show('again.h5')", tmp_path
    )
    known = [results.value("tip"), results.value("My", stage="up", **ROOT), -50]
    assert without[:3] == with_other[:3] == with_same[:3] == approx(known)
    assert "needs the law 'Plastic'" in without[3] and with_other[3] == without[3]
    assert with_same[3] == approx(results.value("stress", z=100, **ROOT))


def test_two_laws_of_one_name_stay_apart():
    def law(share):
        class Twin(Steel):
            def parameters(self):
                return self.E, 0.0, share * self.fy

        return Twin(fy=400)

    class Twin(Strand):
        pass

    read = cantilever(None, materials={"it": law(1), "half": law(0.5)}).definition.spec.materials
    gc.collect()
    assert [material.response([0.01])[0][0] for material in read.values()] == approx([400, 200])
    with pytest.raises(InputError, match=r"'Twin' names .* give an object"):
        cantilever({"type": "Twin", "fy": 400})


FAULTY = """
import math
from fibrespan.materials import Limits, Material

class Faulty(Material):
    E: float
    factor: float = 1.0
    state_size = 1
    initial_modulus = property(lambda self: self.factor * self.E)

    def limits(self):
        return Limits()

    def update(self, strain, state):
        return {}
"""
LINEAR = "self.E * strain, self.E, state"


@pytest.mark.parametrize(
    ("answer", "keys", "words"),
    [
        ("open('a'), self.E, state", {}, "numba cannot compile 'update'.*open"),
        ("self.limits(), self.E, state", {}, "Unknown attribute 'limits'.*not its methods"),
        ("self.E * strain, self.E", {}, "must return stress, tangent, state"),
        ("self.E * strain, self.E, (0.0, 0.0)", {}, "state_size = 1, not 2"),
        ("self.E * strain + state[1], self.E, state", {}, "check state_size"),
        ("self.E * strain + 0 * math.log(0.01 + strain), self.E, state", {}, "NaN"),
        ("self.E * math.tanh(300 * strain) / 300, self.E, state", {}, "slope of its stress"),
        (LINEAR, {"factor": 1.1}, "'initial_modulus' is 2.2e"),
    ],
)
def test_a_faulty_law_is_refused_with_the_cure(answer, keys, words):
    law = defined(FAULTY.format(answer))["Faulty"]
    with pytest.raises(InputError, match=f"materials.it: Faulty: .*{words}"):
        cantilever(law(E=2e5, **keys))


def test_a_key_without_a_unit_is_refused_where_it_might_be_a_stress():
    defined(FAULTY.format(LINEAR))
    with pytest.raises(InputError, match="'E' is a plain float"):
        cantilever(
            {"type": "Faulty", "E": 29e3}, units={"length": "in", "force": "kip", "stress": "ksi"}
        )


def test_an_object_among_a_studys_values_must_suit_the_models_units():
    model = cantilever(STEEL, units={"length": "mm", "force": "kN", "stress": "ksi"})
    with pytest.raises(InputError, match='"400 MPa"'):
        fem.Study(model, {"materials.it": (Steel(fy=fy) for fy in (400, 500))})


def test_section_analysis_and_traffic_answer_as_for_the_same_built_in_law():
    def answers(material):
        traffic = {"cart": {"member": "beam", "axles": [1]}}
        model = cantilever(material, fz=10, traffic=traffic)
        curve = fem.analyse_section(model, member="beam", x=0).moment_curvature()
        return curve.My.max(), model.run().envelope("tip").minimum.value

    assert answers(Plastic(fy=400)) == approx(answers(STEEL), rel=1e-3)


def test_a_subclass_of_concrete_creeps_and_its_results_open_without_it(tmp_path):
    source = "from fibrespan import materials\nclass Mix(materials.Concrete): pass"
    keys = {"fc": 40, "creep": {"model": "EN1992", "humidity": 70}}
    load = {"member": "beam", "x": 1000, "fx": -30}
    stages = [{"name": "up", "loads": [load]}, {"name": "wait", "days": 100}]
    ours, built_in = (
        cantilever(material, stages=stages).run()
        for material in (defined(source)["Mix"](**keys), {"type": "concrete"} | keys)
    )
    shortening = built_in.value("ux", member="beam", x=1000)
    assert ours.value("ux", member="beam", x=1000) == approx(shortening)
    ours.save(tmp_path / "saved.h5")
    asking = "print(fem.read_results('saved.h5').value('ux', member='beam', x=1000))"
    assert python(f"from fibrespan import fem\n{asking}", tmp_path) == approx([shortening])
