"""Results that are saved, reopened or pickled."""

import json
import pickle

import h5py
import numpy as np
import pytest

from fibrespan import fem
from models import SPAN, beam_r, loaded, of_material, parabola, point, prestressed, run, tendon

QUESTIONS = [
    *(
        (quantity, {"member": "beam", "x": [0, 1234, 5000]})
        for quantity in ("uz", "ry", "N", "Vz", "My", "My_secondary", "curvature")
    ),
    ("stress", {"member": "beam", "x": 4000, "z": [0, 600]}),
    ("Rz", {"support": "left"}),
    *((quantity, {"tendon": "cable", "x": 3000}) for quantity in ("force", "slip", "eccentricity")),
]


@pytest.fixture(scope="module", params=["failure", None], ids=["completed", "stopped"])
def results(request):
    cable = tendon("bonded", parabola(200), friction=0.2, anchor_set=3)
    stage = loaded(point(SPAN / 2, fz=-5000), name="試験/1", until=request.param)
    probes = {"a/b": {"quantity": "uz", "member": "beam", "x": 5000}}
    keys = of_material(prestressed(cable, stage, probes=probes), type="concrete", fc=40)
    return fem.Model(**keys).run()


def saved_and_opened(results, folder):
    results.save(folder / "new" / "beam.h5")
    return fem.read_results(folder / "new" / "beam.h5")


def pickled(results, _):
    return pickle.loads(pickle.dumps(results))


@pytest.mark.parametrize("copy", [saved_and_opened, pickled])
def test_a_copy_gives_the_same_answers(results, copy, tmp_path):
    other = copy(results, tmp_path)
    assert other.model == results.model
    assert json.dumps(other.summary()) == json.dumps(results.summary())
    assert other.losses("cable").jacks == results.losses("cable").jacks
    for quantity, place in QUESTIONS:
        assert np.array_equal(other.history(quantity, **place), results.history(quantity, **place))


def test_a_model_can_be_pickled():
    model = fem.Model(**beam_r())
    assert pickle.loads(pickle.dumps(model)) == model


@pytest.fixture
def path(tmp_path):
    run(beam_r()).save(tmp_path / "beam.h5")
    return tmp_path / "beam.h5"


@pytest.mark.parametrize("kept", [0, 7, 0.5, 0.99])
def test_a_file_cut_short_is_refused(path, kept):
    content = path.read_bytes()
    path.write_bytes(content[: kept if isinstance(kept, int) else int(kept * len(content))])
    with pytest.raises(fem.InputError, match=r"beam\.h5: .*damaged.*run again"):
        fem.read_results(path)


def test_a_changed_number_is_noticed(path):
    content = path.read_bytes()
    with h5py.File(path) as file:
        start = content.index(file["members/0/motion"][-1].tobytes())
    path.write_bytes(content[: start + 60] + b"\x55" + content[start + 61 :])
    with pytest.raises(fem.InputError, match="damaged"):
        fem.read_results(path)


def test_a_changed_model_is_noticed(path):
    content = path.read_bytes()
    assert b'"width": 200.0' in content
    path.write_bytes(content.replace(b'"width": 200.0', b'"width": 300.0'))
    with pytest.raises(fem.InputError, match="damaged"):
        fem.read_results(path)


def test_a_missing_array_is_noticed(path):
    with h5py.File(path, "a") as file:
        del file["members/0/forces"]
    with pytest.raises(fem.InputError, match="damaged"):
        fem.read_results(path)


def test_a_later_format_asks_for_an_upgrade(path):
    with h5py.File(path, "a") as file:
        file.attrs["format"] = 3
    with pytest.raises(fem.InputError, match=r"format 3.*upgrade"):
        fem.read_results(path)


def test_foreign_and_missing_files_are_refused(tmp_path):
    with h5py.File(tmp_path / "other.h5", "w") as file:
        file["numbers"] = [1, 2]
    with pytest.raises(fem.InputError, match="holds no fibrespan results"):
        fem.read_results(tmp_path / "other.h5")
    with pytest.raises(fem.InputError, match=r"none\.h5: cannot be read.*check the path"):
        fem.read_results(tmp_path / "none.h5")


def test_a_place_that_cannot_be_written_is_refused_and_left_clean(path):
    for place in (path / "inside.h5", path.parent):
        with pytest.raises(fem.InputError, match="cannot be written"):
            run(beam_r()).save(place)
    assert list(path.parent.iterdir()) == [path]
