"""A run that is broken off keeps its steps, and goes on to the very same answer."""

import copy
import logging
import sys

import h5py
import numpy as np
import pytest
from girders import UNIFORM, girder, waiting
from girders_under_traffic import girder as bridge
from spatial_models import forks, held, spatial, trough_and_slab
from staged_models import CREEPING, cantilever, composite

from fibrespan import fem
from fibrespan.fem.analysis import staging
from fibrespan.fem.driver import checkpoint
from fibrespan.fem.results import files
from models import (
    SPAN,
    beam_r,
    loaded,
    of_material,
    parabola,
    point,
    prestressed,
    straight,
    stressing,
    tendon,
    two_spans,
)

CONCRETE = {"type": "concrete", "fc": 40}
DOWN = point(SPAN / 2, fz=-20)


def frictional():
    """It is stressed twice, relaxes, is grouted late, and loses a load before it fails."""
    cable = tendon("bonded", parabola(200), friction=0.2, anchor_set=3, jack="both", grout="wait")
    stages = [
        loaded(DOWN | {"name": "crane"}, name="crane", days=3, steps=2),
        {"name": "again", "stress": [{"tendon": "cable", "force": 1100}]},
        waiting(20, steps=3),
        {"name": "off", "remove": ["crane"], "days": 100, "steps": 2},
        loaded(DOWN, until="failure"),
    ]
    ageing = {"creep": {"model": "EN1992", "humidity": 70}, "density": 2500}
    keys = of_material(prestressed(cable, *stages, geometry="large"), **CONCRETE, **ageing)
    return of_material(keys, "strand", type="strand", fpu=1860, relaxation={"model": "Magura"})


def jointed():
    cable = tendon("external", [(0, 0), (3000, 200), (7000, 200), (SPAN, 0)], friction=0.2)
    until = {"probe": "force", "value": 1010}
    stages = loaded(point(3000, fz=-130), name="open"), loaded(DOWN, until=until)
    joints = {"joints": [{"x": [2500, 5000], "friction": 0.6}]}
    probes = {"force": {"quantity": "force", "tendon": "cable", "x": 5000}}
    return of_material(prestressed(cable, *stages, member=joints, probes=probes), **CONCRETE)


def in_space():
    stages = [
        loaded(point(SPAN, fz=-5, fy=3, mx=2000), name="bare"),
        {"name": "slab", "build": ["beam.slab", "prop"], "days": 50, "steps": 2},
        stressing(),
        loaded(point(SPAN / 2, fz=-20, y=400, z=600), days=100, steps=2),
    ]
    keys = spatial(
        *stages,
        supports={"root": held(0), "prop": held(SPAN, "uz")},
        member={"elements": 4},
        sections=trough_and_slab(),
        tendons={"cable": tendon("external", straight(0), force=50)},
        geometry="large",
    )
    return of_material(keys, **CREEPING)


def hogging():
    stages = [loaded(UNIFORM, name="first"), loaded(UNIFORM, name="second"), loaded(UNIFORM)]
    interface = {"stiffness": 50, "slips": "hogging", "hogging_in": "second"}
    return girder(interface, 2 * SPAN, supports=two_spans(), stages=stages)


def under_traffic():
    worst = {"name": "road", "quantity": "My", "member": "beam", "x": 7.3, "extreme": "max"}
    dead = loaded({"member": "beam", "qz": -10}, name="dead")
    later = [{"name": name, "traffic": worst} for name in ("lorry", "another")]
    return bridge([20, 20], stages=[dead, *later])


def hinging():
    """It is weaker cracked than uncracked, and so is run again on another mesh."""
    keys = beam_r(stages=[loaded(point(SPAN / 2, fz=-1), name="a"), loaded(DOWN, until="failure")])
    keys["sections"]["main"]["bars"] = [{"material": "bar", "area": 150, "z": 50}]
    return of_material(of_material(keys, **CONCRETE), "bar", type="steel", fy=400)


class Counter:
    """Counts converged steps, and presses Ctrl-C at one."""

    def __init__(self, last=None):
        self.stages, self.steps, self.last = [], [], last

    def __call__(self, stage, step, _):
        self.stages.append(stage)
        self.steps.append(step)
        if len(self.stages) == self.last:
            raise KeyboardInterrupt


def interrupted(keys, step, **options):
    with pytest.raises(fem.Interrupted) as raised:
        fem.Model(**keys).run(Counter(step), **options)
    return raised.value.results


def assert_same(results, other):
    one, two = (
        files._datasets(r.model.definition.tables, r.solution.log, r.solution.reader.records, None)
        for r in (results, other)
    )
    assert one.keys() == two.keys()
    assert [name for name in one if not np.array_equal(one[name], two[name])] == []


@pytest.fixture
def path(tmp_path):
    return tmp_path / "work.h5"


@pytest.mark.parametrize(
    ("make", "passes"),
    [
        *((make, 1) for make in (cantilever, composite, frictional, jointed, in_space)),
        *((hogging, 2), (under_traffic, 3), (hinging, 2)),
    ],
)
def test_it_goes_on_from_every_stage_to_the_same_bits(make, passes, path):
    whole = fem.Model(**make()).run(counter := Counter())
    names = counter.stages
    firsts = [n for n, name in enumerate(names) if counter.steps[n] == 1 or name != names[n - 1]]
    assert whole.status == "completed"
    assert counter.steps.count(1) == passes
    for first in firsts:
        part = interrupted(make(), first + 1, checkpoint=path)
        assert (part.status, part.stages[-1].ended) == ("stopped", "interrupted")
        resumed = fem.Model(**make()).run(rest := Counter(), checkpoint=path, resume=True)
        assert rest.stages == names[first:]
        assert_same(resumed, whole)


def test_the_steps_that_converged_are_kept(path):
    whole, part = fem.Model(**cantilever()).run(), interrupted(cantilever(), 7, checkpoint=path)
    place = {"member": "beam", "x": 2000}
    assert np.array_equal(part.history("uz", **place), whole.history("uz", **place)[:8])
    assert_same(fem.read_results(path), part)


def test_ctrl_c_between_any_two_statements_leaves_whole_results(path):
    keys = prestressed(tendon("bonded", parabola(200), anchor_set=3), loaded(DOWN), waiting(1))
    model, lines = fem.Model(**keys), 0
    whole = model.run().history("force", tendon="cable", x=3000)

    def run(last, **options):
        def trace(frame, event, _):
            nonlocal lines
            if not frame.f_code.co_filename.endswith(("journal.py", "recorder.py")):
                return None
            lines += event == "line"
            if lines == last:
                raise KeyboardInterrupt
            return trace

        before = sys.gettrace()
        sys.settrace(trace)
        try:
            model.run(**options)
        finally:
            sys.settrace(before)

    run(None)
    total, kept = lines, 0
    for last in range(total // 3, total, 7):
        lines = 0
        with pytest.raises(KeyboardInterrupt) as raised:
            run(last)
        if isinstance(raised.value, fem.Interrupted):
            part, kept = raised.value.results, kept + 1
            forces = part.history("force", tendon="cable", x=3000)
            assert np.array_equal(forces, whole[: len(forces)])
            assert part.summary()["stages"][-1]["ended"] == "interrupted"
    assert kept > 10


def test_steps_with_a_rigid_interface_say_so():
    assert "first pass" in interrupted(hogging(), 1).warnings[-1]


def test_a_quick_run_writes_nothing(path, monkeypatch):
    monkeypatch.setattr(checkpoint, "_AFTER_A_STAGE", 1e9)
    fem.Model(**composite()).run(checkpoint=path)
    assert not list(path.parent.iterdir())


def three_loads():
    return beam_r(stages=[loaded(DOWN.copy(), name=name, steps=1) for name in "abc"])


def test_later_stages_may_change_on_the_same_mesh(path):
    interrupted(keys := three_loads(), 2, checkpoint=path)
    keys["title"], keys["stages"][1]["loads"][0]["fz"] = "Mended", -7
    keys["stages"].append(loaded(DOWN, name="d", steps=1))
    resumed = fem.Model(**keys).run(rest := Counter(), checkpoint=path, resume=True)
    assert rest.stages == ["b", "c", "d"]
    assert_same(resumed, fem.Model(**keys).run())


@pytest.mark.parametrize(
    ("edit", "named"),
    [
        (lambda k: k["stages"][0]["loads"][0].update(fz=-1), "stage 'a' was finished"),
        (lambda k: k["materials"]["elastic"].update(E=31e3), "materials.elastic has changed"),
        (lambda k: k.update(geometry="large"), "'geometry' has changed"),
        (lambda k: k.update(supports=dict(reversed(k["supports"].items()))), "order of 'supports'"),
        (lambda k: k["stages"][2]["loads"][0].update(x=1234), "the mesh of members.beam"),
        (lambda k: k["stages"][2].update(days=5), "'days' of a later stage"),
    ],
)
def test_another_model_is_refused_by_name(edit, named, path):
    interrupted(keys := three_loads(), 2, checkpoint=path)
    edit(keys := copy.deepcopy(keys))
    before = path.read_bytes()
    with pytest.raises(fem.InputError, match=f"cannot resume.*{named}"):
        fem.Model(**keys).run(checkpoint=path, resume=True)
    assert path.read_bytes() == before


def test_a_model_that_is_run_twice_may_not_change(path):
    interrupted(keys := hogging(), 2, checkpoint=path)
    keys["stages"][-1]["steps"] = 3
    with pytest.raises(fem.InputError, match="first pass"):
        fem.Model(**keys).run(checkpoint=path, resume=True)


def test_another_versions_state_is_not_used_but_its_results_open(path, caplog):
    interrupted(three_loads(), 2, checkpoint=path)
    with h5py.File(path, "a") as file:
        file.attrs["version"] = "0.0.1"
        del file["state/arrays"]
    assert fem.read_results(path).status == "stopped"
    with caplog.at_level(logging.WARNING):
        fem.Model(**three_loads()).run(rest := Counter(), checkpoint=path, resume=True)
    assert rest.stages == ["a", "b", "c"]
    assert "fibrespan 0.0.1" in caplog.text


def test_a_checkpoint_never_replaces_a_result_file(path):
    (model := fem.Model(**three_loads())).run().save(path)
    with pytest.raises(fem.InputError, match="something else"):
        model.run(checkpoint=path)
    with pytest.raises(fem.InputError, match="checkpoint="):
        model.run(resume=True)


def test_modes_use_the_state_that_the_run_kept(path, monkeypatch):
    monkeypatch.setattr("fibrespan.fem.driver.driver._QUICKLY_REPEATED", -1.0)
    (results := fem.Model(**frictional()).run()).save(path)
    again = fem.read_results(path).vibration(2, stage="wait").frequencies
    monkeypatch.setattr(
        staging.StagedAnalysis, "run_stage", lambda *_: pytest.fail("it was run again")
    )
    assert np.array_equal(results.vibration(2, stage="wait").frequencies, again)


@pytest.mark.parametrize(
    ("until", "geometry", "load", "warns"),
    [
        (True, "large", {"fz": -1}, True),
        (False, "large", {"fx": -1e4}, True),
        (False, "large", {"fz": -1}, False),
        (True, "small", {"fz": -1}, False),
    ],
)
def test_a_bare_girders_buckling_load_is_doubted(until, geometry, load, warns):
    goal = {"until": {"probe": "sag", "value": -1}} if until else {}
    strip = {"shape": "rectangle", "material": "elastic", "width": 50}
    parts = [strip | {"name": "web", "depth": 600}, strip | {"name": "slab", "depth": 50, "z": 600}]
    keys = spatial(
        loaded(point(SPAN / 2, **load), **goal),
        {"name": "cast", "build": ["beam.slab"]},
        supports=forks(),
        sections={"main": {"parts": parts}},
        probes={"sag": {"quantity": "uz", "member": "beam", "x": SPAN / 2}},
        geometry=geometry,
    )
    assert any("shear centre" in text for text in fem.Model(**keys).run().warnings) == warns


def test_a_warning_keeps_its_code_through_a_checkpoint(path):
    probes = {"sag": {"quantity": "uz", "member": "beam", "x": SPAN / 2}}
    lifted = loaded(DOWN, name="lifted", until={"probe": "sag", "value": 1})
    keys = beam_r(stages=[lifted, loaded(DOWN, name="last", steps=1)], probes=probes)
    whole = fem.Model(**keys).run(counter := Counter())
    interrupted(keys, len(counter.stages), checkpoint=path)
    resumed = fem.Model(**keys).run(rest := Counter(), checkpoint=path, resume=True)
    assert rest.stages == ["last"]
    assert resumed.warnings == whole.warnings
    (warning,) = resumed.warnings
    assert (warning.code, warning.place) == ("negative-load-factor", "stage 'lifted'")
