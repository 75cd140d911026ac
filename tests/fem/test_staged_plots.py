import io
import warnings
from functools import cache

import numpy as np
import pytest
from pytest import approx
from staged_models import HALF, cantilever, composite

from fibrespan import fem
from models import SPAN, clamp


@cache
def results_of(keys):
    return fem.Model(**keys()).run()


def all_built():
    """Nothing stands at first, no days pass, and the members are not in line."""
    keys = cantilever()
    keys["members"]["tip"]["end"] = [HALF, HALF]
    keys |= {"supports": {"wall": clamp(0)}, "tendons": {}, "probes": {}}
    keys["stages"] = [
        {"name": "first", "build": ["beam", "wall"]},
        {"name": "second", "build": ["tip"], "loads": [{"member": "tip", "x": HALF, "fx": 1}]},
        {"name": "strike", "remove": ["tip"]},
    ]
    return keys


def drawn(axes, gid):
    return axes.findobj(lambda each: each.get_gid() == gid)


def diagram(axes):
    return drawn(axes, "diagram")[0].get_segments()[0][1:-1].T


def supports_in(axes):
    return sum(len(line.get_xdata()) for line in axes.lines if line.get_zorder() == 4)


@pytest.mark.parametrize("keys", [cantilever, composite, all_built])
def test_the_overview_of_every_stage_renders_without_a_warning(keys):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for stage in (None, *(each.name for each in results_of(keys).stages[:-1])):
            results_of(keys).plot(stage=stage).savefig(io.BytesIO(), format="raw", dpi=30)


@pytest.mark.parametrize(
    ("stage", "counts"), [("first", (1, 1, 0)), ("second", (2, 2, 1)), ("strike", (2, 1, 0))]
)
def test_only_what_stands_is_drawn(stage, counts):
    (axes,) = results_of(cantilever).plot("deformed", stage=stage).axes
    members = drawn(axes, "members")[0].get_paths()
    assert (len(members), supports_in(axes), len(drawn(axes, "tendon tie"))) == counts
    moment = results_of(cantilever).plot("forces", stage=stage).axes[2]
    assert (diagram(moment)[0].max(), supports_in(moment)) == (counts[0] * HALF, counts[1])


def test_a_history_runs_from_birth_on_a_logarithmic_axis():
    results = results_of(cantilever)
    axes = results.plot().axes[0]
    days, values = drawn(axes, "history")[0].get_data()
    assert axes.get_xscale() == "symlog"
    assert days[~np.isnan(values)][[0, -1]] == approx([10, 5010])
    assert values[-1] == approx(results.value("end"))
    days, _ = drawn(results.plot("history", stage="strike").axes[0], "history")[0].get_data()
    assert days[[0, -1]] == approx([0, 5000])


def test_a_history_without_days_or_probes_follows_the_point_that_moves_most():
    (axes,) = results_of(all_built).plot("history").axes
    assert axes.get_title("left").startswith("ux of tip at x = 5000 mm")
    assert axes.get_xscale() == "linear"


def test_precamber_leaves_out_what_moved_before_a_member_was_built():
    results = results_of(cantilever)
    x, values = diagram(results.plot("precamber").axes[0])
    sunk = [-results.value("uz", member="beam", x=HALF, stage=s) for s in ("first", "strike")]
    assert values[x == HALF] == approx([sunk[1], sunk[1] - sunk[0]])


def test_a_free_slab_slips_by_its_shortening():
    x, values = diagram(results_of(composite).plot("slip", stage="slab").axes[0])
    assert values == approx(1000 / (30 * 1e5) * (SPAN / 2 - x), abs=1e-3)


def test_a_section_shows_each_part_once_it_is_built_on_a_scale_of_its_own():
    results = results_of(composite)
    assert len(results.plot("section", stage="steel").axes) == 3
    _, _, steel, slab, _ = results.plot("section", stage="slab", x=HALF).axes
    assert drawn(slab, "stress")[0].get_xdata()[1:-1] == approx(-10, rel=1e-3)
    assert drawn(steel, "stress")[0].get_xdata().max() == approx(30, rel=1e-3)


def test_the_forces_of_one_part():
    axial = results_of(composite).plot("forces", stage="slab", part="slab").axes[0]
    assert diagram(axial)[1] == approx(-1000, rel=1e-3)


@pytest.mark.parametrize(
    ("keys", "kind", "options", "words"),
    [
        (cantilever, "section", {"stage": "first", "member": "tip"}, "'tip' is not built yet"),
        (cantilever, "forces", {"stage": "first", "member": "tip"}, "of stage 'first'"),
        (cantilever, "precamber", {"member": "top"}, "did you mean 'tip'"),
        (cantilever, "slip", {}, "no 'interface'"),
        (composite, "slip", {"stage": "steel"}, "no slipping part is active"),
        (composite, "forces", {"stage": "steel", "part": "slab"}, "no part named 'slab' is active"),
        (all_built, "deformed", {"step": 0}, "nothing is active"),
    ],
)
def test_what_is_not_there_is_refused(keys, kind, options, words):
    with pytest.raises(fem.InputError, match=words):
        results_of(keys).plot(kind, **options)
