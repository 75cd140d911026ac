"""How time and memory grow with the number of time steps, on a girder that creeps and slips."""

import gc
import tracemalloc
from collections.abc import Sequence
from statistics import median
from time import process_time
from typing import NamedTuple

from fibrespan import fem
from fibrespan.fem.analysis import recorder

HEADINGS = "Time steps", "CPU time", "A step", "Ratio (range)", "Working memory", "Ratio", "Results"
_SPANS, _SPAN, _DAYS = 4, 30.0, 10_000


class Memory(NamedTuple):
    """Bytes held at the last step."""

    working: int
    results: int


def build(steps: int) -> fem.Model:
    climate = {"model": "EN1992", "humidity": 70}
    steel = {"depth": 1.8, "flange_width": 0.5, "flange_thickness": 0.03, "web_width": 0.016}
    slab = {"width": 3.0, "depth": 0.25, "z": 1.8}
    parts = [
        {"name": "steel", "material": "steel", "shape": "i", **steel},
        {"name": "slab", "material": "concrete", "shape": "rectangle", **slab},
    ]
    girder = {
        "start": [0, 0],
        "end": [_SPANS * _SPAN, 0],
        "section": "composite",
        "elements": 50 * _SPANS,
        "interface": {"part": "slab", "stiffness": "1000 MPa"},
    }
    return fem.Model(
        units={"length": "m", "force": "kN", "stress": "MPa"},
        materials={
            "steel": {"type": "steel", "fy": 355},
            "concrete": {
                "type": "concrete",
                "fc": 40,
                "ft": 0,
                "creep": climate,
                "shrinkage": climate,
            },
        },
        sections={"composite": {"parts": parts}},
        members={"girder": girder},
        supports={
            f"support{n}": {
                "member": "girder",
                "x": n * _SPAN,
                "fix": ["uz"] if n else ["ux", "uz"],
            }
            for n in range(_SPANS + 1)
        },
        stages=[{"name": "weight"}, {"name": "service", "days": _DAYS, "steps": steps}],
    )


def cpu_seconds(steps: int) -> float:
    model = build(steps)
    start = process_time()
    results = model.run()
    seconds = process_time() - start
    if results.status != "completed" or results.stages[-1].steps != steps:
        raise RuntimeError(f"{steps} time steps were asked for, but: {results.stages[-1]}")
    return seconds


def memory(steps: int) -> Memory:
    """Of all that the run allocates, the results are what the module that keeps steps does."""
    model, snapshots = build(steps), []

    def at_the_last_step(stage: str, step: int, share: float) -> None:
        if stage == "service" and share == 1:
            gc.collect()
            snapshots.append(tracemalloc.take_snapshot())

    tracemalloc.start()
    try:
        model.run(at_the_last_step)
    finally:
        tracemalloc.stop()
    sizes = {each.traceback[0].filename: each.size for each in snapshots[0].statistics("filename")}
    results = sizes.pop(recorder.__file__)
    return Memory(sum(sizes.values()), results)


def growth(counts: Sequence[int], rounds: int) -> list[list[str]]:
    """Rows under `HEADINGS`; ratios are to the first count. The counts take turns."""
    build(1).run()  # loads the kernels and fits the Kelvin chain
    turns = [[cpu_seconds(steps) / steps for steps in counts] for _ in range(rounds)]
    memories, rows = [memory(steps) for steps in counts], []
    for column, (steps, held) in enumerate(zip(counts, memories, strict=True)):
        per_step = median(turn[column] for turn in turns)
        ratios = [turn[column] / turn[0] for turn in turns]
        rows.append(
            [
                str(steps),
                f"{steps * per_step:.2f} s",
                f"{1000 * per_step:.2f} ms",
                f"{median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})",
                f"{held.working / 1e6:.2f} MB",
                f"{held.working / memories[0].working:.2f}",
                f"{held.results / 1e6:.0f} MB",
            ]
        )
    return rows
