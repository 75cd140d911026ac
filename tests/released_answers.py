"""The questions whose answers a release must keep, asked through the public interface alone.

`tests/released/answers.json` was written by this script, run with release 0.1.0 (commit 7df3c4d),
which also saved the result files beside it. Never write them again with a later release.
"""

import json
import lzma
import tempfile
from dataclasses import asdict
from pathlib import Path

import numpy as np

from fibrespan import fem

FOLDER = Path(__file__).parent / "released"
MODELS = sorted(path.stem for path in (FOLDER / "models").glob("*.toml"))
SAVED = ["curved_box", "external_tendon", "precast_slab", "pretensioned", "two_span_bonded"]


def run(name):
    return fem.read_model(FOLDER / "models" / f"{name}.toml").run()


def read(name, scratch):
    path = Path(scratch) / f"{name}.h5"
    path.write_bytes(lzma.decompress((FOLDER / "results" / f"{name}.h5.xz").read_bytes()))
    return fem.read_results(path)


def numbers_in(value):
    if isinstance(value, dict):
        value = list(value.values())
    if isinstance(value, list | tuple | np.ndarray):
        return [number for entry in value for number in numbers_in(entry)]
    return [float(value)] if isinstance(value, float) else []


def answers(results):
    """Lists of numbers, by question. Those of one list share a unit."""
    keys = results.model.to_dict()
    stages = [stage["name"] for stage in keys["stages"] if stage.get("until") != "failure"]
    after = {"stage": stages[-1]}
    found = {"load factors": [stage.load_factor for stage in results.stages]}
    for probe in keys.get("probes", ()):
        found[f"probe {probe}"] = [results.value(probe, stage=stage) for stage in stages]
    members = list(keys.get("members", ()))[:2] or ["deck_girder1"]
    for member in members:
        place = {"member": member, "x": results.nodes(member)[-1] * np.array([0.13, 0.41, 0.77])}
        for quantity in ("uz", "N", "Vz", "My", "My_secondary"):
            found[f"{quantity} of {member}"] = results.value(quantity, **place, **after)
        found[f"stress in {member}"] = results.value("stress", z=0, **place, **after)
    for tendon in list(keys.get("tendons", ()))[:2]:
        losses = asdict(results.losses(tendon))
        found[f"jacks of {tendon}"] = numbers_in(losses.pop("jacks"))
        found[f"losses of {tendon}"] = numbers_in(losses)[::7]
    found["frequencies"] = results.vibration(3, **after).frequencies
    for name in (*keys.get("traffic", ()), *keys.get("combinations", ())):
        x = results.nodes(members[0])[-1] * np.array([0.13, 0.41, 0.77])
        for quantity in ("My", "Vz", "uz"):
            envelope = results.envelope(quantity, name=name, member=members[0], x=x)
            found[f"{quantity} under {name}"] = [*envelope.max, *envelope.min]
    return {question: [float(number) for number in values] for question, values in found.items()}


if __name__ == "__main__":
    kept = {}
    for name in MODELS:
        kept[name] = answers(results := run(name))
        if name in SAVED:
            with tempfile.TemporaryDirectory() as scratch:
                results.save(path := Path(scratch) / "saved.h5")
                packed = lzma.compress(path.read_bytes())
            (FOLDER / "results" / f"{name}.h5.xz").write_bytes(packed)
    lines = (f"{json.dumps(name)}: {json.dumps(each)}" for name, each in kept.items())
    (FOLDER / "answers.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
