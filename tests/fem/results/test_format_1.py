"""Files of format 1, as they were first written. Every release must open them."""

import json
import math
import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest
from girders import E_SLAB, EI_STEEL, SLAB_AREA, SPAN, Q, newmark, sag
from pytest import approx

from fibrespan import fem
from fibrespan.core.diagnostics import ModelWarning

SAMPLES = Path(__file__).parent / "format_1"


def layout(path):
    found = {}
    with h5py.File(path) as file:
        file.visititems(
            lambda name, own: found.update(
                {name: (getattr(own, "ndim", 0), getattr(own, "dtype", 0))}
            )
        )
        return set(file.attrs), file.attrs["format"], found


@pytest.mark.parametrize("name", ["plane", "space"])
def test_a_sample_holds_its_model_and_lacks_only_the_laws_of_format_2(name, tmp_path):
    results, model = (
        fem.read_results(SAMPLES / f"{name}.h5"),
        fem.read_model(SAMPLES / f"{name}.toml"),
    )
    assert (results.model, results.summary()["status"]) == (model, "completed")
    model.run().save(tmp_path / "today.h5")
    attributes, number, datasets = layout(SAMPLES / f"{name}.h5")
    assert number == 1
    assert layout(tmp_path / "today.h5") == (attributes, 2, datasets | {"laws": datasets["log"]})


def test_its_warnings_get_a_neutral_code_and_format_2_keeps_any_code(tmp_path):
    text = "tendons.cable: it is slack; check its force"
    shutil.copy(SAMPLES / "plane.h5", tmp_path / "old.h5")
    with h5py.File(tmp_path / "old.h5", "r+") as file:
        log = json.loads(file.pop("log")[...].tobytes()) | {"warnings": [text]}
        file["log"] = np.frombuffer(json.dumps(log).encode(), dtype=np.uint8)
    results = fem.read_results(tmp_path / "old.h5")
    assert results.warnings == [text]

    results.solution.log.warnings.append(ModelWarning("slack-tendon", "tendons.a: b", "it sags"))
    results.save(tmp_path / "new.h5")
    assert [(w.code, w.place, w.text) for w in fem.read_results(tmp_path / "new.h5").warnings] == [
        ("unclassified", "", text),
        ("slack-tendon", "tendons.a: b", "it sags"),
    ]


def test_the_plane_sample():
    results, middle = fem.read_results(SAMPLES / "plane.h5"), {"member": "beam", "x": SPAN / 2}
    assert results.value("sag", stage="steel") == approx(-sag(EI_STEEL), rel=1e-4)
    assert results.value("force", tendon="ケーブル/1", x=3000, stage="slab") == approx(1000)
    assert results.losses("ケーブル/1").jacks[0].elongation == approx(1000 * SPAN / 200e3, rel=1e-3)
    crept = -1000 / SLAB_AREA / E_SLAB * (1 + 2 * (1 - math.exp(-1)))
    assert results.value("strain", z=475, stage="creep", **middle) == approx(crept, rel=1e-3)
    assert results.times("creep") == approx([0, 25, 50, 75, 100])
    added, _, slip = newmark(50, 0)
    assert results.value("sag") == approx(-sag(EI_STEEL) - added, rel=1e-3)
    slips = results.history("slip", member="beam", x=0, stage="service")
    assert abs(slips[-1] - slips[0]) == approx(slip, rel=1e-3)
    assert results.value("Rz", support="left") == approx(Q * SPAN)


def test_the_spatial_sample():
    results, length = fem.read_results(SAMPLES / "space.h5"), 4
    tip = [results.value(name, member="beam", x=length) for name in ("uz", "uy", "rx")]
    bending = length**3 / (3 * 30e6)
    assert tip == approx([-10 * bending / 4e-3, 3 * bending / 1e-3, 5 * length / (12.5e6 * 2e-3)])
    held = [results.value(name, support="root") for name in ("Ry", "Rz", "RMx", "RMy", "RMz")]
    assert held == approx([-3, 10, -5, -10 * length, -3 * length])
    assert results.history("T", member="beam", x=1) == approx([0, 2.5, 5])
