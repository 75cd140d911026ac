"""Traffic in the end triangles of a skewed deck, against statics."""

from functools import cache

import numpy as np
import pytest
from girders_under_traffic import grillage, really_applied, run

from fibrespan import fem
from fibrespan.core.formats import reading_as_format
from fibrespan.fem.driver import driver
from fibrespan.fem.model.deck import Deck

SPAN, SKEW, EDGE = 20, 0.7, 5.0
DECKS = {
    "straight": {"skew": SKEW},
    "curved": {"skew": [-0.5, 0.3], "radius": 70, "angle": 1.0},
}
ELEMENTS = {"straight": 8, "curved": 32}  # elements are chords, whose error falls with the square
LM1 = {"model": "LM1", "carriageway": 10}
AXLE = {"axles": 100, "track": 2, "lanes": [3.5]}


def bridge(name, traffic=LM1):
    girder = {"section": "main", "elements": ELEMENTS[name]}
    return grillage(traffic, spans=[SPAN], overhang=1.25, girder=girder, **DECKS[name])


@cache
def results_of(name):
    return run(bridge(name))


def bearings(results):
    """Return the supports' names, and their places in plan."""
    spec = results.solution.spec
    points = [spec.members[s.member].position(s.x)[:2] for s in spec.supports.values()]
    return list(spec.supports), np.array(points) / 1000


def first_station(y):
    """On the straight deck. Stations start with the third girder, at y = 1.25."""
    return (1.25 - y) * np.tan(SKEW)


@pytest.mark.parametrize("name", DECKS)
def test_a_load_on_the_deck_keeps_its_force_and_moments_and_one_off_it_gives_nothing(name):
    results = results_of(name)
    deck = Deck.model_construct(spans=(SPAN,), girders=4, spacing=2.5, **DECKS[name])
    names, points = bearings(results)
    lines = [results.influence_line("Rz", support=support) for support in names]
    y = np.linspace(-EDGE, EDGE, 23)
    inwards = np.array([-2, -0.3, -0.002, 0.002, 0.3, 1, 2, 4])[:, None]
    for end, sign in enumerate((1, -1)):
        chainages = deck.stations_at(y)[end] + sign * inwards
        x = (chainages - deck.stations[0, 2]) * deck.stretch(1.25)
        reactions = np.stack([line.at(x, y) for line in lines], axis=-1)
        assert not reactions[:3].any()
        assert reactions[3:].sum(axis=-1) == pytest.approx(1, abs=1e-7)
        assert reactions[3:] @ points == pytest.approx(
            deck.point(chainages, y)[3:, :, :2], abs=1e-5
        )


def test_the_values_on_the_centre_line_add_up_to_the_load():
    results = results_of("straight")
    lines = [results.influence_line("Rz", support=name) for name in bearings(results)[0]]
    total, x = sum(line.values for line in lines), lines[0].x
    assert total == pytest.approx(1.0 * (np.abs(x - first_station(0) - SPAN / 2) < SPAN / 2 + 1e-5))
    assert np.trapezoid(total, x) == pytest.approx(SPAN, rel=1e-5)
    assert lines[0].at(x, 0) == pytest.approx(lines[0].values, abs=1e-6)


@pytest.mark.parametrize("name", DECKS)
@pytest.mark.parametrize(
    ("quantity", "place", "extreme"),
    [
        ("Rz", {"support": "d_bearing1_1"}, "maximum"),
        ("Rz", {"support": "d_bearing2_1"}, "maximum"),
        ("Rz", {"support": "d_bearing1_3"}, "minimum"),
        ("My", {"member": "d_girder2", "x": 0}, "minimum"),
        ("uz", {"member": "d_girder4", "x": 1}, "maximum"),
    ],
)
def test_the_worst_loads_give_the_extreme_in_a_stage(name, quantity, place, extreme):
    worst = getattr(results_of(name).envelope(quantity, **place), extreme)
    change = really_applied(bridge(name), worst.loads)
    assert change(quantity, **place) == pytest.approx(worst.value, rel=2e-3)


@pytest.mark.parametrize("support", ["d_bearing1_1", "d_bearing1_4", "d_bearing2_3"])
def test_the_worst_axle_against_brute_force(support):
    results = run(bridge("straight", AXLE))
    line, x = results.influence_line("Rz", support=support), np.arange(-5, 26, 0.001)
    effects = 50 * (line.at(x, 2.5) + line.at(x, 4.5))
    envelope = results.envelope("Rz", support=support)
    assert envelope.max[0] == pytest.approx(effects.max(), abs=0.1)
    assert envelope.min[0] == pytest.approx(effects.min(), abs=0.1)


@pytest.mark.parametrize("support", ["d_bearing1_1", "d_bearing1_2", "d_bearing1_4"])
def test_load_model_1_against_brute_force(support):
    results = results_of("straight")
    line = results.influence_line("Rz", support=support)
    x, y = np.arange(-5, 26, 0.01), np.arange(-49.5, 50) * 0.1
    strips = np.maximum(line.at(x, y[:, None]), 0).sum(axis=1) * 0.01 * 0.1
    centres = np.arange(-70, 71) * 0.05
    wheels = sum(line.at(x, centres[:, None] + side) for side in (-1, 1)) / 2
    tandems = (wheels[:, 120:] + wheels[:, :-120]).max(axis=1)
    lanes = np.clip((1.55 - np.abs(y - centres[:, None])) / 0.1, 0, 1) @ strips
    i, j, k = np.ix_(*[np.arange(len(centres))] * 3)
    fits = (abs(i - j) >= 60) & (abs(i - k) >= 60) & (abs(j - k) >= 60)
    gains = 300 * tandems[i] + 6.5 * lanes[i] + 200 * tandems[j] + 100 * tandems[k]
    found = results.envelope("Rz", support=support).maximum.value
    assert found == pytest.approx(gains[fits].max() + 2.5 * strips.sum(), rel=5e-3)


def test_a_lane_load_on_the_whole_deck_has_its_weight():
    """The lane sags the girder below it, so it is loaded from end to end."""
    keys = bridge("straight", {"model": "HL-93M", "lanes": [1], "multiple_presence": 1})
    results = run(keys)
    worst = results.envelope("uz", member="d_girder3", x=10).minimum
    names = bearings(results)[0]
    change = really_applied(keys, worst.loads)
    reactions = np.array([change("Rz", support=name) for name in names])
    (lane,) = worst.lanes
    assert reactions.sum() == pytest.approx(sum(lane.axles) + 9.3 * SPAN, rel=5e-3)


@pytest.mark.parametrize(("x", "extreme", "side"), [(0, "maximum", 1), (SPAN, "minimum", 0)])
def test_the_end_shear_leaves_out_what_acts_on_the_end_itself(x, extreme, side):
    """An axle on the section is outside it in a stage, and `coincident` has both values."""
    worst = getattr(results_of("straight").envelope("Vz", member="d_girder2", x=x), extreme)
    change = really_applied(bridge("straight"), worst.loads)
    assert change("Vz", member="d_girder2", x=x) == pytest.approx(worst.coincident["Vz"][side])


def test_a_stage_takes_the_worst_position_at_a_skewed_end():
    keys, place = bridge("straight"), {"support": "d_bearing2_4"}
    worst = {"name": "road", "quantity": "Rz", "extreme": "max"} | place
    results = run(keys | {"stages": [*keys["stages"], {"name": "worst", "traffic": worst}]})
    expected = results_of("straight").envelope("Rz", **place).maximum.value
    assert results.value("Rz", **place) == pytest.approx(expected, rel=1e-4)


def test_an_old_file_keeps_its_rule_and_says_so():
    with reading_as_format(1):
        definition = fem.Model(**bridge("straight")).definition
    old = fem.Results(driver._Driver(definition, None, None, None).solve())
    lines = [old.influence_line("Rz", support=name) for name in bearings(old)[0]]
    assert sum(line.at(1.5, 0) for line in lines) == pytest.approx(0.5)
    for answer in (lines[0], old.envelope("Rz", support="d_bearing1_1")):
        assert "load-lost-at-skewed-end" in [warning.code for warning in answer.warnings]
