import io
import tomllib
import warnings
from functools import cache
from importlib.resources import files

import numpy as np
import pytest
from matplotlib import font_manager
from matplotlib.text import Text

from fibrespan import fem
from fibrespan.fem.output.plots import lettering
from fibrespan.fem.output.plots.lettering import drawing_for_a_page
from models import INERTIA, SPAN, E, beam_r, clamp, pin, roller, tendon

KINDS = ("overview", "load-deflection", "deformed", "forces", "section", "tendon", "prestress")


def example():
    return tomllib.loads((files("fibrespan.examples") / "external_tendon.toml").read_text())


def stopped():
    keys = example()
    keys["stages"][1] = {"name": "test", "loads": [{"member": "beam", "x": 2600, "fz": -200}]}
    return keys


def two_spans():
    points = [{"x": 0, "e": 0}, {"x": SPAN, "e": -150, "mid": 200}]
    points.append({"x": 2 * SPAN, "e": 0, "mid": 200})
    return beam_r(
        2 * SPAN,
        supports={"left": pin(0), "middle": roller(SPAN), "right": roller(2 * SPAN)},
        tendons={"cable": tendon("bonded", points, friction=0.2, wobble=2e-6, anchor_set=4)},
        stages=[
            {"name": "prestress", "stress": ["cable"]},
            {"name": "dead", "loads": [{"member": "beam", "qz": -0.01}]},
            {"name": "live", "loads": [{"member": "beam", "x": 4000, "fz": -100}]},
        ],
    )


def portal():
    ends = {"left": ([0, 0], [0, 5000]), "beam": ([0, 5000], [8000, 5000])}
    ends["right"] = [8000, 5000], [8000, 0]
    members = {name: {"start": a, "end": b, "section": "main"} for name, (a, b) in ends.items()}
    members["beam"]["hinges"] = [5500]
    loads = [{"member": "beam", "qz": -0.02}, {"at": [0, 5000], "fx": 40}]
    return beam_r(
        members=members,
        supports={"a": clamp(0, "left"), "b": pin(5000, "right")},
        stages=[{"name": "load", "loads": loads}],
    )


def truss(bays=4):
    joints = [[1500 * i, 2000 * (i % 2)] for i in range(2 * bays + 1)]
    members = {
        f"bar {i}-{i + j}": {"start": a, "end": b, "section": "bar", "type": "truss"}
        for j in (1, 2)
        for i, (a, b) in enumerate(zip(joints, joints[j:], strict=False))
    }
    return beam_r(
        sections={"bar": {"shape": "properties", "material": "strand", "area": 2000}},
        members=members,
        supports={
            "a": {"at": joints[0], "fix": ["ux", "uz"]},
            "b": {"at": joints[-1], "fix": ["uz"]},
        },
        stages=[{"name": "load", "loads": [{"at": joints[2], "fz": -100}]}],
    )


def right_to_left():
    return beam_r(
        member={"start": [SPAN, 0], "end": [0, 0]},
        tendons={"cable": tendon("external", [(0, 0), (3000, 500), (SPAN, 0)], force=200)},
        stages=[
            {"name": "prestress", "stress": ["cable"]},
            {"name": "load", "loads": [{"member": "beam", "x": 3000, "fz": -100}]},
        ],
    )


def odd_names():
    name = "主桁 $\\nonsense{$"
    bars = [{"material": "strand", "area": 500, "z": 50}]
    box = {"shape": "polygon", "material": "elastic", "bars": bars}
    box["points"] = [[-300, 0], [300, 0], [900, 600], [-900, 600]]
    box["holes"] = [[[-200, 150], [200, 150], [400, 450], [-400, 450]]]
    return beam_r(
        title=name,
        sections={"main": box},
        members={name: {"start": [0, 0], "end": [SPAN, 0], "section": "main"}},
        supports={"left": pin(0, name), "right": roller(SPAN, name)},
        tendons={name: tendon("unbonded", [(0, 250), (SPAN, 250)], member=name)},
        stages=[{"name": f"_{name}", "stress": [name], "loads": [{"member": name, "qz": -0.01}]}],
        probes={name: {"quantity": "uz", "member": name, "x": SPAN / 2}},
    )


@cache
def results_of(keys):
    return fem.Model(**keys()).run()


def texts(figure):
    return [" ".join(text.get_text().split()) for text in figure.findobj(Text)]


def labels(axes):
    return [text.get_text() for text in axes.texts]


def drawn(axes, gid):
    (artist,) = axes.findobj(lambda each: each.get_gid() == gid)
    return artist


def diagram(axes):
    """Of the first member, without the points that close it."""
    return drawn(axes, "diagram").get_segments()[0][1:-1].T


@pytest.mark.parametrize("keys", [example, stopped, two_spans, portal, truss, odd_names])
def test_the_overview_of_any_model_renders_without_a_warning(keys):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        results_of(keys).plot().savefig(io.BytesIO(), format="raw", dpi=30)


@pytest.mark.parametrize("kind", KINDS)
def test_names_stay_plain_text(kind):
    figure = results_of(odd_names).plot(kind)
    with_dollars = [text for text in figure.findobj(Text) if "$" in text.get_text()]
    assert with_dollars
    assert not any(text.get_parse_math() for text in with_dollars)


def test_shear_jumps_at_the_load_and_peaks_are_labelled():
    axial, shear, moment = results_of(beam_r).plot("forces").axes
    x, force = diagram(shear)
    assert force[x == SPAN / 2] == pytest.approx([50, -50])
    assert np.abs(force) == pytest.approx(50)
    assert labels(axial) == ["zero throughout"]
    assert sorted(labels(shear)) == ["50", "−50"]
    assert labels(moment) == ["250000"]
    assert moment.yaxis_inverted()
    assert moment.get_ylabel() == "My [kN·mm]"


def test_a_peak_between_nodes_is_found():
    stages = [{"name": "load", "loads": [{"member": "beam", "qz": -0.008}]}]
    results = fem.Model(**beam_r(member={"elements": 1}, stages=stages)).run()
    assert labels(results.plot("forces").axes[2]) == ["100000"]


def test_a_joint_in_a_girder_is_not_labelled_as_a_peak():
    ends = {"beam": [2000, SPAN], "stub": [2000, 0]}
    members = {n: {"start": [a, 0], "end": [b, 0], "section": "main"} for n, (a, b) in ends.items()}
    supports = {"left": pin(2000, "stub"), "right": roller(SPAN - 2000)}
    stages = [{"name": "load", "loads": [{"at": [SPAN / 2, 0], "fz": -100}]}]
    results = fem.Model(**beam_r(members=members, supports=supports, stages=stages)).run()
    assert labels(results.plot("forces").axes[2]) == ["250000"]


def test_a_member_drawn_right_to_left_is_shown_where_it_is():
    results = results_of(right_to_left)
    _, shear, moment = results.plot("forces").axes
    x, values = diagram(moment)
    assert x[values.argmax()] == pytest.approx(SPAN - 3000)
    assert "right to left in beam" in shear.get_title("left")
    x, values = diagram(results.plot("forces", member="beam").axes[2])
    assert x[values.argmax()] == pytest.approx(3000)


def test_a_frames_moment_is_drawn_on_the_tension_side():
    column = {"start": [0, 0], "end": [0, 3000], "section": "main"}
    stages = [{"name": "load", "loads": [{"at": [0, 3000], "fx": 10}]}]
    for member in (column, column | {"start": column["end"], "end": column["start"]}):
        foot = {"foot": {"at": [0, 0], "fix": ["ux", "uz", "ry"]}}
        results = fem.Model(**beam_r(members={"c": member}, supports=foot, stages=stages)).run()
        x, z = diagram(results.plot("forces").axes[2])
        assert x[z.argmin()] < 0


def test_a_truss_shows_its_greatest_tension_and_compression():
    (axial,) = results_of(truss).plot("forces").axes
    assert {"93.75", "−112.5"} <= set(labels(axial))


def test_primary_and_secondary_moments_add_up():
    figure = results_of(two_spans).plot("prestress")
    assert any(text.startswith("End of stage 'prestress'") for text in texts(figure))
    primary, secondary, total = (diagram(axes)[1] for axes in figure.axes)
    assert np.abs(secondary).max() > 0.1 * np.abs(primary).max()
    assert primary + secondary == pytest.approx(total, abs=1)
    assert len({axes.get_ylim() for axes in figure.axes}) == 1


def test_an_external_tendon_is_straight_between_deviators_that_move_with_the_beam():
    results = results_of(example)
    (axes,) = results.plot("deformed", magnification=3).axes
    points = drawn(axes, "tendon cable").get_xydata()
    assert len(points) == 4
    at_rest = results.value("eccentricity", tendon="cable", x=1700, step=0)
    deflection = results.value("uz", member="beam", x=1700)
    assert points[1, 1] == pytest.approx(3 * deflection - at_rest, abs=0.5)
    assert "× 3" in axes.get_title("left")


def test_section_stresses_are_those_of_beam_theory():
    figure = results_of(beam_r).plot("section", x="2.5 m")
    stress, z = drawn(figure.axes[2], "stress").get_xydata()[1:-1].T
    assert stress == pytest.approx(1000 * 50 * 2500 * (300 - z) / INERTIA, abs=1e-6)
    assert "beam at x = 2500 mm" in texts(figure)


def test_the_section_is_by_default_where_it_failed_or_the_moment_is_greatest():
    figure = results_of(example).plot("section")
    x = results_of(example).events[-1].x
    assert {f"beam at x = {x:.6g} mm", "−3.5", "−40"} <= set(texts(figure))
    stress = results_of(example).value("stress", tendon="cable", x=x)
    assert f"cable {stress:.0f}" in labels(figure.axes[3])
    assert "beam at x = 3000 mm from its start" in texts(results_of(right_to_left).plot("section"))


def test_events_lie_on_the_load_deflection_curve():
    results = results_of(example)
    (axes,) = results.plot("load-deflection").axes
    curve, *marks = axes.lines
    assert curve.get_xdata() == pytest.approx(results.history("deflection", stage="test"))
    events = [event for event in results.events if event.stage == "test"]
    for event, mark in zip(events, marks, strict=True):
        ((deflection, factor),) = mark.get_xydata()
        assert event.description in mark.get_label()
        assert factor == pytest.approx(event.load_factor)
        assert deflection == pytest.approx(np.interp(factor, *curve.get_xydata().T[::-1]))


def test_with_no_probe_the_greatest_displacement_is_followed():
    (axes,) = results_of(beam_r).plot("load-deflection").axes
    assert axes.get_xlabel() == "uz of beam at x = 5000 mm [mm]"
    assert axes.lines[0].get_xdata()[-1] == pytest.approx(-100 * SPAN**3 / (48 * E * INERTIA))


def test_each_stage_with_loads_has_its_own_curve():
    titles = [axes.get_title("left") for axes in results_of(two_spans).plot("load-deflection").axes]
    assert titles == ["Loading in stage 'dead'", "Loading in stage 'live'"]


def test_every_loss_has_its_line():
    results = results_of(two_spans)
    (axes,) = results.plot("tendon").axes
    for line, force in zip(axes.lines, results.losses("cable").forces.values(), strict=True):
        assert line.get_ydata() == pytest.approx(force)


@pytest.mark.parametrize("kind", KINDS)
def test_every_picture_of_a_stopped_run_says_so(kind):
    assert any("STOPPED in stage 'test'" in text for text in texts(results_of(stopped).plot(kind)))


def test_an_earlier_step_is_named_and_drawn():
    results = results_of(example)
    factor, before = results.load_factors("test")[3], results.stages[0].steps
    for options in ({"stage": "test", "step": 3}, {"step": before + 3}):
        figure = results.plot("forces", **options)
        assert any(f"'test', step 3 of {results.stages[1].steps}" in t for t in texts(figure))
        x, shear = diagram(figure.axes[1])
        assert -np.diff(shear[x == 2150]) == pytest.approx(factor / 2, rel=1e-3)


@pytest.mark.parametrize(
    ("keys", "kind", "options", "words"),
    [
        (example, "force", {}, "did you mean 'forces'"),
        (example, "tendon", {"x": 3}, "'x' does not apply to the 'tendon' plot"),
        (example, "tendon", {"tendon": "cabel"}, "did you mean 'cable'"),
        (example, "forces", {"stage": "tset"}, "did you mean 'test'"),
        (example, "forces", {"step": 9999}, "no step 9999"),
        (example, "forces", {"member": "bean"}, "did you mean 'beam'"),
        (example, "load-deflection", {"probe": "cabel"}, "did you mean 'cable'"),
        (example, "deformed", {"magnification": 0}, "above zero"),
        (example, "section", {"x": "3 kN"}, "x: 'kN' is a force"),
        (example, "section", {"x": 9000}, "9000 mm"),
        (portal, "section", {"x": 100}, "give 'member'"),
        (portal, "tendon", {}, "no tendons"),
        (portal, "prestress", {}, "no tendons"),
        (truss, "section", {}, "no depth"),
    ],
)
def test_what_cannot_be_drawn_is_refused_by_name(keys, kind, options, words):
    with pytest.raises(fem.InputError, match=words):
        results_of(keys).plot(kind, **options)


def test_tiny_values_have_their_power_of_ten_in_each_tick():
    keys = beam_r(stages=[{"name": "load", "loads": [{"member": "beam", "x": 5000, "fz": -4e-7}]}])
    figure = fem.Model(**keys).run().plot("precamber")
    figure.draw_without_rendering()
    axis = figure.axes[0].yaxis
    shown = [float(label.get_text().replace("−", "-")) for label in axis.get_ticklabels()]
    assert shown == pytest.approx(axis.get_ticklocs(), rel=1e-3, abs=1e-20)
    assert not axis.get_offset_text().get_text()


@pytest.mark.parametrize("axis", ["centroid", "top"])
def test_a_moment_says_if_it_is_not_about_the_centroid(axis):
    keys = beam_r(member={"axis": axis}, stages=[{"name": "none"}])
    title = fem.Model(**keys).run().plot("forces").axes[2].get_title("left")
    assert ("not the centroid" in title) == (axis == "top")


def test_a_font_that_is_installed_after_matplotlib_is_found(monkeypatch):
    def forget():
        for cached in (lettering._font_files, lettering._family_with, lettering._add_new_fonts):
            cached.cache_clear()

    manager, letter = font_manager.fontManager, "\N{MATHEMATICAL BOLD FRAKTUR CAPITAL A}"
    files = [font.fname for font in manager.ttflist if "STIXGeneral" in font.name]
    monkeypatch.setattr(manager, "ttflist", [f for f in manager.ttflist if f.name == "DejaVu Sans"])
    for installed, expected in (([], "\\U0001d56c"), (files, letter)):
        monkeypatch.setattr(font_manager, "findSystemFonts", installed.copy)
        forget()
        found = lettering.drawable(letter)
        forget()
        assert found == expected


def test_japanese_letters_take_the_room_of_two():
    with drawing_for_a_page():  # where they need no installed font
        assert lettering.wrapped("主桁 の緊張 ab cd", 6, 4) == ["主桁", "の緊張", "ab cd"]
        assert lettering.cut_to("一二三四五六七八", 8) == "一二…七八"
        assert lettering.cut_to("abcdefgh", 8) == "abcdefgh"
