"""Envelopes against hand calculations, another program, and a search by brute force."""

import csv
from itertools import permutations

import numpy as np
import pytest
from girders_under_traffic import AXLE, girder, grillage, in_space, really_applied, run

from fibrespan import fem

TWO_AXLES = {"member": "beam", "axles": [100, 100], "spacings": [4]}


def test_two_axles_on_a_simple_span(tmp_path):
    run(girder([20], TWO_AXLES, {"elements": 1})).save(tmp_path / "a.h5")
    envelope = fem.read_results(tmp_path / "a.h5").envelope("My", member="beam")
    worst = envelope.maximum
    assert (worst.value, worst.x) == pytest.approx((810, 9))
    assert worst.coincident["Vz"] == pytest.approx((90, -10))
    assert sorted(worst.lanes[0].x) == pytest.approx([9, 13])
    envelope.to_csv(tmp_path / "a.csv")
    rows = csv.DictReader((tmp_path / "a.csv").read_text().splitlines())
    row = next(row for row in rows if float(row["x [m]"]) == pytest.approx(9))
    assert float(row["with Vz after [kN]"]) == pytest.approx(-10)


def test_three_spans_against_pycba():
    """PyCBA 1.0.2: `run_vehicle` in steps of 0.05 m, in both directions. For shear, also
    `static_vehicle` with each axle 1 mm to either side of the section."""
    truck = {"member": "beam", "axles": [35, 145, 145], "spacings": [4.3, 4.3]}
    results = run(girder([20, 30, 25], truck))
    moments = results.envelope(
        "My", member="beam", x=[4, 8, 12, 16, 20, 26, 35, 44, 50, 55, 65, 70]
    )
    shears = results.envelope("Vz", member="beam", x=[4, 12, 26, 44, 55, 70])
    reactions = [results.envelope("Rz", support=f"s{n}") for n in range(4)]
    assert moments.max == pytest.approx(
        [
            775.86,
            1027.88,
            925.43,
            476.15,
            219.23,
            613.75,
            1274.67,
            671.58,
            135.81,
            572.78,
            1332.85,
            1006.53,
        ],
        rel=5e-3,
    )
    assert moments.min == pytest.approx(
        [
            -178.23,
            -356.47,
            -534.7,
            -712.94,
            -891.17,
            -371.23,
            -255.77,
            -540.76,
            -784.97,
            -627.98,
            -313.99,
            -156.99,
        ],
        rel=5e-3,
    )
    assert [r.max[0] for r in reactions] == pytest.approx([269.63, 320.62, 318.95, 279.4], rel=5e-3)
    assert [r.min[0] for r in reactions] == pytest.approx([-44.56, -42.63, -26.56, -31.4], rel=5e-3)
    assert shears.max == pytest.approx([193.96, 63.48, 241.85, 28.6, 250.14, 40.96], rel=5e-3)
    assert shears.min == pytest.approx([-44.56, -172.5, -31.67, -236.07, -18.75, -201.29], rel=5e-3)


@pytest.mark.parametrize(
    ("width", "axle", "line_load"),
    [(4, 300, 27 + 2.5), (5.6, 500, 2.8 * 11.5), (7, 500, 27 + 10), (13, 600, 27 + 25)],
)
def test_load_model_1_on_a_simple_span(width, axle, line_load):
    results = run(girder([20], {"member": "beam", "model": "LM1", "carriageway": width}))
    found = results.envelope("My", member="beam", x=10).maximum.value
    assert found == pytest.approx(axle * (5 + 4.4) + line_load * 50)
    found = results.envelope("Vz", member="beam", x=5).maximum.value
    assert found == pytest.approx(axle * (0.75 + 0.69) + line_load * 15 * 0.75 / 2)


@pytest.mark.parametrize(("width", "lanes"), [(4, 1.2), (6.5, 2), (11, 2.55), (15, 2.6)])
@pytest.mark.parametrize(("span", "vehicle"), [(8, 110 * 3.4), (30, 145 * 12.85 + 35 * 5.35)])
def test_hl93_takes_the_truck_or_the_tandem(width, lanes, span, vehicle):
    results = run(girder([span], {"member": "beam", "model": "HL-93M", "carriageway": width}))
    found = results.envelope("My", member="beam", x=span / 2).maximum.value
    assert found == pytest.approx(lanes * (1.33 * vehicle + 9.3 * span**2 / 8))


def test_hl93_in_feet_and_kips():
    keys = girder([100], {"member": "beam", "model": "HL-93", "lanes": [0]})
    results = run(keys | {"units": {"length": "ft", "force": "kip", "stress": "ksi"}})
    found = results.envelope("My", member="beam", x=50).maximum.value
    assert found == pytest.approx(1.2 * (1.33 * (32 * 43 + 8 * 18) + 0.64 * 1250))


@pytest.mark.parametrize(("span", "vehicle"), [(7, "truck"), (30, "two trucks")])
def test_hl93_over_a_pier_against_brute_force(span, vehicle):
    x = np.arange(-1500, 100 * span + 1500) * 0.02
    a = np.clip(span - np.abs(x - span), 0, None)
    line = a * (span**2 - a**2) / (4 * span**2)  # hogging over the pier

    def truck(gap):
        return 35 * line + 145 * (np.roll(line, 215) + np.roll(line, 215 + gap))

    lane, short = 9.3 * span**2 / 8, truck(215)
    one = 1.33 * max(truck(gap).max() for gap in range(215, 451)) + lane
    two = 0.9 * (1.33 * (short[1180:] + np.maximum.accumulate(short)[:-1180]).max() + lane)
    results = run(girder([span, span], {"member": "beam", "model": "HL-93M", "lanes": [0]}))
    worst = results.envelope("My", member="beam", x=span).minimum
    assert worst.value == pytest.approx(-1.2 * max(one, two), rel=1e-5)
    assert worst.lanes[0].vehicle == vehicle


def test_lanes_are_numbered_for_the_worst_on_a_grillage():
    results = run(grillage({"model": "LM1", "carriageway": 10}))
    x, y = np.arange(641) * 0.05, np.arange(-49.5, 50) * 0.1
    for member in ("d_girder1", "d_girder2"):
        line = results.influence_line("My", member=member, x=6)
        on_girders = [line.at(x, at) for at in (-3.75, -1.25, 1.25, 3.75)]
        beyond = [2 * on_girders[0] - on_girders[1], *on_girders, 2 * on_girders[3] - on_girders[2]]
        shares = np.array([np.interp(y, np.arange(-6.25, 7, 2.5), unit) for unit in np.eye(6)])
        strips = np.trapezoid(np.maximum(shares.T @ beyond, 0), x) * 0.1
        centres, gains = np.arange(-14, 15) * 0.25, []
        for centre in centres:
            wheels = sum(line.at(x, centre + side) for side in (-1, 1)) / 2
            lane = np.clip((1.55 - np.abs(y - centre)) / 0.1, 0, 1) @ strips
            gains.append((max((wheels[24:] + wheels[:-24]).max(), 0), lane))
        best = max(
            300 * gains[i][0] + 6.5 * gains[i][1] + 200 * gains[j][0] + 100 * gains[k][0]
            for i, j, k in permutations(range(len(centres)), 3)
            if min(abs(i - j), abs(i - k), abs(j - k)) >= 12
        )
        found = results.envelope("My", member=member, x=6).maximum.value
        assert found == pytest.approx(best + 2.5 * strips.sum(), rel=1e-3)


# A stage's loads add nodes, and on a curve two coarse meshes of chords differ.
FINE = {"section": "main", "elements": 24}
ROADS = {
    "curved": (
        in_space({"member": "beam", "model": "LM1", "carriageway": [-3, 5]}, {"radius": 60}),
        "beam",
    ),
    "skew": (grillage({"model": "HL-93", "carriageway": 9}, skew="20 deg"), "d_girder2"),
    "fanned": (
        grillage({"model": "LM1", "carriageway": 9}, radius=80, skew="10 deg", girder=FINE),
        "d_girder1",
    ),
}


@pytest.mark.parametrize("road", ROADS)
def test_the_worst_loads_really_give_the_extreme_and_its_companions(road):
    keys, member = ROADS[road]
    worst = run(keys).envelope("My", member=member, x=13).minimum
    change = really_applied(keys, worst.loads)
    assert change("My", member=member, x=13) == pytest.approx(worst.value, rel=2e-3)
    assert change("Vz", member=member, x=13) == pytest.approx(worst.coincident["Vz"][1], rel=2e-3)


def test_a_chain_of_members_is_one_road():
    keys = girder([20], TWO_AXLES | {"member": ["beam", "next"]}, {"end": [7, 0]})
    keys["members"]["next"] = {"start": [7, 0], "end": [20, 0], "section": "main"}
    keys["supports"]["s1"] |= {"member": "next", "x": 13}
    assert run(keys).envelope("My", member="next", x=2).maximum.value == pytest.approx(810)


def test_cases_combine_with_adverse_and_favourable_factors():
    stages = [
        {"name": n, "loads": [{"member": "beam", "qz": q}]} for n, q in (("a", -10), ("b", -4))
    ]
    cases = [{"after": "a", "factor": 1.35, "favourable": 1}]
    cases += [{"stage": "b", "factor": 1.5, "favourable": 0.5}, {"traffic": "road", "factor": 2}]
    results = run(girder([20], TWO_AXLES, stages=stages, combinations={"uls": {"cases": cases}}))
    moment = results.envelope("My", name="uls", member="beam", x=9)
    assert (moment.max[0], moment.min[0]) == pytest.approx((19.5 * 49.5 + 1620, 12 * 49.5))
    assert moment.maximum.coincident["Vz"] == pytest.approx((19.5 + 180, 19.5 - 20))
    assert results.summary()["combinations"]["uls"]["envelopes"][0]["quantity"] == "My"


def test_the_worst_position_is_run_to_a_plastic_hinge():
    steel = {"plain": {"type": "steel", "fy": 10, "E": 30000, "hardening": 0, "density": 0}}
    keys = girder([20], TWO_AXLES, materials=steel)
    worst = {"name": "road", "quantity": "My", "member": "beam", "x": 9, "extreme": "max"}
    stages = [*keys["stages"], {"name": "overload", "traffic": worst, "until": "failure"}]
    from_python = run(keys).envelope("My", member="beam").maximum.model_to_failure().run()
    for results in (from_python, run(keys | {"stages": stages})):
        assert results.stages[-1].peak_load_factor == pytest.approx(3600 / 810, rel=0.01)


def test_it_warns_of_a_bearing_that_lifts_and_of_cracks():
    heavy = [{"name": "built", "loads": [{"member": "beam", "qz": -20}]}]
    assert not run(girder([10, 10], stages=heavy)).envelope("Rz", support="s0").warnings
    keys = girder([10, 10])
    assert "'s0' (-9.62" in run(keys).envelope("Rz", support="s0").warnings[0]
    keys["materials"] = {
        "plain": {"type": "concrete", "fc": 30, "ft": 0},
        "bar": {"type": "steel", "fy": 500},
    }
    keys["sections"] = {
        "main": keys["sections"]["main"]
        | {"bars": [{"material": "bar", "area": 0.005, "z": z} for z in (0.1, 1.1)]}
    }
    assert "cracking" in run(keys).envelope("Rz", support="s0").warnings[0]


@pytest.mark.parametrize(
    ("traffic", "said"),
    [
        (AXLE | {"member": "baem"}, "no member named 'baem'"),
        (AXLE | {"stage": "later"}, "no stage named 'later'"),
        (AXLE | {"spacings": 3}, "need 0 'spacings'"),
        (AXLE | {"alpha_Q": 0.9}, "'alpha_Q' does not apply"),
        ({"member": "beam", "model": "LM1"}, "say where it runs"),
        ({"member": "beam", "model": "LM1", "carriageway": 2}, "narrower than one lane"),
        ({"member": "beam", "model": "HL-93", "lanes": [0, 3]}, "overlap"),
        ({"deck": "d", "model": "LM1", "carriageway": 7}, "no deck named 'd'"),
    ],
)
def test_refusals(traffic, said):
    with pytest.raises(fem.InputError, match=said):
        fem.Model(**girder([20], traffic))


def test_a_combination_does_not_miss_the_peak_under_a_point_load():
    stages = [{"name": "built", "loads": [{"member": "beam", "x": 7.43, "fz": -900}]}]
    cases = [{"after": "built"}, {"traffic": "road"}]
    results = run(girder([20], stages=stages, combinations={"sum": {"cases": cases}}))
    worst = results.envelope("My", name="sum", member="beam").maximum
    assert (worst.value, worst.x) == pytest.approx((1000 * 7.43 * 12.57 / 20, 7.43))


def test_a_road_on_a_foundation_has_its_deflections_and_says_what_it_lacks():
    """Hetényi: a long beam sinks by P·β/2k, and its free end by four times that."""
    bed, held = 2e5, {"s": {"member": "beam", "x": 0, "fix": ["ux"]}}
    results = run(girder([60], member={"foundation": {"stiffness": bed}}, supports=held))
    sinking = 100 * (bed / (4 * 30e6 * 1.2**3 / 12)) ** 0.25 / (2 * bed)
    middle = results.envelope("uz", member="beam", x=30).minimum
    assert (middle.value, middle.coincident) == (pytest.approx(-sinking, rel=1e-3), {})
    summary = results.summary()["traffic"]["road"]
    (only,) = summary["envelopes"]
    assert only["min"]["value"] == pytest.approx(-4 * sinking, rel=1e-3)
    assert "no envelopes of its section forces" in summary["warnings"][0]
    with pytest.raises(fem.InputError, match="lies on a foundation"):
        results.envelope("My", member="beam")


@pytest.mark.parametrize("change", ["build", "remove"])
def test_it_warns_of_a_combination_across_a_change_of_the_structure(change):
    stages = [{"name": "first"}, {"name": "later", change: ["s1"]}]
    combinations = {"sum": {"cases": [{"after": "later"}, {"traffic": "road"}]}}
    keys = girder([10, 10], AXLE | {"stage": "first"}, stages=stages, combinations=combinations)
    summary = run(keys).summary()["combinations"]["sum"]
    assert "the structure changes" in summary["warnings"][0]
    assert [each["support"] for each in summary["envelopes"] if "support" in each] == ["s0", "s2"]


@pytest.mark.parametrize(("after", "warns"), [("a", False), ("b", True)])
def test_it_warns_of_a_stage_that_is_combined_twice(after, warns):
    stages = [{"name": name, "loads": [{"member": "beam", "qz": -5}]} for name in "ab"]
    combinations = {"sum": {"cases": [{"after": after}, {"stage": "b"}]}}
    results = run(girder([20], stages=stages, combinations=combinations))
    said = results.envelope("My", name="sum", member="beam", x=10).warnings
    assert ["count stage 'b'" in each for each in said] == [True] * warns


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        (girder([20], TWO_AXLES | {"spacings": [4000]}), "4000 m is unlikely for 'spacings'"),
        (girder([20], AXLE | {"track": "2 mm"}), "is unlikely for 'track'"),
        (in_space(AXLE | {"lanes": [1500]}), "far beside its members"),
        (grillage({"model": "LM1", "carriageway": 12}, overhang=1), "1.25 m beyond the deck's"),
        (grillage({"axles": 100, "track": 2, "lanes": [4]}, overhang=1), "0.25 m beyond"),
        (grillage({"model": "LM1", "carriageway": 9.5}, overhang=1), None),
    ],
)
def test_it_warns_of_a_road_or_a_vehicle_of_unlikely_size(keys, said):
    envelope = run(keys).envelope("uz", member="beam" if keys["members"] else "d_girder1", x=5)
    found = [each for each in envelope.warnings if each.startswith("traffic.road")]
    assert [said in each for each in found] == [True] * bool(said)


def test_the_girders_of_a_curved_deck_are_drawn_against_one_road():
    results = run(grillage({"axles": 100, "lanes": [0]}, spans=[16], radius=40))
    figure = results.plot("envelopes")
    ends = [line.get_xdata()[-1] for line in figure.axes[0].lines[:8]]
    assert ends == pytest.approx([16 * (40 - 1.25) / 40] * 8)  # the third girder's length


def test_a_combination_without_traffic_reports_the_axial_force_of_a_truss():
    bar = {"end": [4, 3], "section": "main", "type": "truss"}
    feet = {"a": [0, 0], "b": [8, 0]}
    keys = girder(
        [8],
        members={name: bar | {"start": foot} for name, foot in feet.items()},
        supports={f"s{name}": {"at": foot, "fix": ["ux", "uz"]} for name, foot in feet.items()},
        stages=[{"name": "load", "loads": [{"at": [4, 3], "fz": -60}]}],
        combinations={"uls": {"cases": [{"after": "load", "factor": 1.5}]}},
    )
    found = run(keys | {"traffic": None}).summary()["combinations"]["uls"]["envelopes"]
    assert [each["quantity"] for each in found] == ["N", "N", "uz", "uz", "Rz", "Rz"]
    assert found[0]["min"]["value"] == pytest.approx(-1.5 * 30 * 5 / 3)


def test_the_round_off_of_a_torque_is_not_drawn():
    member = {"start": [0, 0, 0], "end": [12, 16, 0]}
    held = {"member": "beam", "axes": "plan", "fix": ["ux", "uy", "uz", "rx"]}
    supports = {"s0": held | {"x": 0}, "s1": held | {"x": 20}}
    torque = run(girder([20], member=member, supports=supports)).plot("envelopes").axes[2]
    assert torque.get_title("left") == "T from 0 to 0 kN·m, beam"
    assert not any(np.any(line.get_ydata()) for line in torque.lines)
